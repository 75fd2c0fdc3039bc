-- The UI's part in each tick and frame: it takes its input first, renders after `late`, and is drawn last.

local box = require("moon.ui.box")
local focus = require("moon.ui.focus")
local follow = require("moon.ui.follow")
local gamepad = require("moon.ui.gamepad")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local input = require("moon.input")
local native = require("moon.native")
local paint = require("moon.ui.paint")
local pointer = require("moon.ui.pointer")
local roots = require("moon.ui.root")
local sample = require("moon.actions.sample")
local state = require("moon.ui.state")
local use = require("moon.ui.use")

local loop = {}

local H = host.address
local DIRECTIONS = {
  up = "up",
  down = "down",
  left = "left",
  right = "right",
  tab = "next",
  enter = "accept",
  keypad_enter = "accept",
  space = "accept",
  escape = "cancel",
}
local TEXT_KEYS = { left = true, right = true, space = true }

---Brings every root up to date.
---@param poll? boolean Ask the selectors too.
function loop.flush(poll)
  for _, root in ipairs(roots.list) do
    if poll and not root.dead and (root.scene or focus.is_active(root)) then
      use.poll(root)
    end
    roots.flush(root)
  end
  focus.review()
end

---@param key string
---@param letter? string
---@param repeated boolean
---@param shift boolean
---@param command boolean
---@return boolean taken
local function press_key(key, letter, repeated, shift, command)
  local current, direction = state.focus, DIRECTIONS[key]
  if current and current.kind.types and (current.composing ~= "" or not direction or TEXT_KEYS[key]) then
    if current.composing == "" then
      current.kind.edit(current, letter or key, shift, command)
    end
    return not key:find("^f%d")
  elseif not direction or repeated and (direction == "accept" or direction == "cancel") then
    return false
  end
  return focus.navigate(key == "tab" and shift and "previous" or direction)
end

---Each key whose press was taken, and so whose repeats count: its letter, or true.
local taken = {}

---@param index integer
local function serve(index)
  local kind, key, text, x, y, shift, command, touch = native.stroke(index)
  local current = state.focus
  if not key then
    if current and current.kind.types then
      current.kind[kind == "text" and "insert" or "compose"](current, text)
    end
  elseif kind == "release" then
    if key == "mouse_left" then
      pointer.release(x, y, not host.focused(H))
    end
  elseif kind == "repeat" then
    if taken[key] then
      press_key(key, taken[key] ~= true and taken[key] or nil, true, shift, command)
    end
  else
    if key:find("^mouse_") then
      taken[key] = pointer.press(key, x, y, shift, touch)
    else
      taken[key] = press_key(key, text, false, shift, command) and (text or true)
    end
    if taken[key] then
      host.take_key(H, input.key_index(key, "the UI"))
    end
  end
end

table.insert(hooks.before_tick, function()
  state.ticks = state.ticks + 1
  loop.flush()
  -- While the game listens for a new binding, the press is not the UI's.
  if not roots.list[1] or sample.deaf then
    return
  end
  gamepad.serve(loop.flush)
  for index = 0, host.stroke_count(H) - 1 do
    serve(index)
    -- The next stroke must meet what this one has made.
    loop.flush()
  end
  local x, y = input.api.mouse()
  local across, down = input.api.wheel()
  if (across ~= 0 or down ~= 0) and pointer.wheel(x, y, across, down) then
    host.take_wheel(H)
  end
  pointer.move(x, y)
  -- A finger that has lifted is over nothing.
  state.hover = (state.pressed or not host.is_touch(H)) and state.hover
end)

table.insert(hooks.after_late, function()
  follow.update()
  loop.flush(true)
  -- Placing a box keeps its scrolling within its contents, which must not wait for it to be drawn.
  for _, root in ipairs(roots.list) do
    for node in pairs(root.scrolling) do
      box.place(node)
    end
  end
  local current = state.focus
  if current and current.kind.types then
    local area = roots.on_screen(current)
    host.show_caret(H, area.x + current.kind.follow_caret(current), area.y, area.height)
  else
    host.show_caret(H, 0, 0, 0)
  end
end)

---@param node moonlet.UiNode
local function paint_list(node)
  host.reset_pen(H)
  host.pen_layer(H, node.root.settings.word)
  node.kind.paint_list(node)
end

table.insert(hooks.after_draw_scene, function(scene)
  for _, root in ipairs(roots.list) do
    if roots.home(root) == scene and not root.failed and not scene.broken then
      guard.call(root, paint.root, root)
    end
  end
  local open = state.open
  if open and not open.dead and roots.home(open.root) == scene then
    guard.call(open.root, paint_list, open)
  end
end)

table.insert(hooks.reset, function()
  taken = {}
  gamepad.reset()
  host.show_caret(H, 0, 0, 0)
end)

return loop
