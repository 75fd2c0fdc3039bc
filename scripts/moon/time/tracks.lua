-- Moves the fields of running tweens. A track is one field of one tween.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local color = require("moon.draw.color")
local easing = require("moon.time.easing")
local guard = require("moon.core.guard")

---@class moonlet.Track
---@field key any
---@field claim any Names the field among those of a table or an entity.
---@field to any
---@field from? any
---@field colors? boolean
---@field compact? any[]
---@field lost? boolean A newer tween has taken the field over.

-- A number on one of the engine's curves, which is nearly every track, moves in a loop that reads only a compact array
-- and calls no script. Other tweens are each called through the error boundary.
local TARGET, KEY, FROM, SPAN, ORIGIN, RATE, CURVE, BACKWARDS, LISTED, TWEEN = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10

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
        if other.lost and other.compact then
          other.compact[TARGET] = false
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
  for _, track in ipairs(p.tracks) do
    if track.compact then
      track.compact[TARGET] = false
    end
  end
end

---@param p table
local function list_tween(p)
  halt_tracks(p)
  if p.listed ~= p.clock then
    p.listed = p.clock
    table.insert(p.clock.tweens, p)
  end
end

---How far `move_tracks` has come, for when a target throws.
local reached = 0

---@param self moonlet.Clock
---@return boolean any_halted
local function move_tracks(self)
  local list, now, halted = self.tracks, self.now, false
  for index = reached + 1, #list do
    local track = list[index]
    reached = index
    if track[TARGET] then
      local progress = math.min(math.max((now - track[ORIGIN]) * track[RATE], 0), 1)
      track[TARGET][track[KEY]] = track[FROM] + track[SPAN] * track[CURVE](math.abs(track[BACKWARDS] - progress))
    else
      halted = true
    end
  end
  return halted
end

---@param self moonlet.Clock
local function update_tracks(self)
  reached = 0
  local ok, halted = guard.protect(move_tracks, self)
  while not ok do
    list_tween(self.tracks[math.max(reached, 1)][TWEEN])
    ok, halted = guard.protect(move_tracks, self)
  end
  if halted then
    local kept = {}
    for _, track in ipairs(self.tracks) do
      kept[#kept + 1], track[LISTED] = track[TARGET] and track or nil, track[TARGET] and track[LISTED]
    end
    self.tracks = kept
  end
end

function clock.update_tweens(self)
  if self.tracks[1] then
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

---@param p table
local function move(p)
  p.moving, p.origin = true, p.clock.now
  clock.wake_in(p, p.seconds)
  if p.colors or not OWN_CURVES[p.ease] or p.seconds < clock.SHORTEST then
    return list_tween(p)
  end
  for _, track in ipairs(p.tracks) do
    local compact = track.compact
    if not compact or compact[LISTED] ~= p.clock then
      compact = { false, track.key, 0, 0, 0, 1 / p.seconds, false, 0, p.clock, p }
      track.compact, p.clock.tracks[#p.clock.tracks + 1] = compact, compact
    end
    compact[TARGET], compact[FROM], compact[SPAN] = not track.lost and p.target, track.from, track.to - track.from
    compact[ORIGIN], compact[CURVE], compact[BACKWARDS] = p.origin, p.ease, p.yoyo and p.round % 2 or 0
  end
end

---@param p table
local function begin(p)
  claim(p)
  if guard.call(p, read_origins, p) then
    move(p)
  end
end

return { begin = begin, halt = halt_tracks, move = move, read_origins = read_origins, show = show }
