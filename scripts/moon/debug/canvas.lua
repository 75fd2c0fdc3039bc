-- What contributors are called with: a view to draw in the world, and a HUD to add lines to.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local contributors = require("moon.debug.contributors")
local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local game = require("moon.game")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local kit = require("moon.debug.kit")
local plain = require("moon.debug.plain")
local text = require("moon.text.text")

local canvas = {}

local H = host.address
local View, Hud = handle.class("debug view"), handle.class("debug HUD")
local view, hud = { zoom = 1.0, rotation = 0.0, contributor = false }, { contributor = false }
View.new(view)
Hud.new(hud)

---What the game's contributors have asked for in this frame, whether or not there was room.
local asked = { max_shapes = 0, max_lines = 0 }
---@type moonlet.Row[]
local rows = {}

---@param class moonlet.Class
---@param self any
---@param what string
---@return any contributor
local function caller(class, self, what)
  return class.of(self, what).contributor or check.fail("%s works only inside the callback that was given it", what)
end

---@param contributor moonlet.Contributor
---@param cap "max_shapes"|"max_lines"
---@return boolean
local function has_room(contributor, cap)
  asked[cap] = asked[cap] + (contributor.builtin and 0 or 1)
  return contributor.builtin or asked[cap] <= controls.settings()[cap]
end

for class, what in pairs({ [View] = "view:flag", [Hud] = "hud:flag" }) do
  class.methods.flag = function(self, flag)
    return (contributors.is_on(caller(class, self, what), flag, what))
  end
end

function View.properties.zoom()
  return view.zoom
end

local OUTLINE = { stroke = 1.0 }

-- Each with the position of its options among the arguments.
for name, position in pairs({ rect = 6, circle = 5, line = 6, polygon = 3, polyline = 3 }) do
  local what = "view:" .. name
  View.methods[name] = function(self, ...)
    local room = has_room(caller(View, self, what), "max_shapes")
    if room then
      ---@type any
      local arguments = { ... }
      OUTLINE.stroke = 1.5 * kit.unit / view.zoom
      arguments[position] = arguments[position] or OUTLINE
      draw[name](unpack(arguments, 1, position))
    end
    return room
  end
end

local LABEL = { size = 11, outline = 1.5, anchor_x = 0.5, anchor_y = 0.5 }

---@param self table
---@param words string|number
---@param x number
---@param y number
---@param options? table
---@return boolean
function View.methods.text(self, words, x, y, options)
  local room = has_room(caller(View, self, "view:text"), "max_shapes")
  check.type(x, "number", "view:text: x")
  check.type(y, "number", "view:text: y")
  if room then
    draw.push(x, y, view.rotation, kit.unit / view.zoom)
    text.text(words, 0, 0, options or LABEL)
    draw.pop()
  end
  return room
end

for _, side in ipairs({ "width", "height" }) do
  Hud.properties[side] = function()
    return game.config()[side]
  end
end

---@param value any
---@return string
local function shown(value)
  return (kit.tidy(type(value) == "string" and value or plain.show(plain.copy(value, 30), "%.6g")))
end

---@param value any
---@param what string
---@return string
local function label(value, what)
  if type(value) ~= "string" and type(value) ~= "number" then
    check.wrong(what, "a string or a number", value)
  end
  return (shown(value))
end

---@param contributor moonlet.Contributor
---@param row moonlet.Row
---@return boolean
local function add(contributor, row)
  local room = has_room(contributor, "max_lines")
  rows[#rows + 1] = room and row or nil
  return room
end

---@param self table
---@param words string|number
---@param ink? any
---@return boolean
function Hud.methods.line(self, words, ink)
  local contributor = caller(Hud, self, "hud:line")
  local hex = ink ~= nil and "#" .. bit.tohex(color.pack(ink, "hud:line: the colour")) or nil
  return (add(contributor, { text = label(words, "hud:line: the text"), color = hex }))
end

---@param self table
---@param name string|number
---@param value any
---@param share? number
---@return boolean
function Hud.methods.row(self, name, value, share)
  local contributor = caller(Hud, self, "hud:row")
  if share ~= nil then
    check.type(share, "number", "hud:row: the share")
  end
  local row = { text = label(name, "hud:row: the label"), value = shown(value) }
  row.share = share and share > 0 and math.min(share, 1) or nil
  return (add(contributor, row))
end

---@param contributor moonlet.Contributor
---@param given table
---@param fn? function
local function call(contributor, given, fn)
  if fn and not contributor.failed then
    given.contributor = contributor
    guard.call(contributor, fn, given.handle)
    given.contributor = false
  end
end

---Has each contributor draw in the current pass, and add its lines.
---@param zoom number
---@param rotation number
---@return moonlet.Row[] rows
function canvas.run(zoom, rotation)
  view.zoom, view.rotation, rows, asked.max_shapes, asked.max_lines = zoom, rotation, {}, 0, 0
  for _, contributor in ipairs(contributors.all()) do
    host.reset_pen(H)
    draw.layer(0)
    call(contributor, view, contributor.world)
    host.reset_pen(H)
    local heading = #rows + 1
    rows[heading] = { text = kit.tidy(contributor.name), heading = true }
    call(contributor, hud, contributor.hud)
    rows[heading] = rows[heading + 1] and rows[heading]
  end
  for _, cap in ipairs({ "max_shapes", "max_lines" }) do
    if asked[cap] > controls.settings()[cap] then
      local words = ("Some %s are left out: debug.%s is %d"):format(cap:sub(5), cap, controls.settings()[cap])
      rows[#rows + 1] = { text = words, note = true, color = kit.AMBER }
    end
  end
  return rows
end

return canvas
