-- Themes: a few colours and measures from which every widget takes its look, and defaults for each kind.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local element = require("moon.ui.element")
local game = require("moon.game")
local props = require("moon.ui.props")

local theme = {}

local COLORS = {
  text = "#e9ecf5",
  muted = "#939bb4",
  accent = "#5a6cf3",
  on_accent = "#ffffff",
  surface = "#1b1f2e",
  control = "#2f364d",
  field = "#11141f",
  border = "#3b4360",
  focus = "#b4c0ff",
}
local READERS = { family = props.FONT.family, size = props.FONT.size, bitmap = props.flag, radius = props.size }
local DEFAULT = { size = 16, radius = 6 }
for name, value in pairs(COLORS) do
  READERS[name], DEFAULT[name] = props.color, color.pack(value, name)
end

---@param given? table
---@param what string
---@return table
function theme.read(given, what)
  local read = {}
  for name, value in next, given or {} do
    if READERS[name] then
      read[name] = READERS[name](value, what .. "." .. name)
    elseif element.kinds[name] then
      read[name] = element.read(element.kinds[name], value)
    else
      check.fail("%s has no %s%s", what, check.quote(name), check.hint(name, props.join(READERS, element.kinds)))
    end
  end
  return read
end

game.add_option("theme", "table", function(given)
  return theme.read(given, "moon.game: theme")
end)

---@param own table A root's own, from `theme.read`.
---@return table
function theme.resolve(own)
  return props.join(DEFAULT, game.config().theme, own)
end

---@param packed integer
---@param amount number Lighter, or below 0 darker. The hue stays.
---@return integer
function theme.shade(packed, amount)
  local shaded = bit.band(packed, 255)
  for shift = 8, 24, 8 do
    ---@type number
    local level = bit.band(bit.rshift(packed, shift), 255)
    level = math.min(level + (amount > 0 and 1.5 * level + 40 or level) * amount, 255)
    shaded = bit.bor(shaded, bit.lshift(math.floor(level + 0.5), shift))
  end
  return shaded
end

return theme
