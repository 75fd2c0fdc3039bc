-- Running the files of a game and of its mods.

local check = require("moon.core.check")
local chunks = require("moon.core.chunks")
local code = require("moon.reload.code")
local context = require("moon.core.context")
local failed = require("moon.core.failed")
local guard = require("moon.core.guard")
local meter = require("moon.core.meter")
local native = require("moon.native")
local random = require("moon.guest.random")
local realm = require("moon.core.realm")
local snapshot = require("moon.reload.snapshot")
local stack = require("moon.core.stack")

local loader = {}

---Where scripts live: the game, whose home is the realm itself, or a mod.
---@class moonlet.Home
---@field id? string A mod's.
---@field folder string Empty, or ending in a slash.
---@field globals table
---@field loaded table
---@field ["package"] table
---@field string_meta table
---@field provided table<string, any> The globals that it began with.

---@class moonlet.Module
---@field path string
---@field mod string|false
---@field code moonlet.Code
---@field names string[] What it has been required as.
---@field value any
---@field loading boolean
---@field earlier moonlet.Code[] Of earlier runs, if a script has had it run again.
---@field pinned? boolean It loads only during play, so a reload compiles it and does not run it.
---@field pinned_text? string What it was when it did run.
---@field late? integer If it was first required during play: how many modules were before it.

local MAX_NESTING = 150
local MAX_RUNS = 1000

---The files whose top-level code is running, outermost first.
---@type string[]
local open = {}

---Set while a test requires something: what makes the globals of its modules, and where else they may lie.
---@type { globals: (fun(shared: table): table), path: string }|false
loader.for_test = false

---The running game's scripts, if a load is to use those of a home as they were and not as they are on disk.
---@param mod? string|false
---@return { sources: table<string, string>, paths: table<string, string>, mods: table }?
function loader.earlier(mod)
  local earlier = realm.current.earlier
  return earlier and (earlier.all or earlier.mods[mod or false]) and earlier or nil
end

---A file's text, as this load is to have it.
---@param path string
---@param mod? string|false
---@return string
local function read(path, mod)
  local earlier = loader.earlier(mod)
  local text, found = earlier and earlier.sources[path], nil
  if not (text or realm.current.rehearsal) then
    text, found = native.read_text(path)
  end
  if not text then
    check.fail("%s", found or path)
  end
  realm.current.sources[path] = text
  return text
end

---`moon.assets.text`. It goes as a script does, so saving the file reloads the game.
---@param path string
---@return string
function loader.text(path)
  check.type(path, "string", "moon.assets.text: the path")
  path = native.locate(path) or path
  return realm.current.sources[path] or read(path, context.mod)
end

---@param path string
---@param globals table
---@return function chunk
---@return string text
function loader.compile(path, globals)
  local text = read(path, stack.authors[globals])
  local chunk, problem = chunks.load(text, "@" .. path, globals)
  if not chunk then
    error(problem, 0)
  end
  return chunk, text
end

---Runs top-level code. What it declared is taken back if it fails.
---@param path string
---@param chunk function
---@param name? string
---@return any
function loader.run_chunk(path, chunk, name)
  local locked, file, tracker, starting = context.locked, context.file, context.tracker, context.starting
  local declared, stream = #realm.current.records, random.enter_file(path)
  context.locked, context.file, context.tracker, context.starting = "load", path, false, false
  open[#open + 1] = path
  local payer = context.mod
  meter.charge(stack.author_of(chunk))
  local ok, result = guard.try(chunk, name, path)
  meter.charge(payer)
  if ok and failed.load_fault then
    ok, result = false, guard.raise_again(failed.load_fault)
  elseif ok and locked ~= "load" then
    local valid, problem = guard.try(realm.validate)
    if not valid then
      ok, result = false, problem
    end
  end
  failed.load_fault, open[#open] = false, nil
  random.leave_file(stream)
  if not ok then
    realm.abandon(declared)
  end
  context.locked, context.file, context.tracker, context.starting = locked, file, tracker, starting
  if not ok then
    error(result, 0)
  end
  return result
end

---@param path string
---@param name string
---@param home moonlet.Home
---@return moonlet.Module
local function run_module(path, name, home)
  local current = realm.current
  if #open >= MAX_NESTING then
    check.fail("require: modules require one another more than %d deep", MAX_NESTING)
  end
  local for_test = loader.for_test --[[@as any]]
  local globals = for_test and for_test.globals(home.globals) or home.globals
  stack.authors[globals] = home.id or false
  local chunk, text = loader.compile(path, globals)
  local module = { path = path, mod = home.id or false, names = {}, loading = true, earlier = {} }
  module.code = code.describe(chunk, path, text, module.mod)
  local previous = current.modules[path]
  if previous then
    module.earlier = { previous.code, unpack(previous.earlier, 1, math.min(#previous.earlier, MAX_RUNS)) }
  end
  current.modules[path] = module
  local ok, value = guard.try(loader.run_chunk, path, chunk, name)
  module.loading = false
  if not ok then
    current.modules[path] = nil
    rawset(home.loaded, name, nil)
    error(value, 0)
  end
  module.value = value == nil and (rawget(home.loaded, name) or true) or value
  return module
end

---@param path string
---@param name string
---@param home moonlet.Home
---@return any
function loader.load_module(path, name, home)
  local current = realm.current
  ---@type moonlet.Module?
  local module = current.modules[path]
  if module and module.loading then
    check.fail("require: modules require each other in a loop: %s -> %s", table.concat(open, " -> "), path)
  end
  -- A script that clears a name from `package.loaded` wants the file run again.
  for _, known in ipairs(module and module.names or {}) do
    module = known ~= name and module or nil
  end
  module = module and not module.pinned and module or nil
  if not module and context.locked == "load" then
    module = run_module(path, name, home)
  elseif not module then
    local before = snapshot.before_late_load(current)
    module = run_module(path, name, home)
    current.late_loads = (current.late_loads or 0) + 1
    module.late = current.late_loads
    rawset(home.loaded, name, module.value)
    realm.settle()
    snapshot.after_late_load(current, before)
  end
  table.insert(module.names, name)
  rawset(home.loaded, name, module.value)
  return module.value
end

---Keeps a module whose top-level code cannot run before play. Its functions are still swapped for the file's new ones.
---@param old moonlet.Module
---@param home moonlet.Home
function loader.pin(old, home)
  local chunk, text = loader.compile(old.path, home.globals)
  local module = { path = old.path, mod = old.mod, names = old.names, earlier = {} }
  module.code = code.describe(chunk, old.path, text, old.mod)
  module.loading, module.late, module.pinned, module.pinned_text =
    false, old.late, true, old.pinned_text or old.code.file.text
  realm.current.modules[old.path] = module
end

return loader
