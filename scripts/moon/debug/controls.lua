-- The overlay's switches, which the host shares (`Controls` in engine/debug/controls.rs), and the `debug` option.

local check = require("moon.core.check")
local context = require("moon.core.context")
local ffi = require("ffi")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local input = require("moon.input")
local native = require("moon.native")
local realm = require("moon.core.realm")

local controls = {}

local H = host.address
local Shared = ffi.typeof([[struct {
  double scale, covered, caret[3];
  int32_t keys[4], steps;
  bool open, paused, typing, picking;
}]])
assert(ffi.sizeof(Shared) == native.CONTROLS_BYTES, "the host must agree on the controls' size")

---@type any
local state = ffi.cast(ffi.typeof("$ *", Shared), native.controls)
controls.state = state

---False in a packed game.
---@type boolean
controls.available = native.development()

---The flags that have been set, by full name, such as "physics.colliders".
---@type table<string, boolean>
controls.flags = {}

---What forgets the overlay's own state. That outlasts a restart and a seek, so they run only between tests.
---@type fun()[]
controls.on_forget = {}

local KEYS = { "toggle_key", "pause_key", "step_key", "console_key" }
local DEFAULTS = {
  open = false,
  paused = false,
  toggle_key = "backquote",
  pause_key = "comma",
  step_key = "period",
  console_key = "slash",
  max_shapes = 1024,
  max_lines = 32,
  samples = 120,
}
local RANGES = { max_shapes = { 0, 100000 }, max_lines = { 0, 1000 }, samples = { 1, 10000 } }
---@type table<string, any>
local OPTIONS = { flags = "table" }
for key, default in pairs(DEFAULTS) do
  OPTIONS[key] = type(default) == "string" and "string or boolean" or type(default)
end

---@param name any
---@param what string
---@return string contributor
---@return string flag
function controls.split_flag(name, what)
  local contributor, flag = (type(name) == "string" and #name <= 401 and name or ""):match("^(.+)%.([^.]+)$")
  if not contributor then
    check.wrong(what, "a contributor's name, a dot and a flag's, such as \"physics.colliders\"", name)
  end
  ---@cast contributor -?
  ---@cast flag -?
  return contributor, flag
end

game.add_option("debug", "table", function(given)
  given = check.options(given, OPTIONS, "moon.game: debug")
  ---@type table<string, any>
  local settings, bound = { flags = {} }, {}
  for key, default in pairs(DEFAULTS) do
    settings[key] = given[key] == nil and default or given[key] or false
  end
  for key, range in pairs(RANGES) do
    check.integer(settings[key], "moon.game: debug." .. key, range[1], range[2])
  end
  for _, option in ipairs(KEYS) do
    local key, what = settings[option], "moon.game: debug." .. option
    if key and input.key_index(key, what) and key:find("^mouse_") then
      check.wrong(what, "a key of the keyboard, or false", key)
    elseif bound[key] then
      check.fail("%s and debug.%s are both '%s'; give one another key, or false", what, bound[key], key)
    end
    bound[key or option] = option
  end
  for name, on in next, given.flags or {} do
    controls.split_flag(name, "moon.game: each key of debug.flags")
    check.type(on, "boolean", ("moon.game: debug.flags[%q]"):format(name))
    settings.flags[name] = on
  end
  return settings
end)

---@return table
function controls.settings()
  return game.config().debug
end

---Whether a script's wish to work a switch counts. One that is run again by a seek has had its say.
---@return boolean
function controls.listening()
  return controls.available and not realm.current.rehearsal and not host.is_seeking(H)
end

---@param open boolean
function controls.set_open(open)
  state.open, state.typing = open, state.typing and open
end

---@param ticks integer
function controls.step(ticks)
  state.steps, state.paused = math.min(state.steps + ticks, 1e6), true
end

---The settings as they last took effect. One acts again only when it is edited, so it does not undo what the keys did.
local applied = controls.settings()

---@param settings table
local function bind_keys(settings)
  for index, option in ipairs(KEYS) do
    state.keys[index - 1] = settings[option] and input.key_index(settings[option], "") or -1
  end
end
bind_keys(applied)

table.insert(hooks.configure, function(config)
  local settings = config.debug
  bind_keys(settings)
  if not (controls.listening() and game.declared()) then
    return
  end
  if settings.open ~= applied.open then
    controls.set_open(settings.open)
  end
  if settings.paused ~= applied.paused then
    state.paused = settings.paused
  end
  for _, flags in ipairs({ applied.flags, settings.flags }) do
    for name in pairs(flags) do
      if settings.flags[name] ~= applied.flags[name] then
        controls.flags[name] = settings.flags[name]
      end
    end
  end
  applied = settings
end)

table.insert(hooks.reset, function()
  if context.testing and not host.is_seeking(H) then
    state.open, state.paused, state.typing, state.steps = false, false, false, 0
    controls.flags, applied = {}, controls.settings()
    host.reset_router(H)
    host.hide_overlay(H)
    hooks.run(controls.on_forget)
  end
end)

return controls
