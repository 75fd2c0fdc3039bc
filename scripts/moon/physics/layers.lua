-- Collision layers: each name that a game uses gets a bit.

local check = require("moon.core.check")
local hooks = require("moon.core.hooks")
local values = require("moon.core.values")

local layers = {}

local MAX_LAYERS, rawlen = 32, rawget(_G, "rawlen")

---@type table<string, integer>, integer
local bits, count = {}, 0

table.insert(hooks.reset, function()
  bits, count = {}, 0
end)

---@param name any
---@param what string
---@return integer bit
function layers.one(name, what)
  if not bits[name] then
    check.name(name, what)
    if count == MAX_LAYERS then
      check.fail("%s: there can be at most %d collision layers, and '%s' is one more", what, MAX_LAYERS, name)
    end
    bits[name], count = bit.lshift(1, count), count + 1
  end
  return bits[name]
end

---The same, but a name that no collider has used takes up no bit.
---@param name any
---@param what string
---@return integer bit
function layers.known(name, what)
  if not bits[name] then
    check.name(name, what)
  end
  return bits[name] or 0
end

---@param list table
---@param index integer
---@param what string
---@param one fun(name: any, what: string): integer
---@return integer
local function union(list, index, what, one)
  return index == 0 and 0 or bit.bor(one(rawget(list, index), what), union(list, index - 1, what, one))
end

---@param names any A name, a list of names, or nil.
---@param what string
---@param default integer
---@param one? fun(name: any, what: string): integer Default `layers.one`.
---@return integer bits
function layers.some(names, what, default, one)
  one = one or layers.one
  if names == nil then
    return default
  elseif type(names) == "string" then
    return one(names, what)
  elseif not values.is_table(names) or rawlen(names) > MAX_LAYERS or rawlen(names) == 0 and next(names) ~= nil then
    check.wrong(what, "a layer's name or a list of them", names)
  end
  return union(names, rawlen(names), what, one)
end

return layers
