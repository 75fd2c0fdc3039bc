-- The three-way merge. Where the files give what they gave before, the running value stays; where the author changed
-- it, the new one wins. Old tables and locals are changed in place, so everything that refers to them stays right.

local heap = require("moon.native").heap
local lists = require("moon.reload.lists")
local snapshot = require("moon.reload.snapshot")
local undo = require("moon.reload.undo")
local values = require("moon.core.values")

local merge = {}

---The keys at which the files give something else than before.
---@param pairing moonlet.Pairing
---@param old table Entries.
---@param new table
---@return table<any, any> keys The new key by the old.
local function edited_keys(pairing, old, new)
  local keys = {}
  for key, value in next, old do
    local new_key = pairing.forward[key] or key
    if not pairing:unchanged(value, new[new_key]) then
      keys[key] = new_key
    end
  end
  for new_key in next, new do
    local key = pairing.backward[new_key] or new_key
    if old[key] == nil then
      keys[key] = new_key
    end
  end
  return keys
end

---@param pairing moonlet.Pairing
---@param follow fun(running: any, given: any)
local function merge_locals(pairing, follow)
  local nodes = pairing.old.nodes
  for _, old in pairs(pairing.old.cells) do
    local new, running = pairing.cells[old], select(2, debug.getupvalue(old.holder, old.index))
    local holder = old.file and undo.locals_of(old.file) or {}
    if new and pairing:unchanged(old.value, new.value) then
      follow(running, old.value)
    elseif new then
      debug.setupvalue(old.holder, old.index, undo.edit(nodes, holder, old.name, old.value, running, new.value))
    elseif old.file and pairing.new.cells[old.id] ~= old then
      undo.edit(nodes, holder, old.name, old.value, running, nil)
    end
  end
  for _, new in pairs(pairing.new.cells) do
    if new.file and not pairing.old_cells[new] and pairing.old.cells[new.id] ~= new then
      debug.setupvalue(new.holder, new.index, undo.edit(nodes, undo.locals_of(new.file), new.name, nil, nil, new.value))
    end
  end
end

---@param pairing moonlet.Pairing
function merge.run(pairing)
  local old_nodes, new_nodes, forward = pairing.old.nodes, pairing.new.nodes, pairing.forward

  -- Which tables were edited, in themselves or further down.
  local edits, edited = {}, {}
  for a, b in pairs(forward) do
    local old, new = old_nodes[a], new_nodes[b]
    if old and old.entries and not old.thread then
      local keys = edited_keys(pairing, old.entries, new.entries --[[@as table]])
      if next(keys) ~= nil or not pairing:unchanged(old.meta, new.meta) then
        edits[a] = keys
        while a and not edited[a] do
          edited[a], a = true, old_nodes[a].references == 1 and old_nodes[a].parent
        end
      end
    end
  end

  ---Tables to bring edits to, each with the table that the file gave for it.
  local work, visited = {}, {}

  -- The game may have put another table where the file's was. An edit to the file's is meant for that one too.
  local function follow(running, given)
    local replaced = edited[given] and old_nodes[given].references == 1 and values.is_table(running)
    if replaced and not old_nodes[running] and not visited[running] then
      work[#work + 1], visited[running] = { running, given }, true
    end
  end

  for given in pairs(edited) do
    work[#work + 1] = forward[given] and { given, given } or nil
  end
  merge_locals(pairing, follow)
  while #work > 0 do
    local running, given = unpack(table.remove(work))
    ---@type any, any
    local old, new = old_nodes[given], new_nodes[forward[given]]
    local keys, listed = edits[given] or {}, 0
    if not lists.in_step(running, old.entries, old_nodes) then
      listed = math.max(lists.length(old.entries), lists.length(new.entries))
    end
    local function is_listed(key)
      return type(key) == "number" and key >= 1 and key <= listed
    end
    for key, value in next, old.entries do
      if keys[key] == nil and not is_listed(key) then
        follow(rawget(running, key), value)
      end
    end
    local list_edited = false
    for key, new_key in pairs(keys) do
      list_edited = list_edited or is_listed(key)
      if not is_listed(key) then
        local value = undo.edit(old_nodes, running, key, old.entries[key], rawget(running, key), new.entries[new_key])
        rawset(running, key, value)
      end
    end
    if list_edited then
      lists.merge(pairing, running, old.entries, new.entries)
    end
    if not pairing:unchanged(old.meta, new.meta) then
      debug.setmetatable(running, new.meta)
    end
  end
end

---The tables in a value, if it is all plain data that no part of the new load stands for.
---@param pairing moonlet.Pairing
---@param value any
---@return any[]? tables
local function orphaned_data(pairing, value)
  local found, met = { pairing.old.nodes[value] and value }, {}
  for _, object in ipairs(found) do
    local node = pairing.old.nodes[object]
    if not node.entries or node.thread or node.meta or pairing.forward[object] then
      return nil
    end
    for key, item in next, node.entries do
      if pairing.old.nodes[key] then
        return nil
      elseif pairing.old.nodes[item] and not met[item] then
        found[#found + 1], met[item] = item, true
      end
    end
  end
  return found
end

---@return function holder Of one upvalue.
local function new_holder()
  local held = nil
  return function()
    return held
  end
end

---A file-level local that no function uses any more keeps its value for as long as the file names it: commenting out
---its only use, and then undoing that, loses nothing.
---@param pairing moonlet.Pairing
---@param sources table<string, string>
function merge.keep_unused_locals(pairing, sources)
  for path, named in pairs(pairing.old.file_cells) do
    for name, cell in pairs(named) do
      local unused = cell and not pairing.cells[cell] and (pairing.new.file_cells[path] or {})[name] == nil
      local tables = unused and (sources[path] or ""):find(name, 1, true) and orphaned_data(pairing, cell.value)
      if tables then
        ---@cast cell moonlet.Cell
        local holder = new_holder()
        heap.share(holder, 1, cell.holder, cell.index, true)
        cell.holder, cell.index = holder, 1
        snapshot.add_cell(pairing.new, cell)
        for _, object in ipairs(tables) do
          local node = pairing.old.nodes[object]
          pairing.new.nodes[object], node.parent = node, not rawequal(object, cell.value) and node.parent or nil
        end
      end
    end
  end
end

return merge
