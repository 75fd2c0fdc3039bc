-- `moon.tween`: moves fields of a table or a component to new values over time.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local easing = require("moon.time.easing")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local node = require("moon.view.node")
local owner = require("moon.core.owner")
local process = require("moon.time.process")
local stack = require("moon.core.stack")
local storage = require("moon.world.storage")
local tracks = require("moon.time.tracks")
local values = require("moon.core.values")

local OPTIONS = process.options({
  ease = "string or function",
  delay = "number",
  loop = "number or boolean",
  yoyo = "boolean",
  on_done = "function",
})

---@type moonlet.Behaviour
local Tween = {
  label = "This tween",

  start = function(p)
    if p.round > 0 then
      tracks.move(p)
    elseif p.delay > 0 then
      clock.wake_in(p, p.delay)
    elseif p.group then
      tracks.begin(p)
    else
      -- Not at once: it may be about to become a step of a group, and must not take fields over before its turn.
      clock.wake_soon(p)
    end
  end,

  wake = function(p)
    if p.failed then
      return
    elseif not p.moving then
      tracks.begin(p)
    elseif guard.call(p, tracks.show, p, 1) then
      return process.complete(p)
    else
      tracks.halt(p)
    end
  end,

  stop = function(p)
    p.moving = false
    tracks.halt(p)
  end,

  revive = tracks.begin,

  -- The next round takes up a new target or curve.
  adopt = clock.settle,
}

---@param target any
---@param goals table
---@param column? moonlet.Column
---@return moonlet.Track[]
local function tracks_for(target, goals, column)
  local list = {}
  for key, to in next, goals do
    local track = { key = key, to = to, colors = type(to) ~= "number" }
    local what = ("moon.tween: the goal for %s"):format(check.quote(key))
    if node.is_bound(target, key) then
      local text = "moon.tween: the view's field %s is bound to a function, which sets it on each frame; "
        .. "tween what that function reads"
      check.fail(text, check.quote(key))
    elseif target[key] == nil then
      local known = column and column.layout.by_name or target
      check.fail("moon.tween: the target has no field %s%s", check.quote(key), check.hint(key, known))
    elseif track.colors or column and column.layout.by_name[key].convert == color.pack then
      track.colors = true
      color.pack(to, what .. ", if it is not a number,")
    else
      check.number(to, what)
    end
    track.claim = column and column.layout.by_name[key].title or key
    list[#list + 1] = track
  end
  if #list == 0 then
    check.fail("moon.tween: the goals are empty; give the fields to move, such as { x = 100 }")
  end
  return list
end

---@param target any
---@param goals table
---@param seconds number
---@param options? table
---@return table process
return function(target, goals, seconds, options)
  local column, id = storage.identify(target)
  local record = handle.record(target)
  if not (column or values.is_table(target) or record and record.class.assignable) then
    check.wrong("moon.tween: the target", "a table or a component from moon.get", target)
  elseif column and id == 0 then
    check.fail("moon.tween: this %s belongs to an entity that has been destroyed", column.name)
  end
  check.type(goals, "table", "moon.tween: the goals")
  check.number(seconds, "moon.tween: the duration in seconds", 0)
  options = check.options(options, OPTIONS, "moon.tween")
  check.number(options.delay or 0, "moon.tween: delay", 0)
  if type(options.ease) == "string" then
    check.choice(options.ease, easing, "moon.tween: ease")
  end

  local p = process.new(Tween, {
    target = target,
    tracks = tracks_for(target, goals, column),
    seconds = seconds,
    delay = options.delay or 0,
    ease = easing[
      (options.ease or "linear") --[[@as string]]
    ] or options.ease,
    yoyo = options.yoyo,
    loops = process.loops(options.loop == nil and options.yoyo and 2 or options.loop, "moon.tween"),
    on_done = options.on_done,
    place = stack.caller(),
  })
  for _, track in ipairs(p.tracks) do
    p.colors = p.colors or track.colors or nil
  end
  tracks.read_origins(p)
  if context.locked == "load" then
    local parts = { "tween", seconds, p.delay, p.loops, tostring(p.yoyo) }
    for _, track in ipairs(p.tracks) do
      parts[#parts + 1] = check.quote(track.key) .. (track.colors and color.pack(track.to, "") or track.to)
    end
    p.signature = table.concat(parts, " ")
  end
  p.entity = id and owner.of_entity(id, "moon.tween")
  return (process.launch(p, options.owner or id, "moon.tween"))
end
