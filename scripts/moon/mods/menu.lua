-- `moon.ui.ModList`: a switch for each mod, its settings, and what is wrong with it.

local api = require("moon.mods.api")
local catalogue = require("moon.mods.catalogue")
local check = require("moon.core.check")
local element = require("moon.ui.element")
local use = require("moon.ui.use").api

local RED, AMBER, CARD = "#ff8f9f", "#ffd08a", "#ffffff0c"
local MAX_CLASHES = 3

---@param name string
---@param given table
---@return table
local function widget(name, given)
  return (element.create(element.kinds[name], given))
end

---@param text string
---@param color? string
---@return table
local function remark(text, color)
  return widget("Text", { text = text, size = 13, color = color, muted = not color, max_lines = 4 })
end

---@param setting moonlet.Setting
---@param given table The properties that every kind of control takes.
---@param value any
---@return table
local function control(setting, given, value)
  given.grow, given.basis, given.value = 1, 0, value
  if setting.min then
    given.min, given.max, given.step = setting.min, setting.max, setting.step
    local figure = widget("Text", { text = ("%g"):format(value), size = 14, width = 44, align = "right", wrap = false })
    return { widget("Slider", given), figure }
  elseif setting.choices then
    given.options = setting.choices
    return widget("Select", given)
  elseif type(value) == "string" then
    given.max_length = 250
    return widget("TextInput", given)
  end
  given.value, given.checked = nil, value
  return widget("Checkbox", given)
end

---@param mod table An entry of `moon.mod.list`.
---@param changed fun()
---@return table[]
local function settings(mod, changed)
  local rows = {}
  for index, setting in ipairs(catalogue.find(mod.id).settings) do
    local given = { id = ("mod.%s.%s"):format(mod.id, setting.name) }
    function given.on_change(value)
      value = setting.min and math.max(setting.min, math.min(value, setting.max --[[@as number]])) or value
      api.mod.set(mod.id, setting.name, value)
      changed()
    end
    rows[index] = widget("Panel", {
      direction = "row",
      align = "center",
      gap = 10,
      widget("Text", { text = setting.label, size = 14, width = "42%" }),
      control(setting, given, mod.settings[setting.name]),
    })
  end
  return rows
end

---@param given { mod: table, changed: fun() }
---@return table
local function card(given)
  local mod, remarks = given.mod, {}
  for index = 1, math.min(#mod.clashes, MAX_CLASHES) do
    remarks[index] = remark(mod.clashes[index], AMBER)
  end
  if #mod.clashes > MAX_CLASHES then
    remarks[#remarks + 1] = remark(("and %d more, which the log names"):format(#mod.clashes - MAX_CLASHES), AMBER)
  end
  local switch = widget("Checkbox", {
    id = "mod." .. mod.id,
    text = mod.name,
    checked = mod.enabled,
    grow = 1,
    basis = 0,
    on_change = function(on)
      (on and api.mod.enable or api.mod.disable)(mod.id)
      given.changed()
    end,
  })
  return widget("Panel", {
    background = CARD,
    radius = 8,
    padding = 12,
    gap = 8,
    shrink = 0,
    widget(
      "Panel",
      { direction = "row", align = "center", gap = 8, switch, mod.version and remark(mod.version) or false }
    ),
    mod.description ~= "" and remark(mod.description),
    mod.problem and remark("Not running. " .. mod.problem, RED) or false,
    remarks,
    mod.enabled and settings(mod, given.changed),
  })
end

---@return table
local function list()
  local changes, set_changes = use.use_state(0)
  local function changed()
    set_changes(changes + 1)
  end
  local cards = {}
  for index, mod in ipairs(api.mod.list()) do
    cards[index] = element.component(card, { key = mod.id, mod = mod, changed = changed })
  end
  return widget("Panel", { gap = 8, shrink = 0, cards[1] and cards or remark("No mods are installed.") })
end

---@param given? table It has no properties.
---@return table widget
return function(given)
  check.options(given, {}, "moon.ui.ModList")
  return (element.component(list))
end
