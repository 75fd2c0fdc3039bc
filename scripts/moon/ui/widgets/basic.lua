-- Widgets that show something: Panel, Text, Image, NineSlice and ProgressBar.

local check = require("moon.core.check")
local element = require("moon.ui.element")
local host = require("moon.core.host")
local ink = require("moon.ui.ink")
local props = require("moon.ui.props")
local state = require("moon.ui.state")

local H = host.address
local OVERFLOW, WRAP, TRUNCATE = 0, 1, 2
local NONE = {}

---@param node moonlet.UiNode
local function click(node)
  state.call(node, "on_click")
end

---@param name string
---@return fun(read: table)
local function needs_image(name)
  return function(read)
    if not read.image then
      check.fail("moon.ui.%s needs an image", name)
    end
  end
end

element.define({
  name = "Panel",
  container = true,
  props = props.join(props.FLEX, {
    variant = props.choice({ plain = "plain", card = "card" }),
    clip = props.flag,
    on_click = props.callback,
  }),
  defaults = function(theme, given)
    local card = given.variant == "card"
    return card and { background = theme.surface, border = 1, radius = theme.radius * 2, padding = { 16, 16, 16, 16 } }
      or NONE
  end,
  click = click,
})

element.define({
  name = "Text",
  props = props.join(props.FONT, {
    text = props.text,
    align = props.choice({ left = 0, center = 1, right = 2 }),
    wrap = props.flag,
    truncate = props.flag,
    max_lines = props.range(1, 1e6, true),
    muted = props.flag,
  }),
  defaults = function(theme, given)
    return ink.with_font(theme, { text = "", color = given.muted and theme.muted or theme.text })
  end,
  prepare = function(node)
    local look = node.look
    node.fit = look.truncate and TRUNCATE or look.wrap == false and OVERFLOW or WRAP
    look.text_align, look.align, look.wrap = look.align, nil, nil
    look.min_width = look.min_width or node.fit ~= OVERFLOW and 0 or nil
    node.font = ink.font(look, look.text)
    host.ui_label(H, node.box, look.text, #look.text, node.font, node.fit)
    if node.fonts ~= node.root.fonts then
      node.fonts = node.root.fonts
      host.ui_invalidate(H, node.box)
    end
  end,
  paint = function(node, x, y)
    local font, room = node.font, node.width - node.pad_left - node.pad_right
    local limit = room + 0.01 < font.width and math.max(math.floor(room), 1) or 0
    font.wrap, font.max_width = node.fit == WRAP and limit or 0, node.fit == TRUNCATE and limit or 0
    ink.surface(node, x, y)
    ink.text(font, node.look.text, x + node.pad_left + room * font.anchor_x, y + node.pad_top)
  end,
})

element.define({
  name = "Image",
  props = { image = props.image, frame = props.range(1, 1e6, true), color = props.color, on_click = props.callback },
  verify = needs_image("Image"),
  prepare = function(node)
    local look, width, height = node.look, ink.size_of(node.look.image, node.look.frame)
    node.own_width, node.own_height = width, height
    if not (look.width and look.height) then
      look.aspect = look.aspect or math.max(width, 1) / math.max(height, 1)
      look.width = look.width or not look.height and width or nil
      if type(look.width) == "number" then
        look.height, look.aspect = look.width / look.aspect, nil
      elseif type(look.height) == "number" then
        look.width, look.aspect = look.height * look.aspect, nil
      end
    end
  end,
  paint = function(node, x, y)
    local look, width, height = node.look, ink.size_of(node.look.image, node.look.frame)
    -- Its file has been saved with another size.
    node.root.outdated = node.root.outdated or width ~= node.own_width or height ~= node.own_height
    ink.surface(node, x, y)
    width, height = node.width - node.pad_left - node.pad_right, node.height - node.pad_top - node.pad_bottom
    ink.picture(look.image, x + node.pad_left, y + node.pad_top, width, height, look.color, look.frame)
  end,
  click = click,
})

element.define({
  name = "NineSlice",
  container = true,
  solid = true,
  props = props.join(props.FLEX, {
    image = props.image,
    slice = props.sides(props.range(0, 8192, true)),
    color = props.color,
    on_click = props.callback,
  }),
  verify = needs_image("NineSlice"),
  defaults = function(_, given)
    local width, height = ink.size_of(given.image)
    local x, y = math.floor(width / 3), math.floor(height / 3)
    return { slice = { y, x, y, x }, padding = given.slice or { y, x, y, x } }
  end,
  paint = function(node, x, y)
    ink.surface(node, x, y)
    ink.sliced(node, x, y, node.look.image, node.look.color)
  end,
  click = click,
})

element.define({
  name = "ProgressBar",
  props = { value = props.number, max = props.range(0, 1e300), color = props.color },
  defaults = function(theme, given)
    local least = not given.width and 80 or nil
    return { value = 0, max = 1, height = 10, min_width = least, radius = theme.radius, color = theme.accent }
  end,
  paint = function(node, x, y)
    local look = node.look
    local width = look.max > 0 and node.width * math.min(look.value / look.max, 1) or 0
    ink.surface(node, x, y, look.background or node.root.theme.control)
    if width > 0 then
      ink.box(x, y, width, node.height, look.radius, look.color)
    end
  end,
})
