-- The three-way merge. Where the files give what they gave before, the running value stays; where the author changed
-- it, the new one wins. Old tables and locals are changed in place, so everything that refers to them stays right.

local Pairing = require("moon.reload.pairing")
local heap = require("moon.native").heap
local snapshot = require("moon.reload.snapshot")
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

---A list that both the author and the game have changed the length of cannot be merged by position: it would get holes,
---or lose items. It becomes the new list, followed by whatever the game had added to the old.
---@param running table
---@param old table
---@param new table
---@param keys table<any, any> Those of the list are taken out.
local function merge_list(running, old, new, keys)
  ---@diagnostic disable-next-line: access-invisible -- This LuaJIT has `rawlen`; a meta file cannot say so.
  local before, given, now = Pairing.list_length(old), Pairing.list_length(new), rawlen(running)
  if before == given or now == before then
    return
  end
  local added = {}
  for index = before + 1, now do
    added[index - before] = rawget(running, index)
  end
  for index = 1, math.max(before, given + #added, now) do
    if index > given then
      rawset(running, index, added[index - given])
    elseif now < before or keys[index] then
      rawset(running, index, new[index])
    end
    keys[index] = nil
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

  -- The game may have put another value where the file's table was. An edit to that table is meant for it too.
  local function follow(running, given)
    if not edited[given] or rawequal(running, given) or old_nodes[given].references > 1 then
      return running
    elseif not values.is_table(running) then
      return given
    elseif not old_nodes[running] and not visited[running] then
      work[#work + 1], visited[running] = { running, given }, true
    end
    return running
  end

  for given in pairs(edited) do
    work[#work + 1] = forward[given] and { given, given } or nil
  end
  for old, new in pairs(pairing.cells) do
    local _, running = debug.getupvalue(old.holder, old.index)
    if pairing:unchanged(old.value, new.value) then
      debug.setupvalue(old.holder, old.index, follow(running, old.value))
    else
      debug.setupvalue(old.holder, old.index, new.value)
    end
  end
  while #work > 0 do
    local running, given = unpack(table.remove(work))
    local old, new = old_nodes[given], new_nodes[forward[given]]
    ---@cast old moonlet.TableNode
    ---@cast new moonlet.TableNode
    local keys = values.shallow_copy(edits[given] or {})
    for key, value in next, old.entries do
      if keys[key] == nil and edited[value] then
        rawset(running, key, follow(rawget(running, key), value))
      end
    end
    merge_list(running, old.entries, new.entries, keys)
    for key, new_key in pairs(keys) do
      rawset(running, key, new.entries[new_key])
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
