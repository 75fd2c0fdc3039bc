-- Moves the fields of running tweens. A track is one field of one tween.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local crowd = require("moon.core.crowd")
local easing = require("moon.time.easing")
local guard = require("moon.core.guard")
local host = require("moon.core.host")

local H, prefetch = host.address, host.prefetch

---@class moonlet.Track
---@field key any
---@field claim any Names the field among those of a table or an entity.
---@field to any
---@field from? any
---@field colors? boolean
---@field lost? boolean A newer tween has taken the field over.

-- A number on one of the engine's curves, which is nearly every track, moves in a loop that reads only its clock's
-- `tracks` and calls no script. There a tween's tracks lie side by side from its `first`, in these ten entries each.
-- TARGET is false once a track is lost, and TWEEN too once it has halted. Other tweens are each called through the
-- error boundary.
local TARGET, KEY, FROM, TO, ORIGIN, RATE, CURVE, BACKWARDS, YOYO, TWEEN = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
local STRIDE = 10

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
  clock.settle(p)
  if p.seconds >= clock.SHORTEST then
    guard.call(p, show, p, math.min(math.max((p.clock.now - p.origin) / p.seconds, 0), 1))
  end
end

---@param p table
---@return boolean
local function is_placed(p)
  return p.first and p.clock.tracks[p.first + TWEEN] == p
end

---Takes a tween's fields from older tweens, at the values that those have reached.
---@param p table
local function claim(p)
  -- The camera is one table, which stands for another thing in each scene.
  local meta = debug.getmetatable(p.target)
  local holder = p.entity or meta and rawget(meta, "per_scene") and (p.scene or context.scene) or p.target
  local latest = claims[holder] or setmetatable({}, WEAK_VALUES)
  claims[holder] = latest
  for _, track in ipairs(p.tracks) do
    local older = latest[track.claim]
    if older and older ~= p and older.moving and not older.failed then
      catch_up(older)
      for position, other in ipairs(older.tracks) do
        other.lost = other.lost or other.claim == track.claim
        if other.lost and is_placed(older) then
          older.clock.tracks[older.first + (position - 1) * STRIDE + TARGET] = false
        end
      end
    end
    latest[track.claim], track.lost = p, false
  end
end

local OWN_CURVES = {}
for _, curve in pairs(easing) do
  OWN_CURVES[curve] = true
end

---@param p table
local function halt_tracks(p)
  if is_placed(p) then
    local list = p.clock.tracks
    for at = p.first, p.first + (#p.tracks - 1) * STRIDE, STRIDE do
      list[at + TARGET], list[at + TWEEN] = false, false
    end
    p.clock.tracks_halted = p.clock.tracks_halted + #p.tracks * STRIDE
  end
  p.first = false
end

---@param p table
local function list_tween(p)
  clock.settle(p)
  halt_tracks(p)
  if p.listed ~= p.clock then
    p.listed = p.clock
    table.insert(p.clock.tweens, p)
  end
end

---How far `move_tracks` has come, for when a target throws.
local reached = 0

---@param self moonlet.Clock
---@param first integer
local function move_tracks(self, first)
  local list, now = self.tracks, self.now
  local address = crowd.address(list, self.tracks_end / STRIDE)
  for at = first, self.tracks_end - STRIDE, STRIDE do
    local target = list[at + TARGET]
    if address then
      prefetch(H, address, at + TARGET, crowd.GAP * STRIDE)
    end
    if target then
      reached = at
      local from, progress = list[at + FROM], math.min(math.max((now - list[at + ORIGIN]) * list[at + RATE], 0), 1)
      target[list[at + KEY]] = from
        + (list[at + TO] - from) * list[at + CURVE](math.abs(list[at + BACKWARDS] - progress))
    end
  end
end

---@param self moonlet.Clock
local function drop_halted(self)
  local list, kept, size, last = self.tracks, {}, 0, nil
  for at = 0, self.tracks_end - STRIDE, STRIDE do
    local p = list[at + TWEEN]
    if p then
      if p ~= last then
        -- Its beat knows where it lies.
        clock.settle(p)
        p.first, last = size, p
      end
      table.move(list, at + 1, at + STRIDE, size + 1, kept)
      size = size + STRIDE
    end
  end
  self.tracks, self.tracks_end, self.tracks_halted = kept, size, 0
end

---@param self moonlet.Clock
local function update_tracks(self)
  if self.tracks_halted * 2 > self.tracks_end then
    drop_halted(self)
  end
  local first = 0
  reached = 0
  while first < self.tracks_end and not guard.protect(move_tracks, self, first) do
    if self.tracks[reached + TWEEN] then
      list_tween(self.tracks[reached + TWEEN])
    end
    first, reached = reached + STRIDE, reached + STRIDE
  end
end

function clock.update_tweens(self)
  if self.tracks_end > 0 then
    update_tracks(self)
  end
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

---Puts a track at the end of its round, and starts its next.
---@param list any[]
---@param at integer
---@param now number
local function turn_track(list, at, now)
  local target, backwards = list[at + TARGET], list[at + BACKWARDS]
  if target then
    target[list[at + KEY]] = list[at + TO - backwards]
  end
  list[at + ORIGIN], list[at + BACKWARDS] = now, list[at + YOYO] - backwards
end

---@param p table
---@param list any[]
---@param first integer
---@param now number
local function turn_tracks(p, list, first, now)
  turn_track(list, first, now)
  -- As in `show`, two tracks need no loop.
  if list[first + STRIDE + TWEEN] == p then
    turn_track(list, first + STRIDE, now)
    local at = first + 2 * STRIDE
    while list[at + TWEEN] == p do
      turn_track(list, at, now)
      at = at + STRIDE
    end
  end
end

---@param p table
---@param first integer
---@param _ false
---@param own moonlet.Clock
local function beat(p, first, _, own)
  if not (guard.protect(turn_tracks, p, own.tracks, first, own.now) and clock.go_on()) then
    clock.cancel(p)
    if not p.dead then
      p.wake(p)
    end
  end
end

---@param p table
local function move(p)
  p.moving, p.origin = true, p.clock.now
  clock.wake_in(p, p.seconds)
  if p.colors or not OWN_CURVES[p.ease] or p.seconds < clock.SHORTEST then
    return list_tween(p)
  end
  local own = p.clock
  if not is_placed(p) then
    p.first, own.tracks_end = own.tracks_end, own.tracks_end + #p.tracks * STRIDE
  end
  local list, at, yoyo = own.tracks, p.first, p.yoyo and 1 or 0
  for _, track in ipairs(p.tracks) do
    list[at + TARGET] = not track.lost and p.target
    list[at + KEY] = track.key
    list[at + FROM] = track.from
    list[at + TO] = track.to
    list[at + ORIGIN] = p.origin
    list[at + RATE] = 1 / p.seconds
    list[at + CURVE] = p.ease
    list[at + BACKWARDS] = p.round % 2 * yoyo
    list[at + YOYO] = yoyo
    list[at + TWEEN] = p
    at = at + STRIDE
  end
  clock.keep_beat(p, beat, p.first, false)
end

---@param p table
local function begin(p)
  claim(p)
  if guard.call(p, read_origins, p) then
    move(p)
  end
end

return { begin = begin, halt = halt_tracks, move = move, read_origins = read_origins, show = show }
