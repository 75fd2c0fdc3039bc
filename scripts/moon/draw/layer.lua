-- `moon.layer`: named layers.

local check = require("moon.core.check")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local native = require("moon.native")
local realm = require("moon.core.realm")

local layer = {}

local Layer = handle.class("layer")

local H, numbered_layer = host.address, host.numbered_layer
local OPTIONS = { order = "number", space = "string", y_sort = "boolean", parallax = "number or table" }
---@type table
local PARALLAX = { "number", "number", x = "number", y = "number" }
local DEFAULT_ORDERS = { world = 0, screen = 1000 }
local MAX_NAMES = 4096

---The word for the screen, over everything.
---@type integer
layer.TOP = native.TOP_LAYER

---The host's index for each name, for the life of the VM: rows hold it across reloads.
local indexes, named, serial = {}, 0, 0

---@param given any
---@param what string
---@return number x
---@return number y
local function read_parallax(given, what)
  local x, y = given or 1, given or 1
  if type(given) == "table" then
    check.options(given, PARALLAX, what)
    x, y = given[1] or given.x or 1, given[2] or given.y or 1
  end
  check.number(x, what, -1000, 1000)
  check.number(y, what, -1000, 1000)
  return x, y
end

---@param name string
---@param options? table
---@return table layer
function layer.declare(name, options)
  check.name(name, "moon.layer: the name")
  local what = ("layer '%s'"):format(name)
  options = check.options(options, OPTIONS, what)
  local space = options.space or "world"
  check.choice(space, DEFAULT_ORDERS, what .. ": space")
  check.number(options.order or 0, what .. ": order")
  if space == "screen" and options.parallax then
    check.fail("%s is in screen space, which the camera does not move, so it cannot have a parallax", what)
  elseif not indexes[name] then
    if named == MAX_NAMES then
      check.fail("moon.layer: there can be at most %d named layers", MAX_NAMES)
    end
    named = named + 1
    indexes[name] = named
  end
  serial = serial + 1
  local settings = { order = options.order or DEFAULT_ORDERS[space], space = space, y_sort = options.y_sort or false }
  settings.serial, settings.x, settings.y = serial, read_parallax(options.parallax, what .. ": parallax")
  return (realm.declare(Layer, name, { settings = settings, word = native.named_layer(indexes[name]) }))
end

---@param record table
function Layer.activate(record)
  local s = record.settings
  native.define_layer(indexes[record.name], s.order, s.serial, s.space == "screen", s.y_sort, s.x, s.y)
end

---@param old table
---@param new table
function Layer.adopt(old, new)
  old.settings = new.settings
  Layer.activate(old)
end

---@param record table
---@return string
function Layer.properties.name(record)
  return record.name
end

for _, key in ipairs({ "order", "space", "y_sort" }) do
  Layer.properties[key] = function(record)
    return record.settings[key]
  end
end

---@param record table
---@return { x: number, y: number }
function Layer.properties.parallax(record)
  return { x = record.settings.x, y = record.settings.y }
end

---@param value any
---@param what string
---@return table record
local function find(value, what)
  local record = type(value) == "string" and realm.find("layer", value)
  if type(value) ~= "string" then
    check.wrong(what, "a number or a layer's name", value)
  elseif not record then
    local hint = check.hint(value, realm.all("layer"))
    check.fail("%s: no layer %s has been declared with moon.layer%s", what, check.quote(value), hint)
  end
  return record
end

---Checks a layer's number or name, and gives the word that the host takes. It serves as a field's `convert`.
---@param value any
---@param what string
---@return integer
function layer.word(value, what)
  if type(value) == "number" and value == value then
    return (numbered_layer(H, value))
  end
  return find(value, what).word
end

local PLAIN = { space = "world", x = 1, y = 1 }

---A layer's space and parallax.
---@param value any Nil stands for any numbered layer.
---@param what string
---@return { space: string, x: number, y: number }
function layer.settings(value, what)
  return (value == nil or type(value) == "number") and PLAIN or find(value, what).settings
end

return layer
