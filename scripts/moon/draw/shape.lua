-- `moon.Shape`: drawn for each visible scene, as immediate commands that sort with sprites.

local color = require("moon.draw.color")
local component = require("moon.world.component")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local points = require("moon.draw.points")
local query = require("moon.world.query")
local words = require("moon.draw.words")

local H, slot_of, begin_entity, pen_fade, pen_blend =
  host.address, host.slot, host.begin_entity, host.pen_fade, host.pen_blend
local draw_rounded, draw_path = host.draw_rounded, host.draw_path

local RECT, CIRCLE, POLYGON, POLYLINE = 1, 2, 3, 4

local column = component.define("Shape", {
  { name = "width", default = 0 },
  { name = "height", default = 0 },
  { name = "radius", default = 0 },
  { name = "stroke", default = 0 },
  { name = "alpha", default = 1 },
  { name = "anchor_x", default = 0.5 },
  { name = "anchor_y", default = 0.5 },
  {
    name = "kind",
    convert = words.converter({ rect = RECT, circle = CIRCLE, polygon = POLYGON, polyline = POLYLINE }),
  },
  { name = "color", default = "#ffffff", convert = color.pack },
  { name = "fill", default = "#00000000", convert = color.pack },
  { name = "layer", default = 0, convert = layer.word },
  { name = "blend", default = "alpha", convert = words.blend },
  {
    name = "points",
    convert = function(list, what)
      return list ~= nil and points.read(list, what) or 0
    end,
  },
  { name = "visible", default = true },
})

local WORDS, KIND = column.stride / 4, column.layout.by_name.kind.offset --[[@as integer]] / 4
local COLOR, FILL, LAYER, BLEND = KIND + 1, KIND + 2, KIND + 3, KIND + 4

---Whether this scene has filled the frame.
local full = false

---@param id number
---@param _ any
---@param shape any
local function draw_shape(id, _, shape)
  if full or not shape.visible then
    return
  end
  local slot = slot_of(H, id)
  local row, at, list = column.words, slot * WORDS, column.sides.points[slot]
  local kind, width, height, radius, stroke = row[at + KIND], shape.width, shape.height, shape.radius, shape.stroke
  if kind == 0 then
    kind = list and POLYGON or width == 0 and height == 0 and CIRCLE or RECT
  end
  begin_entity(H, slot, row[at + LAYER])
  pen_fade(H, shape.alpha)
  pen_blend(H, row[at + BLEND])
  local room
  if kind <= CIRCLE then
    if kind == CIRCLE then
      width = 2 * math.max(radius, 0)
      height = width
    end
    local left, top = -shape.anchor_x * width, -shape.anchor_y * height
    room = draw_rounded(H, left, top, width, height, radius, row[at + COLOR], stroke, row[at + FILL])
  else
    local count, closed = list and points.copy(list) or 0, kind == POLYGON and 1 or 0
    stroke = kind == POLYLINE and stroke <= 0 and 1 or stroke
    room = draw_path(H, points.buffer, count, closed, row[at + COLOR], stroke, row[at + FILL])
  end
  if room == 0 then
    full = true
  end
end

local each = query.loop(query.find("Shape", component.builtin.Transform, component.builtin.Shape))

local function draw_all()
  full = false
  each(draw_shape, 0)
  host.end_walk(H)
  host.reset_pen(H)
end
jit.off(draw_all)

table.insert(hooks.draw_scene, draw_all)
