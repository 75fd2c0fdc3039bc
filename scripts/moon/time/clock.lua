-- Game time for processes. The game and each scene have a clock, so a paused scene's timers stand still.
--
-- Within a step, each wake-up happens with the clock at its exact due time. So what it starts is timed from there,
-- and one long step gives what many short ones would.

local guard = require("moon.core.guard")
local host = require("moon.core.host")
local native = require("moon.native")

local clock = {}

local H, agenda_add, agenda_cancel, agenda_take = host.address, host.agenda_add, host.agenda_cancel, host.agenda_take

---Something that waits on a clock. `wake` is called with it.
---@class moonlet.Sleeper
---@field clock moonlet.Clock
---@field wake fun(sleeper: any)
---@field due? number
---@field ticket? integer|false Identifies its wait, if it has one. Negative for a wait until the next tick.

---@class moonlet.Clock
---@field now number
---@field carry number What rounding has lost from `now`.
---@field instant integer How many sleepers `wake_soon` has been given at the time `instant_at`.
---@field instant_at number
---@field index integer
---@field next_tick any[] Sleepers and their tickets, in turn.
---@field tweens any[] With `tracks`: see tween.lua.
---@field tracks any[]

-- Tweens are at most this far behind when a callback looks at them.
local TWEEN_LAG = 1 / 120
---A shorter wait lasts until the next tick, so that no chain of waits can keep a step from ending.
clock.SHORTEST = 1e-4

---Brings a clock's tweens up to its time. Set by tween.lua.
---@type fun(clock: moonlet.Clock)
clock.update_tweens = nil

-- How many wake-ups may follow one another within a step with no time passing. More wait for the next tick.
local MAX_INSTANT = 1e5

local next_tick_ticket = 0

---By the host's ticket.
local sleepers = {}

---@param self moonlet.Clock|table
---@param index integer The host's number for it.
---@return moonlet.Clock self
local function start(self, index)
  self.index, self.now, self.carry, self.instant, self.instant_at = index, 0, 0, 0, 0
  self.next_tick, self.tweens, self.tracks = {}, {}, {}
  return self
end

---@param scene_index integer
---@return moonlet.Clock
function clock.for_scene(scene_index)
  return start({}, scene_index + 2)
end

local STOPPED = start({}, 0)
clock.game = start({}, 1)

function clock.reset()
  host.agenda_clear(H)
  sleepers = {}
  start(clock.game, 1)
end

---Ends a sleeper's wait, if it has one, without waking it.
---@param sleeper any
function clock.cancel(sleeper)
  local ticket = sleeper.ticket
  if ticket and sleepers[ticket] == sleeper then
    sleepers[ticket] = false
    agenda_cancel(H, sleeper.clock.index, ticket)
  end
  sleeper.ticket = false
end

---@param sleeper any
---@param due number
function clock.wake_at(sleeper, due)
  clock.cancel(sleeper)
  local ticket = agenda_add(H, sleeper.clock.index, due)
  sleepers[ticket], sleeper.ticket, sleeper.due = sleeper, ticket, due
end

---@param sleeper any
---@param seconds number
function clock.wake_in(sleeper, seconds)
  if seconds >= clock.SHORTEST then
    clock.wake_at(sleeper, sleeper.clock.now + seconds)
    return
  end
  clock.cancel(sleeper)
  next_tick_ticket = next_tick_ticket - 1
  sleeper.ticket = next_tick_ticket
  local list = sleeper.clock.next_tick
  list[#list + 1] = sleeper
  list[#list + 1] = next_tick_ticket
end

---Wakes a sleeper with no time passing, as soon as the running callback is over and the clock is next stepped.
---@param sleeper any
function clock.wake_soon(sleeper)
  local self = sleeper.clock
  self.instant = self.instant_at == self.now and self.instant + 1 or 0
  self.instant_at = self.now
  if self.instant > MAX_INSTANT then
    clock.wake_in(sleeper, 0)
  else
    clock.wake_at(sleeper, self.now)
  end
end

---@param self moonlet.Clock
---@return any[]|false
local function take_next_tick(self)
  local list = self.next_tick
  if #list == 0 then
    return false
  end
  self.next_tick = {}
  return list
end

local woken, stops = 0, 0
---When the step was first looked at, in real time.
---@type number|false
local began = false
local overrun = false

---Each callback has its own time limit, but timers that multiply, or many endless ones, need one on the whole step.
local function watch_step()
  local now = native.stopwatch()
  stops, began = guard.stops, began or now
  overrun = now - began >= guard.time_limit() * 0.9 or guard.exhausted
end

---@param sleeper any
local function wake(sleeper)
  woken = woken + 1
  if not overrun and (woken % 1024 == 0 or stops ~= guard.stops) then
    watch_step()
  end
  if not overrun then
    sleeper.wake(sleeper)
    return
  end
  local text = "stopped because this tick's timers and coroutines have run for more than %g s: do they multiply?"
  guard.disable(sleeper, { error = text:format(guard.time_limit()), frames = {} })
end

---@param list any[]|false
local function wake_all(list)
  for index = 1, list and #list or 0, 2 do
    local sleeper = list[index]
    if sleeper.ticket == list[index + 1] then
      sleeper.ticket = false
      wake(sleeper)
    end
  end
end

---@param self moonlet.Clock
---@param from number
---@param seconds number
local function finish(self, from, seconds)
  local step = seconds - self.carry
  self.now = from + step
  self.carry = (self.now - from) - step
  clock.update_tweens(self)
end

---Moves two clocks on together, waking their sleepers in the order of time.
---@param a moonlet.Clock|false
---@param b moonlet.Clock
---@param seconds number
---@param unhurried? boolean Lifts the limit on the time that all the callbacks together may take.
function clock.advance(a, b, seconds, unhurried)
  woken, stops, began, overrun = 0, guard.stops, unhurried and math.huge or false, false
  a = a or STOPPED
  local from_a, from_b, shown = a.now, b.now, -math.huge
  local waiting_a, waiting_b = take_next_tick(a), take_next_tick(b)
  while true do
    local ticket = agenda_take(H, a.index, from_a, b.index, from_b, seconds)
    if ticket == 0 then
      break
    end
    local sleeper = sleepers[ticket]
    local own, due = sleeper.clock, sleeper.due
    local offset = due - (own == a and from_a or from_b)
    sleepers[ticket], sleeper.ticket = false, false
    a.now, b.now = from_a + offset, from_b + offset
    own.now = due
    if offset - shown >= TWEEN_LAG then
      shown = offset
      clock.update_tweens(a)
      clock.update_tweens(b)
    end
    if not (sleeper.ticket or sleeper.dead) then
      wake(sleeper)
    end
  end
  finish(a, from_a, seconds)
  finish(b, from_b, seconds)
  wake_all(waiting_a)
  wake_all(waiting_b)
end

return clock
