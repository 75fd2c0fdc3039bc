-- When an edit takes a value away, what play had changed in it is put aside. If the edit is undone, that comes back.
--
-- Only plain data is put aside, as a tree of the differences from what the file gave.

local values = require("moon.core.values")

local undo = {}

---@class moonlet.Changes
---@field given any What the file gave, or TABLE.
---@field value? any What play had put there instead.
---@field inner? table<any, moonlet.Changes> Or what play had changed inside it.

local TABLE = {}
local MAX_DEPTH = 32

---Stands in for the table of a module that is gone, or of a file's locals.
---@type table<string, table>
local files = {}
---By table and key.
---@type table<table, table<any, moonlet.Changes>>
local aside = setmetatable({}, { __mode = "k" })

---@param value any
---@param depth integer
---@param met table
---@return boolean
local function is_data(value, depth, met)
  if not values.is_table(value) then
    return type(value) ~= "function" and type(value) ~= "thread"
  elseif met[value] then
    return true
  elseif depth > MAX_DEPTH or debug.getmetatable(value) then
    return false
  end
  met[value] = true
  for key, item in next, value do
    if not (is_data(key, depth + 1, met) and is_data(item, depth + 1, met)) then
      return false
    end
  end
  return true
end

---@param nodes table<any, moonlet.Node>
---@param given any
---@param running any
---@param depth integer
---@param met table
---@return moonlet.Changes?
local function changes(nodes, given, running, depth, met)
  local node = nodes[given]
  if node and (node.thread or not node.entries) then
    return nil
  elseif not values.same(given, running) then
    return is_data(running, depth, {}) and { given = node and TABLE or given, value = running } or nil
  elseif not node or met[given] or depth > MAX_DEPTH then
    return nil
  end
  met[given] = true
  local inner = {}
  for _, source in ipairs({ node.entries, running }) do
    for key in next, source do
      if not nodes[key] and not inner[key] then
        inner[key] = changes(nodes, assert(node.entries)[key], rawget(running, key), depth + 1, met)
      end
    end
  end
  return next(inner) and { given = TABLE, inner = inner } or nil
end

---@param new any
---@param kept moonlet.Changes
---@return boolean
local function gives_the_same(new, kept)
  return kept.given == TABLE and values.is_table(new) or values.same(kept.given, new)
end

---@param new any
---@param kept moonlet.Changes
---@return any
local function restore(new, kept)
  if not gives_the_same(new, kept) then
    return new
  elseif not kept.inner then
    return kept.value
  end
  for key, inner in pairs(kept.inner) do
    rawset(new, key, restore(rawget(new, key), inner))
  end
  return new
end

---The value that an edited place is to have: the new one, with whatever was put aside for just such a value.
---@param nodes table<any, moonlet.Node> Of the old load.
---@param holder table
---@param key any
---@param old any What the file gave.
---@param running any
---@param new any What it gives now.
---@return any
function undo.edit(nodes, holder, key, old, running, new)
  local places = aside[holder] or {}
  local kept = places[key]
  if kept and gives_the_same(new, kept) then
    places[key] = nil
    return restore(new, kept)
  elseif type(old) ~= type(new) and old ~= nil then
    -- An edit from one number to another is meant to set it. One that takes it away or retypes it may be a slip.
    places[key], aside[holder] = changes(nodes, old, running, 1, {}) or kept, places
  end
  return new
end

---@param path string
---@return table holder For the file-level locals of a script.
function undo.locals_of(path)
  files[path] = files[path] or {}
  return files[path]
end

---Drops what was put aside of the locals of the scripts in a folder.
---@param folder string Ends in a slash.
function undo.forget(folder)
  for path, holder in pairs(files) do
    if path:sub(1, #folder) == folder then
      files[path], aside[holder] = nil, nil
    end
  end
end

function undo.reset()
  files, aside = {}, setmetatable({}, { __mode = "k" })
end

return undo
