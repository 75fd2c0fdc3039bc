-- Works out which object of a new load stands for which of the load before.
--
-- Objects are paired by where they are kept: under one key, or in a local of one name. An object that is kept in
-- several places can be proposed several partners (`local level = levels.one` edited to `levels.two`), so proposals
-- are ranked by likeness, and the best are taken first.

local code = require("moon.reload.code")
local lists = require("moon.reload.lists")
local snapshot = require("moon.reload.snapshot")
local values = require("moon.core.values")

---@class moonlet.Pairing
---@field old moonlet.Snapshot
---@field new moonlet.Snapshot
---@field matches moonlet.Matches
---@field forward table<any, any> New objects by old.
---@field backward table<any, any>
---@field cells table<moonlet.Cell, moonlet.Cell> New cells by old.
---@field old_cells table<moonlet.Cell, moonlet.Cell>
---@field private proposals any[][] By rank: old and new objects in turn.
---@field private served integer[]
---@field private keyed any[][] Entries whose key is an object that has no partner yet.
local Pairing = {}
Pairing.__index = Pairing

local RANKS = 5

---@param old moonlet.Snapshot
---@param new moonlet.Snapshot
---@param matches moonlet.Matches
---@return moonlet.Pairing
function Pairing.begin(old, new, matches)
  return setmetatable({
    old = old,
    new = new,
    matches = matches,
    forward = {},
    backward = {},
    cells = {},
    old_cells = {},
    proposals = { {}, {}, {}, {}, {} },
    served = { 0, 0, 0, 0, 0 },
    keyed = {},
  }, Pairing)
end

---Whether the files give the same value as before.
---@param a any Old.
---@param b any New.
---@return boolean
function Pairing:unchanged(a, b)
  return values.same(a, b) or rawequal(a, snapshot.ANYTHING) or b ~= nil and rawequal(self.forward[a], b)
end

---@param value any
---@return boolean
local function is_object(value)
  local kind = type(value)
  return kind == "table" or kind == "function" or kind == "thread"
end

---@param a moonlet.TableNode
---@param b moonlet.TableNode
---@return integer
local function table_rank(a, b)
  if a.references == 1 and b.references == 1 then
    return 1
  end
  local rank = a.references == b.references and 2 or 3
  for key, value in next, a.entries do
    if not is_object(key) and b.entries[key] == nil then
      return 5
    elseif not is_object(key) and not is_object(value) and not values.same(value, b.entries[key]) then
      rank = 4
    end
  end
  return rank
end

---@param a any
---@param b any
---@return integer? rank Nil if they are not the same function.
function Pairing:function_rank(a, b)
  local old, new = self.old.nodes[a].code, self.new.nodes[b].code
  if not (old and new) then
    -- Made by `load`, so there is no file to compare.
    return not (old or new) and 4 or nil
  elseif self.matches.new[old] == new then
    return old.hash == new.hash and 1 or 2
  elseif old.depth == 1 and new.depth == 1 and not self.matches.certain[old] and not self.matches.certain[new] then
    return 5
  end
end

---@param a any Old.
---@param b any New.
function Pairing:propose(a, b)
  local old, new = self.old.nodes[a], self.new.nodes[b]
  if not (old and new) or type(a) ~= type(b) or old.thread ~= new.thread or self.forward[a] or self.backward[b] then
    return
  end
  local rank
  if old.thread then
    ---@cast old moonlet.TableNode
    ---@cast new moonlet.TableNode
    rank = self:function_rank(old.entries.body, new.entries.body)
  elseif old.entries then
    ---@cast old moonlet.TableNode
    ---@cast new moonlet.TableNode
    rank = table_rank(old, new)
  else
    rank = self:function_rank(a, b)
  end
  if rank then
    local list = self.proposals[rank]
    list[#list + 1] = a
    list[#list + 1] = b
  end
end

---@param old moonlet.Cell
---@param new moonlet.Cell
function Pairing:join_cells(old, new)
  if not (self.cells[old] or self.old_cells[new]) then
    self.cells[old], self.old_cells[new] = new, old
    self:propose(old.value, new.value)
  end
end

---@param node? moonlet.Node
---@return string[] traits A table's plain fields, or a function's code and plain upvalues, sorted.
local function traits(node)
  ---@type any[]
  local parts = { node and node.code and ("%.0f"):format(node.code.hash) }
  for key, value in next, node and node.entries or {} do
    parts[#parts + 1] = not (is_object(key) or is_object(value)) and tostring(key) .. "=" .. tostring(value) or nil
  end
  for _, cell in ipairs(node and node.cells or {}) do
    parts[#parts + 1] = not is_object(cell.value) and cell.name .. "=" .. tostring(cell.value) or nil
  end
  table.sort(parts)
  return parts
end

---@param a string[]
---@param b string[]
---@return integer shared Text counts double, since it is more often what names a thing.
local function likeness(a, b)
  local shared, has = 0, {}
  for _, trait in ipairs(a) do
    has[trait] = true
  end
  for _, trait in ipairs(b) do
    shared = shared + (has[trait] and (trait:find("=[-%d]") and 1 or 2) or 0)
  end
  return shared
end

-- Items that were edited as well as moved are compared each with each, if there are no more of them than this.
local MAX_COMPARED = 100

---An item that is put into a list, or taken out, moves the others, which should still find their partners.
---@param old table
---@param new table
function Pairing:align_lists(old, new)
  local described, matched = {}, {}
  code.match_alike(old, new, function(item)
    local node = self.old.nodes[item] or self.new.nodes[item]
    if node then
      described[item] = traits(node)
      return described[item][1] and table.concat(described[item], "\0")
    end
  end, function(a, b)
    matched[a], matched[b] = true, true
    self:propose(a, b)
  end)
  local function is_left(item)
    return described[item] and not matched[item] or nil
  end
  local olds, news = code.group(old, is_left)[true] or {}, code.group(new, is_left)[true] or {}
  if lists.length(old) == lists.length(new) or math.max(#olds, #news) > MAX_COMPARED then
    return
  end
  local candidates = {}
  for _, a in ipairs(olds) do
    for _, b in ipairs(news) do
      candidates[#candidates + 1] = { a, b, shared = likeness(described[a], described[b]), order = #candidates }
    end
  end
  table.sort(candidates, function(x, y)
    return x.shared > y.shared or x.shared == y.shared and x.order < y.order
  end)
  for _, candidate in ipairs(candidates) do
    if candidate.shared > 0 then
      self:propose(candidate[1], candidate[2])
    end
  end
end

---Pairs two objects, and proposes what they hold.
---@param a any
---@param b any
function Pairing:join(a, b)
  if self.forward[a] or self.backward[b] then
    return
  end
  self.forward[a], self.backward[b] = b, a
  local old, new = self.old.nodes[a], self.new.nodes[b]
  if not (old and new) then
    return
  elseif old.cells then
    if old.code and new.code and self.matches.new[old.code] ~= new.code then
      code.match(self.matches, old.code, new.code, true)
    end
    self:propose(debug.getfenv(a), debug.getfenv(b))
    for _, cell in ipairs(old.cells) do
      for _, other in
        ipairs(new.cells --[[@as moonlet.Cell[] ]])
      do
        if cell.name == other.name and not cell.file == not other.file then
          self:join_cells(cell, other)
        end
      end
    end
    return
  end
  ---@cast old moonlet.TableNode
  ---@cast new moonlet.TableNode
  if self.old.nodes[old.entries[1]] then
    self:align_lists(old.entries, new.entries)
  end
  self:propose(old.meta, new.meta)
  for key, value in next, old.entries do
    if self.old.nodes[key] then
      self.keyed[#self.keyed + 1] = { key, value, new.entries }
    else
      self:propose(value, new.entries[key])
    end
  end
end

---Pairs the two values of something that is known to be one thing, such as a module.
---@param a any
---@param b any
function Pairing:join_roots(a, b)
  local old, new = self.old.nodes[a], self.new.nodes[b]
  if old and new and old.entries and new.entries and not (old.thread or new.thread) then
    self:join(a, b)
  else
    self:propose(a, b)
  end
end

---@return boolean progress
function Pairing:serve_best()
  for rank = 1, RANKS do
    local list, served = self.proposals[rank], self.served[rank]
    if served < #list then
      self.served[rank] = served + 2
      self:join(list[served + 1], list[served + 2])
      return true
    end
  end
  return false
end

---Takes proposals until there are no more.
function Pairing:finish()
  for path, named in pairs(self.old.file_cells) do
    for name, cell in pairs(named) do
      local other = cell and self.new.file_cells[path] and self.new.file_cells[path][name]
      if other then
        ---@cast cell moonlet.Cell
        self:join_cells(cell, other)
      end
    end
  end
  repeat
    repeat
    until not self:serve_best()
    local keyed = self.keyed
    self.keyed = {}
    for _, entry in ipairs(keyed) do
      if self.forward[entry[1]] then
        self:propose(entry[2], entry[3][self.forward[entry[1]]])
      else
        self.keyed[#self.keyed + 1] = entry
      end
    end
  until #keyed == #self.keyed
end

return Pairing
