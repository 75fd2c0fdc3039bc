-- Button, Checkbox and Slider.

local check = require("moon.core.check")
local element = require("moon.ui.element")
local ink = require("moon.ui.ink")
local props = require("moon.ui.props")
local state = require("moon.ui.state")
local themes = require("moon.ui.theme")

local kinds, part = element.kinds, element.part
local TICK = { 0.26, 0.52, 0.43, 0.69, 0.75, 0.33 }
local KNOB = 16

---@param node moonlet.UiNode
local function click(node)
  state.call(node, "on_click")
end

element.define({
  name = "Button",
  container = true,
  control = true,
  props = props.join(props.FLEX, props.FONT, {
    text = props.text,
    icon = props.image,
    icon_size = props.size,
    variant = props.choice({ normal = "normal", primary = "primary", quiet = "quiet" }),
    hover_background = props.color,
    pressed_background = props.color,
    disabled_background = props.color,
    image = props.image,
    hover_image = props.image,
    pressed_image = props.image,
    disabled_image = props.image,
    slice = kinds.NineSlice.props.slice,
    on_click = props.callback,
  }),
  defaults = function(theme, given)
    local primary, quiet = given.variant == "primary", given.variant == "quiet"
    -- Padding would keep a small button from having the size that it was given.
    local x, y = given.width and 0 or 14, given.height and 0 or 8
    return ink.with_font(theme, {
      direction = 1,
      align = 2,
      justify = 2,
      gap = 8,
      padding = { y, x, y, x },
      radius = theme.radius,
      background = primary and theme.accent or quiet and 0 or theme.control,
      hover_background = quiet and theme.control or nil,
      color = primary and theme.on_accent or theme.text,
    })
  end,
  prepare = function(node)
    local look = node.look
    look.hover_background = look.hover_background or themes.shade(look.background, 0.12)
    look.pressed_background = look.pressed_background or themes.shade(look.hover_background, -0.3)
    node.styles_disabled = look.disabled_image or look.disabled_background
  end,
  parts = function(node)
    local look, parts = node.look, {}
    if look.icon then
      parts[1] = part(kinds.Image, { key = "\0icon", image = look.icon, height = look.icon_size or look.size + 2 })
    end
    if look.text then
      parts[#parts + 1] = part(kinds.Text, ink.font_of(look, { key = "\0text", text = look.text, truncate = true }))
    end
    return parts
  end,
  paint = function(node, x, y)
    local look, fill, skin, tint = node.look, nil, nil, nil
    if look.disabled then
      fill, skin = look.disabled_background, look.disabled_image
    elseif state.hover == node and state.pressed == node then
      fill, skin, tint = look.pressed_background, look.pressed_image, bit.tobit(0xbbbbbbff)
    elseif state.hover == node then
      fill, skin = look.hover_background, look.hover_image
    end
    if skin or look.image then
      ink.sliced(node, x, y, skin or look.image, not skin and tint or nil)
    else
      ink.surface(node, x, y, fill)
    end
  end,
  click = click,
  accept = click,
})

---@param node moonlet.UiNode
local function toggle(node)
  state.change(node, not node.value)
end

element.define({
  name = "Checkbox",
  control = true,
  value = "checked",
  props = props.join(props.FONT, { text = props.text, checked = props.flag, on_change = props.callback }),
  defaults = function(theme, given)
    local side = (given.size or theme.size) + 4
    local padding = { 0, 0, 0, given.text and side + 8 or side }
    return ink.with_font(
      theme,
      { direction = 1, align = 2, min_height = not given.height and side or nil, padding = padding }
    )
  end,
  parts = function(node)
    return { node.look.text and part(kinds.Text, ink.font_of(node.look, { text = node.look.text })) }
  end,
  paint = function(node, x, y)
    local theme, side = node.root.theme, node.look.size + 4
    local top, radius, hover = y + math.floor((node.height - side) / 2), theme.radius * 0.8, state.hover == node
    ink.surface(node, x, y)
    if node.value then
      ink.box(x, top, side, side, radius, hover and themes.shade(theme.accent, 0.12) or theme.accent)
      ink.mark(x, top, TICK, side, theme.on_accent)
    else
      ink.box(x, top, side, side, radius, theme.field, 1.5, hover and theme.focus or theme.muted)
    end
  end,
  click = toggle,
  accept = toggle,
})

---@param node moonlet.UiNode
---@param value number
local function slide(node, value)
  local look = node.look
  if look.step and value < look.max then
    value = look.min + math.floor((value - look.min) / look.step + 0.5) * look.step
  end
  -- Three steps of 0.1 should be 0.3.
  state.change(node, math.min(math.max(tonumber(("%.12g"):format(value)) or 0, look.min), look.max))
end

---@param node moonlet.UiNode
---@param x number
local function drag(node, x)
  local look = node.look
  slide(node, look.min + (look.max - look.min) * (x - KNOB / 2) / math.max(node.width - KNOB, 1))
end

local BOUND = props.range(-1e15, 1e15)

element.define({
  name = "Slider",
  control = true,
  value = "value",
  props = {
    value = BOUND,
    min = BOUND,
    max = BOUND,
    step = props.range(1e-9, 1e15),
    color = props.color,
    on_change = props.callback,
  },
  verify = function(read)
    if (read.min or 0) > (read.max or 1) then
      check.fail("moon.ui.Slider: min, %s, is above max, %s", read.min or 0, read.max or 1)
    end
  end,
  defaults = function(theme, given)
    return { min = 0, max = 1, height = KNOB + 4, min_width = not given.width and 120 or nil, color = theme.accent }
  end,
  prepare = function(node)
    node.value = math.min(math.max(node.value or node.look.min, node.look.min), node.look.max)
  end,
  paint = function(node, x, y)
    local look, theme, middle = node.look, node.root.theme, y + node.height / 2
    local at = look.max > look.min and (node.width - KNOB) * (node.value - look.min) / (look.max - look.min) or 0
    local grown = (state.hover == node or state.pressed == node) and 1 or 0
    ink.box(x, middle - 3, node.width, 6, 3, look.background or theme.control)
    ink.box(x, middle - 3, at + KNOB / 2, 6, 3, look.color)
    local side = KNOB + 2 * grown
    ink.box(x + at - grown, middle - side / 2, side, side, side, theme.on_accent, 2, look.color)
  end,
  press = drag,
  drag = drag,
  navigate = function(node, direction)
    local look, sign = node.look, direction == "right" and 1 or direction == "left" and -1
    if sign then
      slide(node, node.value + sign * (look.step or (look.max - look.min) / 20))
    end
    return sign
  end,
})
