-- `moon.Map`: its fields, and their checks.

local asset = require("moon.map.asset")
local check = require("moon.core.check")
local component = require("moon.world.component")
local layer = require("moon.draw.layer")
local native = require("moon.native")
local words = require("moon.draw.words")

local MAX_CHOICES = 256

---@param value any
---@param what string
---@return integer
local function check_map(value, what)
  return value and asset.record_of(value, what).id or 0
end

---@param value any
---@param what string
---@return integer
local function check_level(value, what)
  if value ~= nil then
    check.name(value, what)
  end
  return 0
end

---@param value any
---@param what string
---@return integer
local function check_layers(value, what)
  if value ~= nil and (type(value) ~= "table" or check.label(value)) then
    check.wrong(what, "a table, such as { Treetops = 10 }", value)
  end
  for name, target in next, value or {} do
    check.name(name, what .. ": each key")
    layer.word(target, ("%s.%s"):format(what, name))
  end
  return 0
end

---@param value any
---@param what string
---@return integer
local function check_choice(value, what)
  if value and check.list(value, what) > MAX_CHOICES then
    check.fail("%s can have at most %d entries", what, MAX_CHOICES)
  end
  for _, entry in next, value or {} do
    local is_name = type(entry) == "string" and native.is_utf8(entry)
    if not is_name and not (type(entry) == "number" and entry % 1 == 0 and entry > 0) then
      check.wrong(what .. ": each entry", "a name in UTF-8, or the number of a tile or an IntGrid value", entry)
    end
  end
  return 0
end

return component.define("Map", {
  { name = "alpha", default = 1 },
  { name = "map", convert = check_map },
  { name = "level", convert = check_level },
  { name = "layer", default = -1, convert = layer.word },
  { name = "layers", convert = check_layers },
  { name = "solid", convert = check_choice },
  { name = "one_way", convert = check_choice },
  { name = "filter", convert = words.filter },
  { name = "visible", default = true },
})
