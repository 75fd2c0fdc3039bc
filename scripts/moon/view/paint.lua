-- Draws a view tree with the immediate functions.

local check = require("moon.core.check")
local context = require("moon.core.context")
local draw = require("moon.draw.draw")
local node = require("moon.view.node")
local text = require("moon.text.text")

local SHAPES = { rect = true, circle = true, polygon = true, polyline = true }

---Makes a function that copies some of a node's fields into one table of options, which it uses again each time.
---@param kinds table<string, string>
---@return fun(self: table): table
local function options_reader(kinds)
  local lines = { "local options, rawget = ... return function(self)" }
  for _, key in ipairs(check.names(kinds)) do
    lines[#lines + 1] = ("options.%s = rawget(self, %q)"):format(key, key)
  end
  lines[#lines + 1] = "return options end"
  return assert(load(table.concat(lines, "\n"), "=[moon.generated]"))({}, rawget)
end

local image_options, text_options = options_reader(node.IMAGE_OPTIONS), options_reader(node.TEXT_OPTIONS)
local rect_options = options_reader({ radius = "", stroke = "", fill = "" })
local area_options, line_options = options_reader({ stroke = "", fill = "" }), options_reader({ stroke = "" })

---@param self table
---@param key string
---@param default number
---@return number
local function number(self, key, default)
  return node.optional(self, key, "number") or default
end

---@type table<string, fun(self: table)>
local PAINTERS = {}

PAINTERS["view.Shape"] = function(self)
  local kind = self.kind or self.points and "polygon" or (self.width or self.height) and "rect" or "circle"
  local across, down = number(self, "anchor_x", 0.5), number(self, "anchor_y", 0.5)
  if kind == "rect" then
    local width, height = number(self, "width", 0), number(self, "height", 0)
    draw.rect(-across * width, -down * height, width, height, self.color, rect_options(self))
  elseif kind == "circle" then
    local radius = number(self, "radius", 0)
    draw.circle((1 - 2 * across) * radius, (1 - 2 * down) * radius, radius, self.color, area_options(self))
  elseif kind == "polygon" then
    draw.polygon(self.points, self.color, area_options(self))
  else
    check.choice(kind, SHAPES, "view.Shape.kind")
    draw.polyline(self.points, self.color, line_options(self))
  end
end

PAINTERS["view.Sprite"] = function(self)
  local options = image_options(self)
  options.anchor_x, options.anchor_y = options.anchor_x or 0.5, options.anchor_y or 0.5
  if self.image then
    draw.image(self.image, 0, 0, options)
  end
end

PAINTERS["view.Text"] = function(self)
  text.text(self.text or "", 0, 0, text_options(self))
end

---@param self table
---@param depth integer
local function paint(self, depth)
  node.check_depth(depth)
  local kind = node.kind_of(self, "each child of a view")
  local painter = PAINTERS[kind.name]
  if not self.visible then
    return
  end
  context.subject = self[node.PLACE]
  node.check_common(self, kind)
  draw.push(self.x, self.y, self.rotation, self.scale, self.alpha)
  if self.blend then
    draw.blend(self.blend)
  end
  if painter then
    painter(self)
  end
  for _, child in ipairs(node.children_of(self)) do
    paint(child, depth + 1)
  end
  draw.pop()
end

return paint
