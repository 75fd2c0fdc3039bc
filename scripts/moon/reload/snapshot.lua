-- What a game's files *gave*: a record of every table, function and captured local that top-level code made, as it
-- was when loading ended. A reload compares two of these to tell the author's edits from the game's own changes.

local chunks = require("moon.core.chunks")
local code = require("moon.reload.code")
local heap = require("moon.native").heap
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local snapshot = {}

---Stands for a given value that is not known, and so is never taken to have been edited.
snapshot.ANYTHING = {}

---@class moonlet.Node
---@field entries? table A table's entries; for a coroutine, its body.
---@field meta? table
---@field thread? boolean
---@field code? moonlet.Code For a function written in one of the game's files.
---@field cells? moonlet.Cell[] A function's upvalues.
---@field references integer
---@field parent? any The table in which it was found first.

---The node of a table or a coroutine.
---@class moonlet.TableNode: moonlet.Node
---@field entries table

---A captured local variable.
---@class moonlet.Cell
---@field id any
---@field name string
---@field value any
---@field holder function With `index`, the way to reach the variable.
---@field index integer
---@field assigned boolean
---@field file? string If it is a local of that file's top-level code.

---@class moonlet.Snapshot
---@field nodes table<any, moonlet.Node>
---@field cells table<any, moonlet.Cell> By id.
---@field file_cells table<string, table<string, moonlet.Cell|false>> By file and name; false if several have the name.
---@field known table<any, moonlet.Code> By prototype.
---@field given table<table, table> For each declaration's record, the script's values in it.

---@param taken moonlet.Snapshot
---@param cell moonlet.Cell
function snapshot.add_cell(taken, cell)
  taken.cells[cell.id] = cell
  if cell.file then
    local named = taken.file_cells[cell.file] or {}
    named[cell.name], taken.file_cells[cell.file] = named[cell.name] == nil and cell, named
  end
end

---A function that a test has handed to the game does not load again, so no change to what it holds is an edit.
---@param taken moonlet.Snapshot
---@param fn function
---@return boolean
local function is_the_games(taken, fn)
  return stack.is_guest(fn) and (not chunks.test_globals[debug.getfenv(fn)] or taken.known[heap.prototype(fn)] ~= nil)
end

---Records everything that can be reached from `roots` and is not recorded yet.
---@param taken moonlet.Snapshot
---@param threads table<any, function>
---@param roots any[]
local function record(taken, threads, roots)
  local nodes, open, count = taken.nodes, {}, 0

  local function meet(value, parent)
    local kind = type(value)
    if kind ~= "table" and kind ~= "function" and kind ~= "thread" then
      return
    elseif nodes[value] then
      nodes[value].references = nodes[value].references + 1
    elseif
      threads[value]
      or kind == "function" and is_the_games(taken, value)
      or values.is_table(value) and rawget(value, "__metatable") ~= "component value"
    then
      count = count + 1
      nodes[value], open[count] = { references = 1, parent = parent }, value
    end
  end

  local function record_function(fn, node)
    local written = taken.known[heap.prototype(fn)]
    node.code, node.cells = written, {}
    for index = 1, math.huge do
      local name, value = debug.getupvalue(fn, index)
      if not name then
        return
      end
      local id = debug.upvalueid(fn, index)
      if not taken.cells[id] then
        local cell = { id = id, name = name, value = value, holder = fn, index = index }
        cell.assigned = not written or written.assigned[index]
        cell.file = written and written.file_level[index] and written.file.path or nil
        snapshot.add_cell(taken, cell)
        meet(value)
      end
      node.cells[index] = taken.cells[id]
    end
  end

  for _, root in ipairs(roots) do
    meet(root)
  end
  while count > 0 do
    local object = open[count]
    local node = nodes[object]
    count = count - 1
    if threads[object] then
      node.thread, node.entries = true, { body = threads[object] }
      meet(threads[object])
    elseif type(object) == "function" then
      record_function(object, node)
      meet(debug.getfenv(object))
    else
      node.entries, node.meta = values.shallow_copy(object), debug.getmetatable(object)
      meet(node.meta)
      for key, value in next, object do
        meet(key)
        meet(value, object)
      end
    end
  end
end

---@param taken moonlet.Snapshot
---@param current moonlet.Realm
---@param roots any[]
local function record_realm(taken, current, roots)
  for _, module in pairs(current.modules) do
    if not taken.known[module.code.prototype] then
      code.index(taken.known, module.code)
      roots[#roots + 1] = module.value
    end
  end
  for _, declaration in ipairs(current.records) do
    local pending = { declaration }
    while pending[1] and not declaration.dynamic do
      local item = table.remove(pending)
      if not taken.given[item] then
        local given = {}
        for _, field in ipairs(item.class.given or {}) do
          given[field], roots[#roots + 1] = item[field], item[field]
        end
        taken.given[item] = given
        table.move(item.steps or {}, 1, #(item.steps or {}), #pending + 1, pending)
      end
    end
  end
  record(taken, current.threads, roots)
  current.threads = {}
end

---@param current moonlet.Realm It has just loaded.
---@return moonlet.Snapshot
function snapshot.take(current)
  local taken = { nodes = {}, cells = {}, file_cells = {}, known = {}, given = {} }
  local roots = {}
  for _, home in ipairs({ current, unpack(current.mods) }) do
    table.move({ home.globals, home.loaded, home.string_meta }, 1, 3, #roots + 1, roots)
  end
  record_realm(taken, current, roots)
  return taken
end

---A module that is first required during play gives values too: its own, and what it adds to tables that exist.
---@param current moonlet.Realm
---@return table<table, table> before
function snapshot.before_late_load(current)
  local before = {}
  for object, node in pairs(current.snapshot and current.snapshot.nodes or {}) do
    before[object] = node.entries and not node.thread and values.shallow_copy(object) or nil
  end
  return before
end

---@param current moonlet.Realm
---@param before table<table, table>
function snapshot.after_late_load(current, before)
  local taken, roots = current.snapshot, {}
  current.unrehearsed = true
  for object, entries in pairs(before) do
    for key, value in next, object do
      if not values.same(entries[key], value) then
        taken.nodes[object].entries[key] = value
        roots[#roots + 1] = key
        roots[#roots + 1] = value
      end
    end
  end
  if taken then
    record_realm(taken, current, roots)
  end
end

return snapshot
