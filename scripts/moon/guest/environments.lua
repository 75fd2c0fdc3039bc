-- The functions that lead to a table of globals. The game and each mod have their own, and never get another's table.

local check = require("moon.core.check")
local modules = require("moon.guest.modules")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local environments = {}

---They last as long as the VM, so that a reload sees no change in them.
---@type table<string|false, table<string, function>>
local made = {}

---@param mod string|false
---@return table<string, function>
local function make(mod)
  local functions = {}

  local function home()
    return not mod and realm.current or realm.current.mods[mod] or check.fail("mod '%s' is not running", mod)
  end

  ---Functions in an environment count as written by whoever used it first.
  local function claim(globals, what)
    check.type(globals, "table", what .. ": the environment")
    if stack.authors[globals] == nil then
      stack.authors[globals] = mod
    elseif stack.authors[globals] ~= mod then
      check.fail("%s: that table is the environment of another's scripts", what)
    end
    return globals
  end

  ---The function that a stack level or a function stands for, if it is one of this home's.
  local function own_function(target, what)
    if type(target) ~= "function" then
      check.integer(target, what .. ": the function or level", 0, 1e6)
      local info = target > 0 and debug.getinfo(target + 2, "f")
      target = info and info.func
    end
    return target and stack.is_guest(target) and stack.author_of(target) == mod and target or nil
  end

  function functions.require(name)
    return (modules.require(name, home()))
  end

  function functions.getmetatable(value)
    if type(value) == "string" then
      return home().string_meta
    end
    return getmetatable(value)
  end

  -- The mode is always text.
  function functions.load(chunk, name, _, globals)
    if type(chunk) ~= "function" then
      check.type(chunk, "string", "load: the chunk")
    end
    return load(chunk, name, "t", globals == nil and home().globals or claim(globals, "load"))
  end
  functions.loadstring = functions.load

  function functions.getfenv(target)
    local fn = own_function(target or 1, "getfenv")
    return fn and debug.getfenv(fn) or home().globals
  end

  function functions.setfenv(target, globals)
    check.type(globals, "table", "setfenv: the environment")
    local fn = own_function(target, "setfenv") or check.fail("setfenv works only on a script's own functions")
    return (debug.setfenv(fn, claim(globals, "setfenv")))
  end

  return functions
end

---@param mod string|false
---@return table<string, function> globals
function environments.functions(mod)
  made[mod] = made[mod] or make(mod)
  return made[mod]
end

return environments
