-- The globals that scripts get. Each load has its own copy of every library table, so a script may change them freely.

local check = require("moon.core.check")
local environments = require("moon.guest.environments")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local native = require("moon.native")
local random = require("moon.guest.random")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")
local threads = require("moon.guest.threads")
local time = require("moon.time.time")
local utf8 = require("moon.guest.utf8")
local values = require("moon.core.values")

local sandbox = {}

local base = {}
for name in
  ([[_VERSION assert error ipairs next pairs pcall rawequal rawget rawlen select setmetatable tonumber tostring type
  unpack]]):gmatch("%S+")
do
  base[name] = _G[name]
end

---@param home moonlet.Home
---@param key any
---@return any
local function string_method(home, key)
  local own = home.string_meta and rawget(home.string_meta, "__index")
  return type(own) == "table" and rawget(own, key) or nil
end

-- Strings share one metatable. Methods come from the real library first, and then from what the script added to its
-- own.
rawset(string, "dump", nil)
setmetatable(string, {
  __index = function(_, key)
    local mods = realm.current.mods
    for index = 1, #mods do
      local method = string_method(mods[index], key)
      if method and stack.author() == mods[index].id then
        return method
      end
    end
    return (string_method(realm.current, key))
  end,
})

---@param target table
---@param key any
---@param value any
---@return table
function base.rawset(target, key, value)
  if not values.is_table(target) then
    check.wrong("rawset: the first argument", "a table of the script's own", target)
  end
  return rawset(target, key, value)
end

---@param ... any
function base.print(...)
  local words = { ... }
  for index = 1, select("#", ...) do
    words[index] = tostring(words[index])
    check.type(words[index], "string", "print: the result of __tostring")
  end
  if not (realm.current.rehearsal or realm.current.muted) then
    native.print(table.concat(words, "\t"))
  end
end

-- A script that is being stopped does not get to run its handler.
---@param fn function
---@param handler function
---@param ... any
---@return any ...
function base.xpcall(fn, handler, ...)
  check.type(handler, "function", "xpcall: the handler")
  return xpcall(fn, function(err)
    if guard.stopping() then
      return err
    end
    return handler(err)
  end, ...)
end

---The engine tunes the collector, so the options that would are accepted and do nothing.
---@param option? string
---@return any
function base.collectgarbage(option)
  if option == nil or option == "collect" or option == "count" or option == "step" then
    return collectgarbage(option)
  end
  return option == "isrunning" or 0
end

local guest_math = values.shallow_copy(math)
guest_math.random, guest_math.randomseed = random.random, random.randomseed

---Calls a library function so that its error has the script's line, and not this file's.
---@param fn function
---@param ... any
---@return any
local function library_call(fn, ...)
  local ok, result = pcall(fn, ...)
  if not ok then
    check.fail("%s", result)
  end
  return result
end

local guest_os = { clock = time.seconds, difftime = os.difftime }

---@param date? table
---@return integer?
function guest_os.time(date)
  if date == nil then
    return math.floor(time.wall_clock())
  end
  return library_call(os.time, date)
end

---@param format? string
---@param seconds? number
---@return any
function guest_os.date(format, seconds)
  return library_call(os.date, format or "%c", seconds or math.floor(time.wall_clock()))
end

local guest_debug = {}

---@param ... any An optional thread, a message and a level.
---@return any
function guest_debug.traceback(...)
  local thread = type((...)) == "thread" and ... or nil
  local message, level = select(thread and 2 or 1, ...)
  if message ~= nil and type(message) ~= "string" and type(message) ~= "number" then
    return message
  end
  local lines, frames = { (message and message .. "\n" or "") .. "stack traceback:" }, stack.frames(thread, 30)
  for index = math.max(tonumber(level) or 1, 1), #frames do
    local frame = frames[math.floor(index)]
    lines[#lines + 1] = ("\t%s: in %s"):format(frame.place, frame.name and "function '" .. frame.name .. "'" or "?")
  end
  return table.concat(lines, "\n")
end

---@param ... any An optional thread, a function or level, and what to tell.
---@return table?
function guest_debug.getinfo(...)
  local thread = type((...)) == "thread" and ... or coroutine.running()
  local target, what = select(type((...)) == "thread" and 2 or 1, ...)
  if type(target) ~= "function" then
    check.integer(target, "debug.getinfo: the function or level", 0, 1e6)
    target = target + (thread == coroutine.running() and 1 or 0)
  end
  local info = debug.getinfo(thread --[[@as thread]], target, (tostring(what or "Slnu"):gsub("[^Slnu]", "")))
  return info
end

local LIBRARIES = {
  string = string,
  table = table,
  math = guest_math,
  bit = bit,
  coroutine = threads.library,
  utf8 = utf8,
  os = guest_os,
  debug = guest_debug,
}

---@param area table
---@return table
local function copy_api(area)
  local copy = {}
  for key, value in pairs(area) do
    copy[key] = values.is_table(value) and copy_api(value) or value
  end
  local meta = getmetatable(area)
  return setmetatable(copy, meta and values.shallow_copy(meta))
end

---@param home table Gets the fields of a moonlet.Home.
---@param api table The `moon` table to copy.
---@param mod string|false
local function furnish(home, api, mod)
  local globals = home.globals
  debug.setmetatable(globals, nil)
  values.assign(globals, base)
  for name, fn in pairs(environments.functions(mod)) do
    globals[name] = fn
  end
  local loaded = { _G = globals, moon = copy_api(api) }
  for name, library in pairs(LIBRARIES) do
    loaded[name] = values.shallow_copy(library)
  end
  loaded.package = { loaded = loaded, preload = {}, path = "?.lua;?/init.lua", config = "/\n;\n?\n!\n-\n" }
  for name, library in pairs(loaded) do
    globals[name] = library
  end
  home.package, home.loaded, home.string_meta = loaded.package, loaded, { __index = loaded.string }
  home.provided, stack.authors[globals] = values.shallow_copy(globals), mod
end

---Makes a realm with nothing declared.
---@param api table The `moon` table to copy.
---@param globals table Emptied and filled.
---@return moonlet.Realm
function sandbox.realm(api, globals)
  local fresh = realm.new(globals)
  furnish(fresh, api, false)
  fresh.sources, fresh.folder = {}, ""
  return fresh
end

-- These two write past a handle's metatable, and all scripts share the handles.
local MOD_TABLE = {}

---@param list any
---@param ... any
function MOD_TABLE.insert(list, ...)
  if handle.record(list) then
    check.wrong("table.insert: the list", "a table of the script's own", list)
  end
  return table.insert(list, ...)
end

---@param source any
---@param first integer
---@param last integer
---@param position integer
---@param target? any
---@return table
function MOD_TABLE.move(source, first, last, position, target)
  if handle.record(target or source) then
    check.wrong("table.move: the target", "a table of the script's own", target or source)
  end
  return table.move(source, first, last, position, target)
end

---Gives a mod globals and libraries of its own.
---@param mod moonlet.Mod
---@param api table Its `moon` table, to copy.
function sandbox.furnish_mod(mod, api)
  mod.globals = {}
  furnish(mod, api, mod.id)
  mod.loaded.table.insert, mod.loaded.table.move = MOD_TABLE.insert, MOD_TABLE.move
end

return sandbox
