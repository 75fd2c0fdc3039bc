-- `moon.test.replay`.

local check = require("moon.core.check")
local context = require("moon.core.context")
local digest = require("moon.replay.digest")
local driver = require("moon.test.driver")
local host = require("moon.core.host")
local loop = require("moon.loop")
local native = require("moon.native")
local session = require("moon.session")

local WHAT = "moon.test.replay"
local OPTIONS = { frames = "number", each = "function", game = "string", mods = "table or boolean" }

---What a recording can hold between ticks, besides input.
---@type table<string, function>
local ACTIONS = {
  reload = function(paths)
    session.reload(paths, true)
  end,
  restart_scene = session.restart_scene,
  restart_game = session.restart_game,
  console = function(lines)
    loop.console(lines[1])
  end,
}

---@param recorded? string
---@return boolean differs
local function tick(recorded)
  loop.tick()
  if recorded then
    digest()
  end
  local mark = native.finish_recorded_tick()
  loop.draw()
  return recorded ~= nil and mark ~= recorded
end

---@param path string
---@param options? table
---@return integer? tick
return function(path, options)
  check.type(path, "string", WHAT .. ": the path")
  options = check.options(options, OPTIONS, WHAT)
  check.integer(options.frames or 0, WHAT .. ": frames", 0, 1e9)
  local head, problem = driver.drive(WHAT, native.open_recording, path)
  if not head then
    check.fail("%s: %s", WHAT, problem)
  elseif (options.frames or 0) > head.ticks then
    check.fail("%s: frames is %d, and %s has only %d", WHAT, options.frames, path, head.ticks)
  end
  host.inject_sound_device(host.address, head.device)
  local start = { seed = head.seed, clock = head.clock, mods = options.mods, game = options.game or driver.main }
  if start.mods == nil then
    start.mods = head.mods
  end
  driver.launch(WHAT, start, true)

  local played, first = 0, nil
  while played ~= options.frames do
    local kind, details = native.next_recorded()
    if kind == "tick" then
      played = played + 1
      first = driver.drive(WHAT, tick, not first and details[1] or nil) and played or first
      local _ = options.each and options.each(played)
    elseif kind then
      driver.drive(WHAT, ACTIONS[kind], details)
    else
      break
    end
  end
  context.test_api.set_clock(host.clock(host.address))
  return first
end
