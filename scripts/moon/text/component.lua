-- `moon.Text`.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local component = require("moon.world.component")
local fonts = require("moon.text.fonts")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local query = require("moon.world.query")
local report = require("moon.core.report")
local request = require("moon.text.request")
local words = require("moon.draw.words")

local H, slot_of, begin_entity, pen_blend, draw_text =
  host.address, host.slot, host.begin_entity, host.pen_blend, host.draw_text
local fields, RANGES = request.fields, request.RANGES

---For a field that is checked when it is set, and read from Lua when it is drawn.
---@param test fun(value: any, what: string): any
---@return fun(value: any, what: string): integer
local function checked(test)
  return function(value, what)
    test(value, what)
    return 0
  end
end

---@param value any
---@param what string
local function check_anchor(value, what)
  if value ~= nil then
    check.type(value, "number", what)
  end
end

local column = component.define("Text", {
  { name = "size", default = 0 },
  { name = "letter_spacing", default = 0 },
  { name = "line_height", default = 0 },
  { name = "wrap", default = 0 },
  { name = "max_width", default = 0 },
  { name = "max_lines", default = 0 },
  { name = "resolution", default = 0 },
  { name = "outline", default = 0 },
  { name = "shadow_blur", default = 0 },
  { name = "alpha", default = 1 },
  { name = "anchor_y", default = 0 },
  { name = "anchor_x", convert = checked(check_anchor) },
  { name = "text", default = "", convert = checked(request.text) },
  { name = "family", default = "sans", convert = checked(fonts.resolve) },
  { name = "shadow", default = 0, convert = checked(request.check_shadow) },
  { name = "weight", default = "normal", convert = request.weight },
  { name = "style", default = "normal", convert = request.style },
  { name = "align", default = "left", convert = request.align },
  { name = "color", default = "#ffffff", convert = color.pack },
  { name = "outline_color", default = request.OUTLINE_COLOR, convert = color.pack },
  { name = "shadow_color", default = request.SHADOW_COLOR, convert = color.pack },
  { name = "layer", default = 0, convert = layer.word },
  { name = "blend", default = "alpha", convert = words.blend },
  { name = "bitmap", default = false },
  { name = "visible", default = true },
})

---@param name string
---@return integer index Of the field's word within a row.
local function word(name)
  return math.floor(assert(column.layout.by_name[name].offset) / 4)
end

local WORDS, WEIGHT, STYLE, ALIGN = column.stride / 4, word("weight"), word("style"), word("align")
local COLOR, OUTLINE_COLOR, SHADOW_COLOR = word("color"), word("outline_color"), word("shadow_color")
local LAYER, BLEND = word("layer"), word("blend")

---Refuses what is too large when the component is made. Later, a number is held within its limits as it is drawn.
---@param given table
---@param name string
local function check_limit(given, name)
  if given[name] and given[name] > RANGES[name][2] then
    check.number(given[name], "Text." .. name, 0, RANGES[name][2])
  end
end

local record = handle.record(component.builtin.Text)
local construct = record.construct

function record.construct(given)
  local part = construct(given)
  check_limit(part, "size")
  check_limit(part, "outline")
  check_limit(part, "shadow_blur")
  check_limit(part, "resolution")
  return part
end

local warned = false

---It runs outside any script, so nothing here may fail.
---@param id number
---@param _ any
---@param row any
local function draw(id, _, row)
  if not row.visible or row.size < 0 then
    return
  end
  local slot, sides, packed = slot_of(H, id), column.sides, column.words
  local base, text = slot * WORDS, tostring(sides.text[slot])
  fields.size, fields.letter_spacing, fields.line_height = row.size, row.letter_spacing, row.line_height
  fields.wrap, fields.max_width, fields.max_lines = row.wrap, row.max_width, row.max_lines
  fields.resolution, fields.bitmap, fields.alpha = row.resolution, row.bitmap, row.alpha
  fields.outline, fields.outline_color = row.outline, packed[base + OUTLINE_COLOR]
  fields.shadow_blur, fields.shadow_color = row.shadow_blur, packed[base + SHADOW_COLOR]
  fields.weight, fields.italic = packed[base + WEIGHT], packed[base + STYLE] == 1
  fields.align, fields.color = packed[base + ALIGN], packed[base + COLOR]
  fields.anchor_y = row.anchor_y
  request.finish(fonts.recall(sides.family[slot]), sides.anchor_x[slot], sides.shadow[slot])
  begin_entity(H, slot, packed[base + LAYER])
  pen_blend(H, packed[base + BLEND])
  if draw_text(H, text, #text, 0, 0, fields) == 0 and not warned then
    warned = true
    report.warning("too much is drawn in one frame, so some Text components are left out")
  end
end

local each = query.loop(query.find("moon.Text", component.builtin.Transform, component.builtin.Text))

local function draw_all()
  each(draw, 0)
  host.end_walk(H)
  host.reset_pen(H)
end
jit.off(draw_all)

table.insert(hooks.draw_scene, draw_all)
table.insert(hooks.reset, function()
  warned = false
end)
