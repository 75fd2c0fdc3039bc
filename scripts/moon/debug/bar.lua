-- The bar along the bottom: the manual clock, the timeline of play, and the way to the console.

local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local kit = require("moon.debug.kit")
local native = require("moon.native")
local time = require("moon.time.time")

local bar = {}

local state = controls.state

---The tick that the track is being dragged to.
---@type number|false
local dragged = false

-- Each is polygons within a square from -1 to 1.
---@type table<string, any>
local ICONS = {
  play = { { -0.7, -1, 1, 0, -0.7, 1 } },
  pause = { { -0.8, -1, -0.2, -1, -0.2, 1, -0.8, 1 }, { 0.2, -1, 0.8, -1, 0.8, 1, 0.2, 1 } },
  forward = { { -0.9, -0.85, 0.4, 0, -0.9, 0.85 }, { 0.5, -0.85, 0.9, -0.85, 0.9, 0.85, 0.5, 0.85 } },
  back = { { 0.9, -0.85, -0.4, 0, 0.9, 0.85 }, { -0.5, -0.85, -0.9, -0.85, -0.9, 0.85, -0.5, 0.85 } },
}

---@param name string
---@param x number
---@param y number
---@param color string
local function icon(name, x, y, color)
  draw.push(x, y, 0, kit.font * 0.45)
  for _, polygon in ipairs(ICONS[name]) do
    draw.polygon(polygon, color)
  end
  draw.pop()
end

---@return number
function bar.height()
  return kit.line + kit.padding + 4
end

---@param x number
---@param y number The bar's top.
---@param width number
---@return boolean clicked
local function button(x, y, width)
  if kit.hovered(x, y, width, bar.height()) then
    kit.box(x, y + 3, width, bar.height() - 6, kit.HOVER, 4)
  end
  return (kit.clicked(x, y, width, bar.height()))
end

---@param tick number
local function seek(tick)
  state.paused = true
  native.seek(tick)
end

---@param x number
---@param y number
---@param width number
---@param tick number
---@param length number
local function track(x, y, width, tick, length)
  local press, middle = kit.mouse.press, y + bar.height() / 2
  local grabbed = kit.clicked(x - 6, y, width + 12, bar.height())
  local function tick_at(across)
    return math.floor(math.min(math.max((across - x) / width, 0), 1) * length + 0.5)
  end
  -- A drag is over if the overlay was closed during it.
  dragged = (kit.mouse.held or kit.mouse.release) and dragged
  if grabbed or dragged then
    -- The pointer may have moved on since it let go.
    local holding = kit.mouse.held and (grabbed or not kit.mouse.release)
    local last = not holding and (grabbed and press or kit.mouse.release)
    local wanted = tick_at(last and last[1] or kit.mouse.x)
    if wanted ~= dragged then
      seek(wanted)
    end
    dragged, tick = holding and wanted, wanted
  end
  local done, color = length > 0 and width * tick / length or 0, state.paused and kit.AMBER or kit.BLUE
  kit.box(x, middle - 2, width, 4, kit.HOVER, 2)
  kit.box(x, middle - 2, done, 4, color, 2)
  draw.circle(x + done, middle, kit.font / 2 - 0.5, kit.TEXT)
  if dragged or kit.hovered(x - 6, y, width + 12, bar.height()) then
    local words, style = kit.count(tick_at(kit.mouse.x)), { mono = true }
    local wide = kit.measure(words, style) + 10
    local left = math.min(math.max(kit.mouse.x, x), x + width) - wide / 2
    kit.box(left, y - kit.line - 2, wide, kit.line, "#2a2f42", 4)
    kit.text(words, left + 5, y - 2 - kit.line / 2, style)
  end
end

---@param y number Its top.
function bar.draw(y)
  local tick, length, replay_on_save = native.timeline()
  local left, right, side = kit.margin + 3, kit.width - kit.margin - 3, bar.height() - 4
  local middle, gap = y + bar.height() / 2, kit.padding
  length = math.max(length, tick)
  kit.panel(kit.margin, y, kit.width - 2 * kit.margin, bar.height())

  if button(left, y, side) and tick > 0 then
    seek(tick - 1)
  elseif button(left + side, y, side) then
    state.paused = not state.paused
  elseif button(left + 2 * side, y, side) then
    controls.step(1)
  end
  icon("back", left + side * 0.5, middle, kit.DIM)
  icon(state.paused and "play" or "pause", left + side * 1.5, middle, state.paused and kit.AMBER or kit.TEXT)
  icon("forward", left + side * 2.5, middle, kit.DIM)
  left = left + 3 * side + gap / 2

  local console = kit.compact and ">_" or ">_ Console"
  local width = kit.measure(console, {}) + 1.5 * gap
  right = right - width
  if button(right, y, width) then
    state.typing = not state.typing
  end
  kit.text(console, right + 0.75 * gap, middle, { color = state.typing and kit.BLUE or kit.DIM })

  local replay = kit.compact and "Replay" or "Replay on save"
  width = kit.measure(replay, {}) + kit.font + 5 + 1.5 * gap
  right = right - width
  if button(right, y, width) then
    native.replay_on_save(not replay_on_save)
  end
  kit.checkbox(right + 0.75 * gap, middle, replay_on_save)
  kit.text(replay, right + 0.75 * gap + kit.font + 5, middle, { color = replay_on_save and kit.TEXT or kit.DIM })

  -- The room is that of the longest text, so that the track keeps still while it is dragged.
  local total = kit.count(math.max(length, time.frame()))
  local place = kit.compact and "%s" or "%s / %s"
  kit.text(place:format(kit.count(length > 0 and tick or time.frame()), total), left, middle, { mono = true })
  left = left + kit.measure(place:format(total, total), { mono = true }) + gap + 4
  if right - left > 2 * gap then
    track(left, y, right - gap - left, tick, length)
  end
  kit.clicked(kit.margin, y, kit.width - 2 * kit.margin, bar.height())
end

---Says why nothing moves while the overlay is closed.
function bar.draw_badge()
  local words = "Paused at " .. kit.count(time.frame())
  local width, height = kit.measure(words, {}) + kit.font + 2.5 * kit.padding, bar.height() - 2
  local x, y = kit.margin, kit.height - kit.margin - height
  kit.panel(x, y, width, height)
  icon("pause", x + kit.padding + kit.font / 2, y + height / 2, kit.AMBER)
  kit.text(words, x + 1.5 * kit.padding + kit.font, y + height / 2, {})
end

table.insert(controls.on_forget, function()
  dragged = false
end)

return bar
