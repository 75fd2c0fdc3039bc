-- A realm is everything that one run of a game's scripts declared.
--
-- A reload runs the scripts into a fresh realm, which touches nothing live, and then folds that into the running one.
-- A declaration is a record (see handle.lua). Its class may define:
--
--   activate(record)         It takes effect, once its file has loaded.
--   begin(record)            It starts to run, once the game has started.
--   adopt(old, new, same)    A reload declared it again. The old record lives on and takes what it needs from the new.
--   retire(old)              A reload no longer declares it. Without this it lies dormant, so undoing an edit loses
--                            nothing.
--   given                    The record's fields that hold a script's values. A reload merges and then copies them.
--
-- Named declarations are matched by name. The others, *attachments* such as listeners and timers, by their `key`.
-- A mod's names begin with its id and a colon, so that they never clash.

local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local stack = require("moon.core.stack")

local realm = {}

---@class moonlet.Realm: moonlet.Home
---@field named table<string, table<string, any>> Records by kind and name.
---@field records any[] All of them, in the order of declaration.
---@field settled integer How many of those are active.
---@field begun integer How many have been begun.
---@field shadowed table<table, table|false> For each handle declared but not yet settled, the record that it had.
---@field globals table
---@field modules table<string, moonlet.Module> By path.
---@field threads table<any, function> The body of each coroutine made while loading.
---@field mods any Each moonlet.Mod that has loaded, in that order and by id.
---@field [string] any

---One handle for each kind and name, for the life of the VM: a handle that a script keeps follows every reload.
---@type table<string, table<string, table>>
local handles = {}

---Checks on a whole realm, which raise an error to refuse it.
---@type fun(realm: moonlet.Realm)[]
realm.validators = {}

---@param globals table
---@return moonlet.Realm
function realm.new(globals)
  local named = setmetatable({}, {
    __index = function(kinds, kind)
      kinds[kind] = {}
      return kinds[kind]
    end,
  })
  return {
    named = named,
    records = {},
    settled = 0,
    begun = 0,
    shadowed = {},
    globals = globals,
    modules = {},
    threads = {},
    mods = {},
  } --[[@as any]]
end

realm.current = realm.new({})

function realm.validate()
  for _, validate in ipairs(realm.validators) do
    validate(realm.current)
  end
end

---Makes everything declared so far take effect.
function realm.settle()
  local current = realm.current
  current.shadowed = {}
  while current.settled < #current.records do
    current.settled = current.settled + 1
    local record = current.records[current.settled]
    if record.class.activate and not record.dead then
      record.class.activate(record)
    end
  end
end

---Starts the effects and processes that top-level code has declared since the last call.
function realm.begin()
  local current = realm.current
  while current.begun < current.settled do
    current.begun = current.begun + 1
    local record = current.records[current.begun]
    if record.class.begin and not record.dead and not record.begun then
      record.begun = true
      record.class.begin(record)
    end
  end
end

---Takes back every declaration after the first `count`.
---@param count integer
function realm.abandon(count)
  local current = realm.current
  for index = #current.records, count + 1, -1 do
    local record = table.remove(current.records, index)
    if record.key then
      record.class.retire(record)
    else
      current.named[record.class.kind][record.name] = nil
      debug.setmetatable(record.handle, current.shadowed[record.handle] or record)
    end
  end
end

---@param class moonlet.Class
---@param old table
---@param new table
---@param same fun(old: any, new: any): boolean
function realm.adopt(class, old, new, same)
  if class.adopt then
    class.adopt(old, new, same)
  end
  for _, field in ipairs(class.given or {}) do
    old[field] = new[field]
  end
  old.place, old.dynamic, old.dormant = new.place, new.dynamic, false
end

---Declares something by name. Done during play, it lasts until the game restarts, and doing so again updates it.
---@param class moonlet.Class
---@param name string
---@param record table
---@return table handle
function realm.declare(class, name, record)
  check.not_drawing("declaring a " .. class.kind)
  local current, kind = realm.current, class.kind
  local earlier = current.named[kind][name]
  record.name, record.place, record.dynamic = name, stack.caller(), not context.locked
  record.mod = stack.author()
  if earlier and earlier.dynamic and record.dynamic then
    record.class = class
    realm.adopt(class, earlier, record, rawequal)
    return earlier.handle
  elseif earlier and not earlier.dormant then
    check.fail("%s '%s' is already declared, at %s", kind, name, earlier.place or "the engine's level")
  end

  handles[kind] = handles[kind] or {}
  local existing = handles[kind][name] or {}
  handles[kind][name] = existing
  current.shadowed[existing] = debug.getmetatable(existing) or false
  class.new(record, existing)
  current.named[kind][name] = record
  current.records[#current.records + 1] = record
  if record.dynamic then
    local ok, problem = pcall(realm.validate)
    if not ok then
      realm.abandon(#current.records - 1)
      error(problem, 0)
    end
    realm.settle()
  end
  return existing
end

---Declares something without a name, from a file's top-level code.
---@param record table
---@param key string What a reload's record must share with this one to take its place.
function realm.attach(record, key)
  record.key = ("%s\0%s\0%s"):format(context.file, record.class.kind, key)
  record.file_level, record.mod = true, stack.author()
  table.insert(realm.current.records, record)
end

---@param kind string
---@param name any
---@return any record
local function exactly(kind, name)
  local record = realm.current.named[kind][name]
  return record and not record.dormant and record or nil
end

---@param kind string
---@param name string
---@param asker string|false
---@return any record That of the asking mod, of one that it depends on, or of the last to declare the name.
local function among_mods(kind, name, asker)
  local mods = realm.current.mods
  for _, id in ipairs(mods[asker] and mods[asker].circle or {}) do
    local record = mods[id] and exactly(kind, mods[id].names[name])
    if record then
      return record
    end
  end
  for index = #mods, 1, -1 do
    local record = exactly(kind, mods[index].names[name])
    if record then
      return record
    end
  end
  return name:sub(1, 5) == "game:" and exactly(kind, name:sub(6)) or nil
end

---Finds a declaration by its full name, or a mod's by the name that the mod gave it.
---@param kind string
---@param name any
---@return any record
function realm.find(kind, name)
  local record = realm.current.named[kind][name]
  if record and not record.dormant then
    return record
  end
  return context.modded and type(name) == "string" and among_mods(kind, name, context.mod) or nil
end

---Finds what a script means by a name: a mod means its own declaration before the game's.
---@param kind string
---@param name string
---@param asker string|false
---@return any record
function realm.resolve(kind, name, asker)
  local mod = realm.current.mods[asker]
  return mod and exactly(kind, mod.names[name]) or exactly(kind, name) or among_mods(kind, name, asker)
end

---@return string[] ids Of the running mods, in load order.
function realm.mod_ids()
  local ids = {}
  for index, mod in ipairs(realm.current.mods) do
    ids[index] = mod.id
  end
  return ids
end

---@param name any
---@return string? mod The running mod whose name it is.
---@return any name As that mod gave it.
function realm.split(name)
  local id, given = (type(name) == "string" and name or ""):match("^([^:]+):(.+)")
  if realm.current.mods[id or false] then
    return id, given
  end
  return nil, name
end

---@param kind string
---@return table<string, any> records
function realm.all(kind)
  local records = {}
  for name in pairs(realm.current.named[kind]) do
    records[name] = exactly(kind, name)
  end
  return records
end

---The table in which scripts look declarations up, such as `moon.signals`.
---@param kind string
---@return table
function realm.view(kind)
  return handle.view(("moon.%ss"):format(kind), function(name)
    local record = realm.find(kind, name)
    return record and record.handle
  end, function()
    return check.names(realm.all(kind))
  end)
end

return realm
