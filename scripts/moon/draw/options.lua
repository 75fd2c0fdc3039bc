-- `check.options` without a loop, for calls that a script makes thousands of times in a loop of its own.

local check = require("moon.core.check")

local NO_OPTIONS = {}

local HEAD = [[
local check, kinds, what, allowed, NO_OPTIONS, next, type, getmeta = ...
return function(options)
  if options == nil then return NO_OPTIONS end
  if type(options) ~= "table" or getmeta(options) then return check.options(options, kinds, what) end
  local key, value = next(options)
]]
local STEP = [[
  if key == nil then return options end
  if not (allowed[key] and allowed[key][type(value)]) then check.options(options, kinds, what) end
  key, value = next(options, key)
]]

---@param kinds table<string, string> As for `check.options`.
---@param what string
---@return fun(options: any): table
return function(kinds, what)
  local allowed = {}
  for key, kind in pairs(kinds) do
    allowed[key] = {}
    for word in kind:gmatch("%a+") do
      allowed[key][word] = true
    end
  end
  local source = HEAD .. STEP:rep(#check.names(kinds) + 1) .. "end"
  local make = assert(load(source, "=[moon.generated]"))
  return make(check, kinds, what, allowed, NO_OPTIONS, next, type, debug.getmetatable)
end
