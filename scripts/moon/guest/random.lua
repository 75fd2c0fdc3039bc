-- `math.random`. Play, the draw phase and each loading file have a stream of their own, so that neither drawing more
-- often nor reloading changes what happens in the game.

local check = require("moon.core.check")
local context = require("moon.core.context")
local host = require("moon.core.host")
local native = require("moon.native")
local time = require("moon.time.time")

local random = {}

local H, fraction, floor, type = host.address, host.random, math.floor, type

local GAME, DRAW, LOAD = 0, 1, 2
random.GAME = GAME

---@type number
local seed = 0

---@param new_seed number
function random.reset(new_seed)
  seed = new_seed
  native.seed_random(GAME, seed, "")
  native.seed_random(DRAW, seed, "\0draw")
end

---Starts the stream of a file's top-level code, which is the same on every load.
---@param path string
---@return string outer For `leave_file`.
function random.enter_file(path)
  local outer = native.random_state(LOAD)
  native.seed_random(LOAD, seed, path)
  return outer
end

---@param outer string
function random.leave_file(outer)
  native.set_random_state(LOAD, outer)
end

---@param value any
---@return number
local function bound(value)
  local number = type(value) == "number" and value or type(value) == "string" and tonumber(value)
  if not number or number - number ~= 0 then
    check.wrong("math.random: each bound", "a finite number", value)
  end
  return number --[[@as number]]
end

---@param low? number
---@param high? number
---@return number
function random.random(low, high)
  local locked = context.locked
  local value = fraction(H, locked == "load" and LOAD or (locked or context.cosmetic) and DRAW or GAME)
  if low == nil then
    return value
  elseif high == nil then
    low, high = 1, bound(low)
  else
    low, high = bound(low), bound(high)
  end
  if high < low then
    check.fail("math.random: the interval from %s to %s is empty", low, high)
  end
  return floor(value * (high - low + 1)) + low
end

---@param new_seed? number
function random.randomseed(new_seed)
  -- Seeding from the clock asks for a different game each time, which `--seed` is there to decide.
  if new_seed == nil or new_seed == floor(time.wall_clock()) then
    return
  end
  check.number(new_seed, "math.randomseed: the seed")
  if context.locked == "load" then
    native.seed_random(LOAD, new_seed, "\0load")
    if not context.reloading then
      native.seed_random(GAME, new_seed, "")
    end
  else
    native.seed_random((context.locked or context.cosmetic) and DRAW or GAME, new_seed, "")
  end
end

return random
