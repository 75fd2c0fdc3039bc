-- Game time for processes. The game and each scene have a clock, so a paused scene's timers stand still.
--
-- Within a step, each wake-up happens with the clock at its exact due time. So what it starts is timed from there,
-- and one long step gives what many short ones would.

local clock = {}

---Something that waits on a clock. `wake` is called with it.
---@class moonlet.Sleeper
---@field clock moonlet.Clock
---@field wake fun(sleeper: any)
---@field due? number
---@field order? integer Breaks ties, and identifies the current wait.
---@field heap_index? integer|false

---@class moonlet.Clock
---@field now number
---@field carry number What rounding has lost from `now`.
---@field instant? integer How many sleepers `wake_soon` has been given at the time `instant_at`.
---@field instant_at? number
---@field heap any[]
---@field next_tick any[] Sleepers and their orders, in turn.
---@field tweens any[]

-- Sums of steps miss round numbers by far less than this.
local SLACK = 1e-9
-- Tweens are at most this far behind when a callback looks at them.
local TWEEN_LAG = 1 / 120
---A shorter wait lasts until the next tick, so that no chain of waits can keep a step from ending.
clock.SHORTEST = 1e-4

---Brings a clock's tweens up to its time. Set by tween.lua.
---@type fun(clock: moonlet.Clock)
clock.update_tweens = nil

-- How many wake-ups may follow one another within a step with no time passing. More wait for the next tick.
local MAX_INSTANT = 1e5

local order = 0

---@return moonlet.Clock
function clock.new()
  return { now = 0, carry = 0, heap = {}, next_tick = {}, tweens = {} }
end

---@param a any
---@param b any
---@return boolean
local function earlier(a, b)
  return a.due < b.due or (a.due == b.due and a.order < b.order)
end

---@param heap any[]
---@param sleeper any
---@param place integer
local function settle(heap, sleeper, place)
  while place > 1 do
    local above = bit.rshift(place, 1)
    local parent = heap[above]
    if not earlier(sleeper, parent) then
      break
    end
    heap[place], parent.heap_index, place = parent, place, above
  end
  local count = #heap
  while place * 2 <= count do
    local below = place * 2
    if below < count and earlier(heap[below + 1], heap[below]) then
      below = below + 1
    end
    local child = heap[below]
    if not earlier(child, sleeper) then
      break
    end
    heap[place], child.heap_index, place = child, place, below
  end
  heap[place], sleeper.heap_index = sleeper, place
end

---Ends a sleeper's wait, if it has one, without waking it.
---@param sleeper any
function clock.cancel(sleeper)
  local place = sleeper.heap_index
  sleeper.order, sleeper.heap_index = false, false
  if place then
    local heap = sleeper.clock.heap
    local last = heap[#heap]
    heap[#heap] = nil
    if last ~= sleeper then
      settle(heap, last, place)
    end
  end
end

---@param sleeper any
---@param due number
function clock.wake_at(sleeper, due)
  clock.cancel(sleeper)
  order = order + 1
  sleeper.due, sleeper.order = due, order
  local heap = sleeper.clock.heap
  heap[#heap + 1] = sleeper
  settle(heap, sleeper, #heap)
end

---@param sleeper any
---@param seconds number
function clock.wake_in(sleeper, seconds)
  if seconds >= clock.SHORTEST then
    clock.wake_at(sleeper, sleeper.clock.now + seconds)
    return
  end
  clock.cancel(sleeper)
  order = order + 1
  sleeper.order = order
  local list = sleeper.clock.next_tick
  list[#list + 1] = sleeper
  list[#list + 1] = order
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

---@param list any[]|false
local function wake_all(list)
  for index = 1, list and #list or 0, 2 do
    local sleeper = list[index]
    if sleeper.order == list[index + 1] then
      sleeper.order = false
      sleeper.wake(sleeper)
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

local STOPPED = clock.new()

---Moves two clocks on together, waking their sleepers in the order of time.
---@param a moonlet.Clock|false
---@param b moonlet.Clock
---@param seconds number
function clock.advance(a, b, seconds)
  a = a or STOPPED
  local from_a, from_b, shown = a.now, b.now, -math.huge
  local waiting_a, waiting_b = take_next_tick(a), take_next_tick(b)
  while true do
    local first_a, first_b = a.heap[1], b.heap[1]
    local in_a, in_b = first_a and first_a.due - from_a or math.huge, first_b and first_b.due - from_b or math.huge
    local offset = math.min(in_a, in_b)
    if offset > seconds + SLACK then
      break
    end
    local tie = math.abs(in_a - in_b) <= SLACK
    local sleeper = (tie and first_a.order < first_b.order or not tie and in_a < in_b) and first_a or first_b
    a.now, b.now = from_a + offset, from_b + offset
    sleeper.clock.now = sleeper.due
    clock.cancel(sleeper)
    if offset - shown >= TWEEN_LAG then
      shown = offset
      clock.update_tweens(a)
      clock.update_tweens(b)
    end
    if sleeper.order == false and not sleeper.dead then
      sleeper.wake(sleeper)
    end
  end
  finish(a, from_a, seconds)
  finish(b, from_b, seconds)
  wake_all(waiting_a)
  wake_all(waiting_b)
end

return clock
