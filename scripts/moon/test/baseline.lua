-- The state that each test begins in: an empty world, with what the file, its blocks and their `setup` declared.

local chunks = require("moon.core.chunks")
local context = require("moon.core.context")
local game = require("moon.game")
local heap = require("moon.native").heap
local loop = require("moon.loop")
local realm = require("moon.core.realm")
local session = require("moon.session")
local stage = require("moon.stage")
local values = require("moon.core.values")

local baseline = {}

---@class moonlet.Baseline
---@field saved table<table, table> Engine tables, globals and libraries, each with the entries that it had.
---@field held table<string, any> What the test file holds of each module that it required, by path.
---@field globals_meta? table
---@field declared integer How many declarations there were.

---@type moonlet.Baseline
baseline.current = { saved = {}, held = {}, declared = 0 }

---@type moonlet.Realm
local original
---The tables that every script is given, such as `math` and `moon.draw`.
---@type table[]
local libraries = {}
---The globals before the test file ran.
local pristine = {}

---Calls `visit` for each library among the globals, with the keys that lead to it.
---@param visit fun(library: table, path: string[])
function baseline.each_library(visit)
  local function enter(library, path)
    visit(library, path)
    for key, value in next, path[1] == "moon" and #path < 3 and library or {} do
      if values.is_table(value) then
        enter(value, { path[1], path[2] or key, path[2] and key })
      end
    end
  end
  for name in ("moon string table math bit coroutine utf8 os debug"):gmatch("%S+") do
    if values.is_table(rawget(session.globals, name)) then
      enter(session.globals[name], { name })
    end
  end
end

---Call before the test file runs.
function baseline.begin()
  original, pristine = realm.current, values.shallow_copy(session.globals)
  libraries = { original.package, original.package.preload, original.string_meta }
  baseline.each_library(function(library)
    libraries[#libraries + 1] = library
  end)
end

---@param target any
local function remember(target)
  local saved = baseline.current.saved
  if type(target) == "table" and not saved[target] then
    saved[target] = values.shallow_copy(target)
  end
end

---@param record table
local function remember_record(record)
  remember(record)
  for _, field in ipairs({ "listeners", "watchers", "by_entity", "links" }) do
    remember(record[field])
  end
  for _, link in pairs(record.links or {}) do
    remember(link)
  end
  for _, step in ipairs(record.steps or {}) do
    remember_record(step)
  end
end

---Call when code that declares has run, before anything that it declared takes effect.
function baseline.capture()
  local held, meta = {}, debug.getmetatable(session.globals)
  baseline.current = { saved = {}, held = held, globals_meta = meta, declared = #original.records }
  for _, library in ipairs(libraries) do
    remember(library)
  end
  for _, target in ipairs({ original, original.records, original.modules, original.globals, original.loaded }) do
    remember(target)
  end
  remember(original.named)
  for _, records in pairs(original.named) do
    remember(records)
  end
  for _, record in ipairs(original.records) do
    remember_record(record)
  end
  for path, module in pairs(original.modules) do
    remember(module.names)
    held[path] = module.value
  end
end

---Goes back to the baseline, where more can be declared.
function baseline.rewind()
  session.clear(1)
  debug.setmetatable(session.globals, baseline.current.globals_meta)
  for target, entries in pairs(baseline.current.saved) do
    values.assign(target, entries)
  end
  for _, record in ipairs(original.records) do
    if not record.key then
      debug.setmetatable(record.handle, record)
      record.value = values.copy(record.value)
    end
  end
  stage.enter(original)
end

---Goes back to the baseline, and makes its declarations take effect.
function baseline.restore()
  baseline.rewind()
  realm.settle()
  game.apply()
  loop.running, context.busy = true, true
  realm.begin()
  context.busy = false
end

---After a game has loaded: what the test file took from a module is now that of the game's copy of the module, so that
---`local model = require("model")` at the top of a test file sees the running game.
function baseline.follow_game()
  local replacements, saved = {}, baseline.current.saved
  local function replace(old, new)
    local movable = values.is_table(old) and values.is_table(new) or type(old) == "function" and type(new) == "function"
    if movable and not rawequal(old, new) and not saved[old] then
      replacements[old] = new
    end
  end
  for path, old in pairs(baseline.current.held) do
    local module = realm.current.modules[path]
    replace(old, module and module.value)
    for key, field in next, replacements[old] and values.is_table(old) and old or {} do
      replace(field, rawget(module.value, key))
    end
  end
  for _, new in pairs(replacements) do
    replacements[new] = nil
  end
  if next(replacements) then
    heap.replace(replacements)
    chunks.interpret_tests()
  end
end

---@return table<string, any> globals Those that the test has set itself.
function baseline.own_globals()
  local own = {}
  for key, value in next, session.globals do
    if not rawequal(baseline.current.saved[session.globals][key], value) then
      own[key] = value
    end
  end
  return own
end

---@return table<any, any>? globals Those of the baseline that no script is given, if there are any.
function baseline.added_globals()
  local added = {}
  for key, value in next, baseline.current.saved[session.globals] do
    if pristine[key] == nil then
      added[key] = value
    end
  end
  return next(added) ~= nil and added or nil
end

return baseline
