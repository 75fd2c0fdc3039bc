-- `moon.test`: starts a game, moves it through time, and hands its errors to the test.

local assets = require("moon.assets")
local baseline = require("moon.test.baseline")
local carry = require("moon.test.carry")
local check = require("moon.core.check")
local context = require("moon.core.context")
local environment = require("moon.test.environment")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local isolation = require("moon.test.isolation")
local loop = require("moon.loop")
local native = require("moon.native")
local report = require("moon.core.report")
local session = require("moon.session")
local stack = require("moon.core.stack")
local stale = require("moon.reload.stale")
local start_options = require("moon.test.options")
local time = require("moon.time.time")

local driver, test = {}, context.test_api

local H = host.address
-- 1 January 2030, midnight UTC.
local DEFAULT_CLOCK = 1893456000
local DEFAULT_TIMEOUT = 60
-- How long a test's own code may run at a stretch, where no game says.
local OWN_SECONDS = 5
-- A collection begins when the heap is this many percent of what the last one left.
local COLLECTOR_PAUSE = 400

---The game that `start` starts unless told otherwise.
driver.main = "main.lua"

---What lasts for one test.
local state = {}

---@param seconds number
local function limit_time(seconds)
  if guard.time_limit() ~= seconds then
    guard.set_limits(seconds, game.config().memory_mb)
  end
end

---Gives the test's own code a fresh allowance of time.
function driver.resume_test()
  limit_time(state.own_seconds or game.declared() and game.config().seconds or OWN_SECONDS)
  guard.restart_timer()
end

function driver.begin_test()
  state = { errors = {}, warnings = {}, began = native.stopwatch(), timeout = DEFAULT_TIMEOUT, options = {} }
  environment.fall_back_on(nil)
  native.forget_edits()
  assets.refresh(native.changed_files(), true)
  native.forget_saves()
  native.forget_input()
  native.take_quit()
  host.set_clock(H, DEFAULT_CLOCK)
  state.errors = {}
end

---@return string? failure The errors that the engine caught and that the test has not taken.
function driver.unexpected_errors()
  local lines = {}
  for index, caught in ipairs(state.errors) do
    lines[index] = caught.message .. (caught.detail ~= "" and "\n" .. caught.detail or "")
  end
  state.errors = {}
  return lines[1] and table.concat(lines, "\n", 1, math.min(#lines, 5))
end

---Sends the engine's errors and warnings to the running test instead of the log.
function driver.intercept()
  stale.quiet = true
  function report.intercept(message, detail)
    for _, caught in ipairs(state.errors) do
      if caught.message == message then
        return
      end
    end
    state.errors[#state.errors + 1] = #state.errors < 100 and { message = message, detail = detail } or nil
  end
  function report.on_warning(text)
    table.insert(state.warnings, text)
  end
end

---The last of the game's errors that was raised in the test. It has its source line and stack already.
---@type string?
driver.raised = nil

---@param text string?
local function raise(text)
  driver.raised = text
  error(text, 0)
end

---@param fn function
---@param ... any
---@return boolean, any, any
function stack.bottom(fn, ...)
  local ok, first, second = pcall(fn, ...)
  return ok, first, second
end

---Runs the game as the host would: outside any callback, so that each of its callbacks has its own time.
---@param what string
---@param fn function
---@param ... any
---@return any, any
local function drive(what, fn, ...)
  if context.busy or context.locked or context.depth > 1 then
    check.fail("%s can be called only by a test, inside `it` or `before_each`", what)
  -- Before the timer restarts, so that a loop which catches this error is stopped all the same.
  elseif native.stopwatch() - state.began > state.timeout then
    check.fail("the test has run for more than %g s: is this an endless loop? (see moon.test.timeout)", state.timeout)
  end
  local depth, tracker = context.depth, context.tracker
  context.depth, context.tracker = 0, false
  limit_time(game.config().seconds)
  guard.restart_timer()
  local ok, first, second = stack.bottom(fn, ...)
  context.depth, context.tracker, context.busy = depth, tracker, false
  driver.resume_test()
  if not ok then
    error(first, 0)
  elseif not state.tolerant and state.errors[1] then
    raise(driver.unexpected_errors())
  end
  return first, second
end
driver.drive = drive

-- This file loads after every part, so their resets have run by now.
table.insert(hooks.reset, function()
  local what = state.launching
  state.launching = nil
  for _, option in ipairs(what and start_options.added or {}) do
    option.apply(state.options[option.key], what)
  end
end)

---@param what string
---@param options any
---@param keep_saves boolean
local function launch(what, options, keep_saves)
  options = check.options(options, start_options.kinds, what)
  check.number(options.seed or 1, what .. ": seed")
  check.number(options.clock or 0, what .. ": clock", 0, 1e12)
  local before = keep_saves and state.options or {}
  local chosen = { seed = options.seed or before.seed or 1, game = options.game or before.game or driver.main }
  for _, option in ipairs(start_options.added) do
    local given = options[option.key]
    chosen[option.key] = given == nil and before[option.key] or given
  end
  local globals = state.globals or baseline.own_globals()
  local carried = carry.collect()
  local message, detail = drive(what, function()
    state.options, state.globals = chosen, globals
    assets.refresh(native.changed_files(), true)
    if not keep_saves then
      native.forget_saves()
    end
    native.forget_input()
    native.take_quit()
    state.clock, state.ticks, state.quit = options.clock or keep_saves and host.clock(H) or DEFAULT_CLOCK, 0, false
    host.set_clock(H, state.clock)
    state.launching = what
    local problem, more = session.start(chosen.game, chosen.seed, function(fresh)
      for key, value in pairs(globals) do
        fresh[key] = value
      end
      carry.into_libraries(carried, fresh)
    end)
    baseline.follow_game()
    carry.into_modules(carried)
    environment.fall_back_on(baseline.added_globals())
    return problem, more
  end)
  if message then
    raise(message .. (detail and detail ~= "" and "\n" .. detail or ""))
  end
  isolation.check(what)
end
driver.launch = launch

---@param options? table
function test.start(options)
  launch("moon.test.start", options, false)
end

---@param options? table
function test.restart(options)
  launch("moon.test.restart", options, true)
end

local function one_frame()
  state.ticks = (state.ticks or 0) + 1
  host.set_clock(H, (state.clock or DEFAULT_CLOCK) + state.ticks / game.config().tick_rate)
  loop.tick()
  loop.draw()
end
driver.one_frame = one_frame

---@param count? integer
function test.frames(count)
  check.integer(count or 1, "moon.test.frames: the count", 0, 1e9)
  for _ = 1, count or 1 do
    drive("moon.test.frames", one_frame)
  end
end

---@param seconds number
function test.seconds(seconds)
  check.number(seconds, "moon.test.seconds: the time", 0, 1e6)
  test.frames(math.floor(seconds * game.config().tick_rate + 0.5))
end

---@param seconds number
function test.advance(seconds)
  check.number(seconds, "moon.test.advance: the time in seconds", 0, 1e9)
  drive("moon.test.advance", function()
    context.busy = true
    time.skip(seconds)
    loop.advance_processes(seconds, state.began + state.timeout)
    loop.settle(seconds)
  end)
end

---@param seconds number
function test.set_clock(seconds)
  check.number(seconds, "moon.test.set_clock: the seconds since 1970", 0, 1e12)
  state.clock, state.ticks = seconds, 0
  host.set_clock(H, seconds)
end

---Runs the draw phase, so that it can be looked at.
---@param what string
function driver.draw(what)
  drive(what, loop.draw)
end

---@return boolean ok
---@return string|string[] problem The error; or, if it loaded, the warnings about stale code.
function test.reload()
  if not state.globals then
    check.fail("moon.test.reload needs a game: call moon.test.start first")
  end
  local message = drive("moon.test.reload", function()
    assets.refresh(native.changed_files())
    return (session.swap())
  end)
  return not message, message or stale.messages()
end

function test.restart_scene()
  drive("moon.test.restart_scene", session.restart_scene)
end

---@param fn function
---@return string[] messages
function test.errors(fn)
  check.type(fn, "function", "moon.test.errors: the callback")
  local tolerant, earlier, messages = state.tolerant, state.errors, {}
  state.tolerant, state.errors = true, {}
  local ok, problem = pcall(fn)
  for index, caught in ipairs(state.errors) do
    messages[index] = caught.message
  end
  state.tolerant, state.errors = tolerant, earlier
  if not ok then
    error(problem, 0)
  end
  return messages
end

---@return string[] messages
function test.warnings()
  local taken = state.warnings
  state.warnings = {}
  return taken
end

---@return boolean
function test.has_quit()
  state.quit = native.take_quit() or state.quit or false
  return state.quit
end

---@param seconds number
function test.timeout(seconds)
  check.number(seconds, "moon.test.timeout: the seconds", 0, 86400)
  state.timeout, state.own_seconds = seconds, math.max(seconds, 0.1)
  limit_time(state.own_seconds)
end

-- Each start of a game leaves the last as garbage, and the engine itself is most of what a collection visits.
local pause_in_play = collectgarbage("setpause", COLLECTOR_PAUSE)

---A file that times anything gets the collector as a game has it.
---@return number seconds
function test.stopwatch()
  collectgarbage("setpause", pause_in_play)
  return native.stopwatch()
end

return driver
