-- Checks the shape of a save slot, which a person or a migration may have edited, before anything is changed for it.

local check = require("moon.core.check")
local native = require("moon.native")
local realm = require("moon.core.realm")
local time = require("moon.time.time")
local values = require("moon.core.values")

local MAX_SCENES = 64

---@param condition any
---@param format string
---@param ... any
local function expect(condition, format, ...)
  if not condition then
    error(format:format(...), 0)
  end
end

---@param list any
---@param what string
---@return integer
local function length(list, what)
  expect(values.is_table(list), "%s should be a list", what)
  local count = 0
  for _ in next, list do
    count = count + 1
    expect(rawget(list, count) ~= nil, "%s should be a list without gaps", what)
  end
  return count
end

---@param item any
---@param taken table<number, boolean> Slots.
---@param what string
local function check_entity(item, taken, what)
  expect(values.is_table(item) and type(item.id) == "number" and native.is_id(item.id), "%s has no valid id", what)
  local slot = item.id % (native.MAX_ENTITIES + 1)
  expect(not taken[slot], "%s has an id that clashes with another", what)
  taken[slot] = true
  expect(item.name == nil or type(item.name) == "string", "%s.name should be a string", what)
  expect(item.unset == nil or values.is_table(item.unset), "%s.unset should be a table", what)
  expect(values.is_table(item.components), "%s.components should be a table", what)
  for name, fields in next, item.components do
    expect(values.is_table(fields), "%s.components%s should be a table", what, check.quote(name))
  end
  if item.children ~= nil then
    length(item.children, what .. ".children")
  end
end

---@param content any
local function check_slot(content)
  expect(values.is_table(content), "its content should be a table")
  expect(type(content.random) == "string" and #content.random == 16, "random should be 16 hexadecimal digits")
  expect(content.random:find("^%x+$"), "random should be 16 hexadecimal digits")
  local generation = content.generation
  expect(type(generation) == "number" and generation >= 0 and generation < 2 ^ 29, "generation is out of range")
  expect(values.is_table(content.services), "services should be a table")
  local count, taken = length(content.scenes, "scenes"), {}
  expect(count >= 1 and count <= MAX_SCENES, "it should have 1 to %d scenes", MAX_SCENES)
  for index, scene in ipairs(content.scenes) do
    local what = ("scenes[%d]"):format(index)
    expect(values.is_table(scene) and values.is_table(scene.services), "%s should be a table with services", what)
    expect(index > 1 or scene.name == nil, "%s is the root scene, which has no name", what)
    expect(index == 1 or realm.find("scene", scene.name), "the game has no scene %s", check.describe(scene.name))
    local scale = scene.time_scale
    expect(type(scale) == "number" and scale >= 0 and scale <= time.MAX_SCALE, "%s.time_scale is out of range", what)
    for position = 1, length(scene.entities, what .. ".entities") do
      check_entity(scene.entities[position], taken, ("%s.entities[%d]"):format(what, position))
    end
  end
end

---@param content any
---@return string? problem
return function(content)
  local ok, problem = pcall(check_slot, content)
  return not ok and tostring(problem) or nil
end
