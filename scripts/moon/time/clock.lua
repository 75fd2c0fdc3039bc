-- Game time for processes. The game and each scene have a clock, so a paused scene's timers stand still.
--
-- Within a step, each wake-up happens with the clock at its exact due time. So what it starts is timed from there,
-- and one long step gives what many short ones would.
--
-- A record is too large for thousands to stay in the processor's caches. So a wait that only repeats is a *beat*: the
-- host counts its rounds, and what a wake-up needs lies in one array.

local crowd = require("moon.core.crowd")
local ffi = require("ffi")
local guard = require("moon.core.guard")
local host = require("moon.core.host")
local native = require("moon.native")

local clock = {}

local H, agenda_add, agenda_release, agenda_take = host.address, host.agenda_add, host.agenda_release, host.agenda_take
local agenda_due, agenda_repeat, agenda_swap_rhythm = host.agenda_due, host.agenda_repeat, host.agenda_swap_rhythm
local agenda_prefetch = host.agenda_prefetch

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
---@field tweens any[] With the next three: see tracks.lua.
---@field tracks any[]
---@field tracks_end integer
---@field tracks_halted integer

-- Tweens are at most this far behind when a callback looks at them.
local TWEEN_LAG = 1 / 120
---A shorter wait lasts until the next tick, so that no chain of waits can keep a step from ending.
clock.SHORTEST = 1e-4

---Brings a clock's tweens up to its time. Set by tracks.lua.
---@type fun(clock: moonlet.Clock)
clock.update_tweens = nil

-- How many wake-ups may follow one another within a step with no time passing. More wait for the next tick.
local MAX_INSTANT = 1e5

local next_tick_ticket = 0

-- Four entries for each of the host's tickets. The last three are false but for a beat.
local STRIDE, SLEEPER, BEAT, SUBJECT, SITE = 4, -3, -2, -1, 0
---@type any[]
local waits = {}
---How many tickets are in use.
local waiting = 0
---The ticket that has come due and is being served, until its wait is cancelled.
local serving = 0
---`Rhythm` in the host.
---@type any
local rhythm = ffi.new("struct { double origin, period, round, rounds; bool chained; }")

---@param self moonlet.Clock|table
---@param index integer The host's number for it.
---@return moonlet.Clock self
local function start(self, index)
  self.index, self.now, self.carry, self.instant, self.instant_at = index, 0, 0, 0, 0
  self.next_tick, self.tweens, self.tracks, self.tracks_end, self.tracks_halted = {}, {}, {}, 0, 0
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
  waits, waiting = {}, 0
  start(clock.game, 1)
end

---Turns a beat, if the sleeper has one, into an ordinary wait, and brings the sleeper's fields up to date.
---@param sleeper any
function clock.settle(sleeper)
  local ticket = sleeper.ticket
  local at = (ticket or 0) * STRIDE
  if at > 0 and waits[at + BEAT] and waits[at + SLEEPER] == sleeper then
    waits[at + BEAT], waits[at + SUBJECT], waits[at + SITE] = false, false, false
    agenda_swap_rhythm(H, ticket, rhythm)
    sleeper.origin, sleeper.round, sleeper.due = rhythm.origin, rhythm.round, agenda_due(H, ticket)
  end
end

---Ends a sleeper's wait, if it has one, without waking it.
---@param sleeper any
function clock.cancel(sleeper)
  local ticket = sleeper.ticket
  if ticket and ticket > 0 and waits[ticket * STRIDE + SLEEPER] == sleeper then
    clock.settle(sleeper)
    waits[ticket * STRIDE + SLEEPER], serving = false, serving == ticket and 0 or serving
    waiting = waiting - 1
    agenda_release(H, ticket)
  end
  sleeper.ticket = false
end

---@param sleeper any
---@param due number
function clock.wake_at(sleeper, due)
  clock.cancel(sleeper)
  local ticket = agenda_add(H, sleeper.clock.index, due)
  local at = ticket * STRIDE
  waiting = waiting + 1
  waits[at + SLEEPER], sleeper.ticket, sleeper.due = sleeper, ticket, due
  if waits[at + BEAT] == nil then
    waits[at + BEAT], waits[at + SUBJECT], waits[at + SITE] = false, false, false
  end
end

---Makes a beat of the timed wait that a process has just begun, unless that is its last round. `beat` then ends each
---round but the last in place of `wake`, by calling `clock.go_on`, or `clock.cancel` to take the usual way.
---The process's `origin`, `round` and `due` are stale until `clock.settle` or `clock.cancel`.
---@param p table
---@param beat fun(p: table, subject: any, site: any, own: moonlet.Clock): any
---@param subject any
---@param site table|false False for a tween's, which calls no script and starts each round where the last one ended.
function clock.keep_beat(p, beat, subject, site)
  if p.round + 1 < p.loops then
    local at = p.ticket * STRIDE
    waits[at + BEAT], waits[at + SUBJECT], waits[at + SITE] = beat, subject, site
    rhythm.origin, rhythm.period, rhythm.round, rhythm.rounds = p.origin, p.seconds, p.round, p.loops
    rhythm.chained = not site
    agenda_swap_rhythm(H, p.ticket, rhythm)
  end
end

---Begins the next round of the beat that is being served.
---@return boolean False if it has been cancelled or settled.
function clock.go_on()
  if serving == 0 or not waits[serving * STRIDE + BEAT] then
    return false
  elseif agenda_repeat(H, serving) ~= 0 then
    clock.settle(waits[serving * STRIDE + SLEEPER])
  end
  return true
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
---A test's own limit on the step, as a time of the stopwatch.
---@type number?
local deadline = nil

---Each callback has its own time limit, but timers that multiply, or many endless ones, need one on the whole step.
local function watch_step()
  local now = native.stopwatch()
  stops, began = guard.stops, began or now
  overrun = now >= (deadline or began + guard.time_limit() * 0.9) or guard.exhausted
end

local function count_wake()
  woken = woken + 1
  if not overrun and (bit.band(woken, 1023) == 0 or stops ~= guard.stops) then
    watch_step()
  end
end

---@param sleeper any
local function wake(sleeper)
  if not overrun then
    sleeper.wake(sleeper)
    return
  end
  local text = deadline and "stopped because moon.test.advance has used up the test's time (see moon.test.timeout)"
    or "stopped because this tick's timers and coroutines have run for more than %g s: do they multiply?"
  guard.disable(sleeper, { error = text:format(guard.time_limit()), frames = {} })
end

---@param list any[]|false
local function wake_all(list)
  for index = 1, list and #list or 0, 2 do
    local sleeper = list[index]
    if sleeper.ticket == list[index + 1] then
      sleeper.ticket = false
      count_wake()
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
---@param latest? number The stopwatch's time by which all the callbacks must be done, in place of a tick's limit.
function clock.advance(a, b, seconds, latest)
  woken, stops, began, overrun, deadline = 0, guard.stops, false, false, latest
  a = a or STOPPED
  local from_a, from_b, shown = a.now, b.now, -math.huge
  local waiting_a, waiting_b = take_next_tick(a), take_next_tick(b)
  local held = waits
  local address = crowd.address(held, waiting)
  while true do
    local ticket = agenda_take(H, a.index, from_a, b.index, from_b, seconds)
    if ticket == 0 then
      break
    end
    local own, from = b, from_b
    if ticket < 0 then
      own, from, ticket = a, from_a, -ticket
    end
    if address and held == waits then
      agenda_prefetch(H, own.index, address, STRIDE, -SUBJECT)
    end
    local at, due = ticket * STRIDE, agenda_due(H, ticket)
    local sleeper, offset = waits[at + SLEEPER], due - from
    serving, a.now, b.now = ticket, from_a + offset, from_b + offset
    own.now = due
    if offset - shown >= TWEEN_LAG and (waits[at + SITE] or not waits[at + BEAT]) then
      shown = offset
      clock.update_tweens(a)
      clock.update_tweens(b)
    end
    if serving ~= 0 then
      count_wake()
      if waits[at + BEAT] and not overrun then
        waits[at + BEAT](sleeper, waits[at + SUBJECT], waits[at + SITE], own)
      else
        clock.cancel(sleeper)
        if not sleeper.dead then
          wake(sleeper)
        end
      end
    end
  end
  finish(a, from_a, seconds)
  finish(b, from_b, seconds)
  wake_all(waiting_a)
  wake_all(waiting_b)
end

return clock
