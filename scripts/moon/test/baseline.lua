-- The state that each test of a file begins in: an empty world, with what the file's own top-level code declared.

local context = require("moon.core.context")
local game = require("moon.game")
local heap = require("moon.native").heap
local loop = require("moon.loop")
local realm = require("moon.core.realm")
local session = require("moon.session")
local stage = require("moon.stage")
local values = require("moon.core.values")

local baseline = {}

---Engine tables and globals, each with the entries that it had.
---@type table<table, table>
local saved = {}
---@type moonlet.Realm
local original
---What the test file holds of each module that it required, by path.
local held = {}

---@param target any
local function remember(target)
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

---Call when the test file has loaded, before anything that it declared takes effect.
function baseline.capture()
  original = realm.current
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

function baseline.restore()
  session.clear(1)
  debug.setmetatable(session.globals, nil)
  for target, entries in pairs(saved) do
    values.assign(target, entries)
  end
  for _, record in ipairs(original.records) do
    if not record.key then
      debug.setmetatable(record.handle, record)
      record.value = values.copy(record.value)
    end
  end
  stage.enter(original)
  realm.settle()
  game.apply()
  loop.running, context.busy = true, true
  realm.begin()
  context.busy = false
end

---After a game has loaded: what the test file took from a module is now that of the game's copy of the module, so that
---`local model = require("model")` at the top of a test file sees the running game.
function baseline.follow_game()
  local replacements = {}
  local function replace(old, new)
    local movable = values.is_table(old) and values.is_table(new) or type(old) == "function" and type(new) == "function"
    if movable and not rawequal(old, new) and not saved[old] then
      replacements[old] = new
    end
  end
  for path, old in pairs(held) do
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
    jit.flush()
  end
end

---@return table<string, any> globals Those that the test has set itself.
function baseline.own_globals()
  local own = {}
  for key, value in next, session.globals do
    if not rawequal(saved[session.globals][key], value) then
      own[key] = value
    end
  end
  return own
end

return baseline
