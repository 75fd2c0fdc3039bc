-- The globals of a test file, and of the modules that it requires: the game's, and over them the words of tests.
--
-- The game's own scripts never see those words, so a game behaves under test as it does in play.

local asserts = require("moon.test.assert.assert")
local chunks = require("moon.core.chunks")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
local match = require("moon.test.assert.match")
local native = require("moon.native")
local realm = require("moon.core.realm")
local say = require("moon.test.assert.say")
local scope = require("moon.test.scope")
local session = require("moon.session")
local spies = require("moon.test.assert.spies")
local values = require("moon.core.values")

local environment = {}

local globals = session.globals

---`describe`, `it` and the like are added by blocks.lua. It is also what `require("busted")` gives.
---@type table<string, any>
environment.words =
  { assert = asserts.for_tests, spy = spies.spy, stub = spies.stub, mock = spies.mock, match = match.api }

local BUILT_IN = {
  busted = environment.words,
  ["busted.runner"] = function() end,
  luassert = asserts.for_tests,
  ["luassert.assert"] = asserts.for_tests,
  ["luassert.match"] = match.api,
  ["luassert.mock"] = spies.mock,
  ["luassert.spy"] = spies.spy,
  ["luassert.stub"] = spies.stub,
  ["luassert.util"] = require("moon.test.assert.util"),
  -- A suite requires it to have its coverage measured, and uses nothing of it.
  luacov = {},
}

---Where else a test looks for modules, in the form of `package.path`.
environment.path = ""

---The globals that the test file and its helpers had made, before a game started with fresh ones.
---@type table?
local earlier = nil

---@param shared table
---@return table
local function module_globals(shared)
  local own = { assert = asserts.for_modules, require = environment.require }
  chunks.test_globals[own] = true
  return setmetatable(own, {
    __newindex = shared,
    __index = function(_, key)
      local value = rawget(shared, key)
      if value == nil then
        value = environment.words[key] or earlier and earlier[key]
      end
      if value == nil then
        value = shared[key]
      end
      return value
    end,
  })
end

---@param name string
---@return boolean
local function is_on_path(name)
  for template in environment.path:gmatch("[^;]+") do
    if native.locate((template:gsub("%?", name))) then
      return true
    end
  end
  return false
end

---@param name string
---@return any
function environment.require(name)
  local current = realm.current
  local loaded = type(name) == "string" and rawget(current.loaded, name)
  if loaded or BUILT_IN[name] then
    return loaded or BUILT_IN[name]
  elseif name == "say" and not is_on_path(name) then
    return say
  end
  local outer = loader.for_test
  loader.for_test = { globals = module_globals, path = environment.path }
  local ok, result = guard.try(globals.require or current.provided.require, name)
  loader.for_test = outer
  if not ok then
    error(result, 0)
  end
  return result
end

local file_meta = {}

---A global that a block or a test sets ends with it.
function file_meta.__newindex(_, key, value)
  if not scope.current.globals[key] then
    local before = rawget(globals, key)
    scope.current.globals[key] = true
    scope.defer(function()
      rawset(globals, key, before)
    end)
  end
  globals[key] = value
end

---@param _ table
---@param key any
---@return any
local function with_earlier(_, key)
  if rawget(globals, key) == nil and earlier and earlier[key] ~= nil then
    return earlier[key]
  end
  return globals[key]
end

---@param added? table Globals that tests go on seeing where the game has none of that name.
function environment.fall_back_on(added)
  earlier, file_meta.__index = added, added and with_earlier or globals
end

---@return table globals
function environment.for_file()
  local own = values.shallow_copy(environment.words)
  own.require, chunks.test_globals[own] = environment.require, true
  return setmetatable(own, file_meta)
end

return environment
