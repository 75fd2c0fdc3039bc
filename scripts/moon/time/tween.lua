-- `moon.tween`: moves fields of a table or a component to new values over time.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local easing = require("moon.time.easing")
local guard = require("moon.core.guard")
local owner = require("moon.core.owner")
local process = require("moon.time.process")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local OPTIONS = process.options({
  ease = "string or function",
  delay = "number",
  loops = "number or boolean",
  yoyo = "boolean",
  on_done = "function",
})

---@class moonlet.Track
---@field key any
---@field claim any Names the field among those of a table or an entity.
---@field to any
---@field from? any
---@field colors? boolean
---@field lost? boolean A newer tween has taken the field over.

---For each table, and each entity's owner record: the latest tween to have begun on each field.
local claims = setmetatable({}, { __mode = "k" })
local WEAK_VALUES = { __mode = "v" }

---@param p table
local function read_origins(p)
  for _, track in ipairs(p.tracks) do
    track.from = p.target[track.key]
    if track.colors then
      color.pack(track.from, "moon.tween: the colour to start from")
    elseif type(track.from) ~= "number" then
      check.wrong(("moon.tween: the target's field %s"):format(check.quote(track.key)), "a number", track.from)
    end
  end
end

---@param target any
---@param track moonlet.Track
---@param amount number
local function write(target, track, amount)
  if track.lost then
    return
  elseif amount == 1 then
    target[track.key] = track.to
  elseif not track.colors then
    target[track.key] = track.from + (track.to - track.from) * amount
  else
    target[track.key] = amount == 0 and track.from or color.mix(track.from, track.to, amount)
  end
end

---@param p table
---@param progress number
local function show(p, progress)
  if p.yoyo and p.round % 2 == 1 then
    progress = 1 - progress
  end
  local amount = (progress == 0 or progress == 1) and progress or p.ease(progress)
  if type(amount) ~= "number" then
    check.wrong("moon.tween: the result of ease", "a number", amount)
  end
  local target, tracks = p.target, p.tracks
  -- Most tweens have one or two tracks, and an inner loop would keep the loop over all tweens from compiling.
  write(target, tracks[1], amount)
  if tracks[2] then
    write(target, tracks[2], amount)
    for index = 3, #tracks do
      write(target, tracks[index], amount)
    end
  end
end

---@param p table
local function catch_up(p)
  if p.seconds >= clock.SHORTEST then
    guard.call(p, show, p, math.min(math.max((p.clock.now - p.origin) / p.seconds, 0), 1))
  end
end

---Takes a tween's fields from older tweens, at the values that those have reached.
---@param p table
local function claim(p)
  local holder = p.entity or p.target
  local latest = claims[holder] or setmetatable({}, WEAK_VALUES)
  claims[holder] = latest
  for _, track in ipairs(p.tracks) do
    local older = latest[track.claim]
    if older and older ~= p and older.moving and not older.failed then
      catch_up(older)
      for _, other in ipairs(older.tracks) do
        other.lost = other.lost or other.claim == track.claim
      end
    end
    latest[track.claim], track.lost = p, false
  end
end

function clock.update_tweens(self)
  local list, kept, index = self.tweens, 0, 0
  while index < #list do
    index = index + 1
    local p = list[index]
    if p.listed == self and p.moving and not p.failed then
      kept = kept + 1
      list[kept] = p
      catch_up(p)
    elseif p.listed == self then
      p.listed = false
    end
  end
  for unused = #list, kept + 1, -1 do
    list[unused] = nil
  end
end

---@param p table
local function move(p)
  p.moving, p.origin = true, p.clock.now
  clock.wake_in(p, p.seconds)
  if p.listed ~= p.clock then
    p.listed = p.clock
    table.insert(p.clock.tweens, p)
  end
end

---@param p table
local function begin(p)
  claim(p)
  if guard.call(p, read_origins, p) then
    move(p)
  end
end

---@type moonlet.Behaviour
local Tween = {
  label = "This tween",

  start = function(p)
    if p.round > 0 then
      move(p)
    elseif p.delay > 0 then
      clock.wake_in(p, p.delay)
    elseif p.group then
      begin(p)
    else
      -- Not at once: it may be about to become a step of a group, and must not take fields over before its turn.
      clock.wake_soon(p)
    end
  end,

  wake = function(p)
    if p.failed then
      return
    elseif not p.moving then
      begin(p)
    elseif guard.call(p, show, p, 1) then
      return process.complete(p)
    end
  end,

  stop = function(p)
    p.moving = false
  end,

  revive = begin,
}

---@param target any
---@param goals table
---@param column? moonlet.Column
---@return moonlet.Track[]
local function tracks_for(target, goals, column)
  local tracks = {}
  for key, to in next, goals do
    local track = { key = key, to = to, colors = type(to) ~= "number" }
    local what = ("moon.tween: the goal for %s"):format(check.quote(key))
    if target[key] == nil then
      local known = column and column.layout.by_name or target
      check.fail("moon.tween: the target has no field %s%s", check.quote(key), check.hint(key, known))
    elseif track.colors or column and column.layout.by_name[key].convert == color.pack then
      track.colors = true
      color.pack(to, what .. ", if it is not a number,")
    else
      check.number(to, what)
    end
    track.claim = column and column.layout.by_name[key].title or key
    tracks[#tracks + 1] = track
  end
  if #tracks == 0 then
    check.fail("moon.tween: the goals are empty; give the fields to move, such as { x = 100 }")
  end
  return tracks
end

---@param target any
---@param goals table
---@param seconds number
---@param options? table
---@return table process
return function(target, goals, seconds, options)
  local column, id = storage.identify(target)
  if not (column or values.is_table(target)) then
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
    ease = easing[options.ease or "linear"] or options.ease,
    yoyo = options.yoyo,
    loops = process.loops(options.loops == nil and options.yoyo and 2 or options.loops, "moon.tween"),
    on_done = options.on_done,
  })
  read_origins(p)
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
