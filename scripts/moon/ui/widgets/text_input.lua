-- TextInput: one line of text. `caret` and `anchor`, the ends of the selection, are offsets in bytes.

local color = require("moon.draw.color")
local element = require("moon.ui.element")
local game = require("moon.game")
local host = require("moon.core.host")
local ink = require("moon.ui.ink")
local native = require("moon.native")
local props = require("moon.ui.props")
local state = require("moon.ui.state")

local H = host.address
local MAX_BYTES, MAX_LENGTH = 16384, 4096
local BLINK_SECONDS, DOUBLE_CLICK_SECONDS = 0.53, 0.35

---@param node moonlet.UiNode
---@param text string
---@return { text: string, shown: string, offsets: integer[], xs: number[] } line Where a caret can stand in it.
local function measure(node, text)
  local line = node.line
  if not line or line.text ~= text then
    line = { text = text, shown = text, offsets = {}, xs = {} }
    local count = host.find_carets(H, text, #text, node.font)
    for index = 1, count do
      line.offsets[index] = host.caret(H, index - 1, 0)
    end
    if node.look.password then
      line.shown = ("•"):rep(#line.offsets - 1)
      host.find_carets(H, line.shown, #line.shown, node.font)
    end
    for index = 1, count do
      line.xs[index] = host.caret(H, index - 1, 1)
    end
    node.line = line
  end
  return line
end

---@param line table
---@param offset integer
---@return integer index Of the first caret that is not before the offset.
local function index_of(line, offset)
  local index = 1
  while line.offsets[index + 1] and line.offsets[index] < offset do
    index = index + 1
  end
  return index
end

---@param node moonlet.UiNode
---@param offset integer
---@param extend? boolean
local function move(node, offset, extend)
  node.caret, node.anchor, state.ticks = offset, extend and node.anchor or offset, 0
end

---@param node moonlet.UiNode
---@return integer from
---@return integer to
local function selection(node)
  if node.caret < node.anchor then
    return node.caret, node.anchor
  end
  return node.anchor, node.caret
end

---@param node moonlet.UiNode
---@param step integer 1 or -1.
---@param by_word? boolean
---@return integer offset
local function neighbour(node, step, by_word)
  local line = measure(node, node.value)
  local offsets, index, in_word = line.offsets, index_of(line, node.caret), false
  while offsets[index + step] do
    local space = not node.look.password and node.value:byte(offsets[math.min(index, index + step)] + 1) == 32
    if in_word and space then
      break
    end
    index, in_word = index + step, not space
    if not by_word then
      break
    end
  end
  return offsets[index]
end

---Puts as much of `text` as there is room for in place of the selection.
---@param node moonlet.UiNode
---@param text string
local function insert(node, text)
  local from, to = selection(node)
  local before, after = node.value:sub(1, from), node.value:sub(to + 1)
  local room = MAX_BYTES - #before - #after
  text = ink.one_line(text)
  local offsets = measure(node, text).offsets
  local excess = #measure(node, before .. text .. after).offsets - 1 - node.look.max_length
  local kept = math.max(#offsets - math.max(excess, 0), 1)
  while kept > 1 and offsets[kept] > room do
    kept = kept - 1
  end
  text = text:sub(1, offsets[kept])
  node.composing, node.clicked = "", nil
  move(node, from + #text)
  state.change(node, before .. text .. after)
end

---@param node moonlet.UiNode
---@param x number
---@return integer offset
local function offset_at(node, x)
  local line, best = measure(node, node.value), 1
  x = x - node.pad_left + node.shift
  for index, at in ipairs(line.xs) do
    best = math.abs(at - x) < math.abs(line.xs[best] - x) and index or best
  end
  return line.offsets[best]
end

---@param node moonlet.UiNode
---@param key string
---@param shift boolean
---@param command boolean
local function edit(node, key, shift, command)
  local from, to = selection(node)
  if key == "left" or key == "right" then
    local collapsed = from < to and not shift and (key == "left" and from or to)
    move(node, collapsed or neighbour(node, key == "left" and -1 or 1, command), shift)
  elseif key == "home" or key == "end" then
    move(node, key == "home" and 0 or #node.value, shift)
  elseif key == "backspace" or key == "delete" then
    move(node, from < to and node.caret or neighbour(node, key == "delete" and 1 or -1, command), true)
    insert(node, "")
  elseif command and key == "a" then
    node.anchor, node.caret = 0, #node.value
  elseif command and (key == "c" or key == "x") and from < to and not node.look.password then
    native.copy(node.value:sub(from + 1, to))
    if key == "x" then
      insert(node, "")
    end
  elseif command and key == "v" then
    insert(node, native.clipboard())
  end
end

---What to show, and how far to scroll it so that the caret is in sight.
---@param node moonlet.UiNode
---@return table line
---@return number caret_x
---@return number shift
local function arrange(node)
  local text, caret = node.value, node.caret
  if node.composing ~= "" then
    text, caret = text:sub(1, caret) .. node.composing .. text:sub(caret + 1), caret + #node.composing
  end
  local line, room = measure(node, text), node.width - node.pad_left - node.pad_right
  local x, widest = line.xs[index_of(line, caret)], math.max(line.xs[1], line.xs[#line.xs])
  local shift = math.max(math.min(math.max(node.shift, x - room), x, math.max(widest, x) - room), 0)
  return line, x, state.focus == node and shift or 0
end

element.define({
  name = "TextInput",
  control = true,
  types = true,
  value = "value",
  props = props.join(props.FONT, {
    value = function(value, what)
      return ink.one_line(props.text(value, what):sub(1, MAX_BYTES))
    end,
    placeholder = props.text,
    password = props.flag,
    max_length = props.range(0, MAX_LENGTH, true),
    on_change = props.callback,
    on_submit = props.callback,
  }),
  defaults = function(theme, given)
    return ink.with_font(theme, {
      placeholder = "",
      max_length = MAX_LENGTH,
      min_width = not given.width and 140 or nil,
      padding = { 0, 10, 0, 10 },
      radius = theme.radius,
      background = theme.field,
      border = 1,
    })
  end,
  prepare = function(node)
    node.font, node.line = ink.font(node.look, ""), nil
    node.look.height = node.look.height or math.ceil(node.font.height) + 16
    node.value, node.composing, node.shift = node.value or "", node.composing or "", node.shift or 0
    local line = measure(node, node.value)
    node.caret = line.offsets[index_of(line, node.caret or #node.value)]
    node.anchor = line.offsets[index_of(line, node.anchor or #node.value)]
  end,
  paint = function(node, x, y)
    local look, theme, font, focused = node.look, node.root.theme, node.font, state.focus == node
    local line, caret_x, shift = arrange(node)
    local left, top, height = x + node.pad_left - shift, y + (node.height - font.height) / 2, font.height
    ink.surface(node, x, y, nil, focused and theme.focus or state.hover == node and theme.muted or nil)
    host.pen_push(H, 0, 0, 0, 1, 1)
    host.pen_clip(H, x + node.pad_left - 1, y, node.width - node.pad_left - node.pad_right + 3, node.height)
    if node.composing ~= "" then
      local from = line.xs[index_of(line, node.caret)]
      ink.box(left + from, top + height - 1, caret_x - from, 1, 0, look.color)
    elseif focused and node.anchor ~= node.caret then
      local from = line.xs[index_of(line, node.anchor)]
      ink.box(left + math.min(from, caret_x), top, math.abs(caret_x - from), height, 2, color.fade(theme.accent, 0.6))
    end
    font.color = line.text == "" and theme.muted or look.color
    ink.text(font, line.text == "" and look.placeholder or line.shown, left, top)
    if focused and state.ticks / game.config().tick_rate % (2 * BLINK_SECONDS) < BLINK_SECONDS then
      ink.box(math.floor(left + caret_x), top, 1.5, height, 0, look.color)
    end
    host.pen_pop(H)
  end,
  ---Keeps the caret in sight, and gives its distance from the widget's left edge.
  follow_caret = function(node)
    local _, x, shift = arrange(node)
    node.shift = shift
    return node.pad_left + x - shift
  end,
  press = function(node, x, _, shift)
    local offset = offset_at(node, x)
    local soon = state.ticks < DOUBLE_CLICK_SECONDS * game.config().tick_rate
    node.doubled, node.clicked = soon and node.clicked == offset and not node.doubled, offset
    move(node, offset, shift)
    if node.doubled then
      move(node, neighbour(node, 1, true))
      node.caret = neighbour(node, -1, true)
    end
  end,
  drag = function(node, x)
    if not node.doubled and node.caret ~= offset_at(node, x) then
      move(node, offset_at(node, x), true)
    end
  end,
  accept = function(node)
    state.call(node, "on_submit", node.value)
  end,
  compose = function(node, text)
    if text ~= "" and node.caret ~= node.anchor then
      insert(node, "")
    end
    node.composing, state.ticks = ink.one_line(text:sub(1, MAX_BYTES)), 0
  end,
  insert = insert,
  edit = edit,
})
