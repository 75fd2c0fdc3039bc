-- `moon.query`, `moon.count`, and the loops behind `each` systems.
--
-- Loops are generated: each gets bytecode of its own, which the compiler then specialises to one callback.

local check = require("moon.core.check")
local chunks = require("moon.core.chunks")
local component = require("moon.world.component")
local context = require("moon.core.context")
local ffi = require("ffi")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local native = require("moon.native")
local storage = require("moon.world.storage")

local query = {}

local H, host_stamp, host_count, getmeta = host.address, host.stamp, host.count, debug.getmetatable

query.MAX_TERMS = 32

local Without = handle.class("moon.without term")
-- `Match` and `Walk` in the host.
local Matches = ffi.typeof("struct { double id; int32_t slot, edits; } [?]")
---@type any
local walk = ffi.new("struct { const int32_t *slots; int32_t count; }")
local edits = ffi.cast("const int32_t *", native.edits)

---One list of terms. Queries form a tree, in which a handle leads from a query to the one with that term added.
---@class moonlet.Query
---@field with moonlet.Column[]
---@field without moonlet.Column[]
---@field longer table<any, moonlet.Query>
---@field index? integer The host's.
---@field cursor? table The latest list of matches for `moon.query`.
---@field new_cursor? function

---@type moonlet.Query
local EVERYTHING = { with = {}, without = {}, longer = {} }
local exclusions = {}

---@param ... any Components.
---@return any ...
function query.without(...)
  local terms = {}
  for index = 1, select("#", ...) do
    local column = component.column(select(index, ...), "moon.without")
    exclusions[column] = exclusions[column] or Without.new({ column = column })
    terms[index] = exclusions[column]
  end
  return unpack(terms)
end

---@param node moonlet.Query
---@param term any
---@param what string
---@return moonlet.Query
local function grow(node, term, what)
  ---@type any
  local record = getmeta(term)
  local excluded = record and record.class == Without
  local column = excluded and record.column or component.column(term, what)
  if #node.with + #node.without == query.MAX_TERMS then
    check.fail("%s takes at most %d components", what, query.MAX_TERMS)
  end
  ---@type any[], any[]
  local with, without = { unpack(node.with) }, { unpack(node.without) }
  local longer = { with = with, without = without, longer = {} }
  table.insert(excluded and longer.without or longer.with, column)
  node.longer[term] = longer
  return longer
end

---@param node moonlet.Query
---@param what string
---@param ... any Terms.
---@return moonlet.Query
-- stylua: ignore
local function find(node, what, ...)
  local count, a, b, c, d = select("#", ...), ...
  if count >= 1 then node = node.longer[a] or grow(node, a, what) end
  if count >= 2 then node = node.longer[b] or grow(node, b, what) end
  if count >= 3 then node = node.longer[c] or grow(node, c, what) end
  if count >= 4 then node = node.longer[d] or grow(node, d, what) end
  if count >= 5 then node = find(node, what, select(5, ...)) end
  return node
end

---@param what string
---@param ... any Terms.
---@return moonlet.Query
function query.find(what, ...)
  return (find(EVERYTHING, what, ...))
end

---Tells the host of a query, which can be done once its components' declarations have taken effect.
---@param node moonlet.Query
---@return integer
local function register(node)
  ---@type integer[][]
  local lists = { {}, {} }
  for side, columns in ipairs({ node.with, node.without }) do
    for position, column in ipairs(columns) do
      if column.index < 0 then
        check.fail("component '%s' was declared by a file that failed to load", column.name)
      end
      lists[side][position] = column.index
    end
  end
  node.index = native.add_query(lists[1], lists[2])
  return node.index
end

---@param node moonlet.Query
---@param pattern string With `#` for a component's position.
---@return string
local function for_each_column(node, pattern)
  local parts = {}
  for position = 1, #node.with do
    parts[position] = pattern:gsub("#", position)
  end
  return table.concat(parts)
end

local EACH = [[
local ids, walk, begin_walk, H, index%s = ...
return function(each, dt)
  begin_walk(H, index, walk)%s
  for position = 0, walk.count - 1 do
    local slot = walk.slots[position]
    if slot > 0 then
      each(ids[slot]%s, dt)
    end
  end
end]]

---Makes a loop for one system. Call `host.end_walk` after it, however it ends.
---@param node moonlet.Query
---@param user? string The system's name.
---@return fun(each: function, dt: number)
function query.loop(node, user)
  local source = EACH:format(
    for_each_column(node, ", column#"),
    for_each_column(node, "\n  local rows# = column#.data"),
    for_each_column(node, ", rows#[slot]")
  )
  local index = node.index or register(node)
  local make = assert(chunks.load(source, "=[moon.generated]", nil, user))
  return make(storage.ids, walk, host.begin_walk, H, index, unpack(node.with))
end

---The position of the first entry after the entity `previous` that still matches; `count` if there is none.
---@param cursor table
---@param position integer Where that is likely to be.
---@param previous any
---@return integer
local function seek(cursor, position, previous)
  local matches, count = cursor.matches, cursor.count
  if previous and previous ~= 0 and (position == 0 or matches[position - 1].id ~= previous) then
    -- Another loop over the same list has run in between.
    local slot, high = type(previous) == "number" and previous % (native.MAX_ENTITIES + 1) or math.huge, count
    position = 0
    while position < high do
      local middle = bit.rshift(position + high, 1)
      if matches[middle].slot <= slot then
        position = middle + 1
      else
        high = middle
      end
    end
  end
  while position < count do
    local entry = matches[position]
    if edits[entry.slot] == entry.edits or host.matches(H, cursor.index, entry.id) then
      entry.edits = edits[entry.slot]
      break
    end
    position = position + 1
  end
  return position
end

-- Loops share a list and its iterator, so a loop makes no garbage. `previous` is 0 at the start of a `for`, and nil
-- when the iterator is called by hand.
local ITERATOR = [[
local edits, seek%s = ...
return function(cursor)
  return function(_, previous)
    local matches, position = cursor.matches, previous == 0 and 0 or cursor.position
    if position < cursor.count and edits[matches[position].slot] ~= matches[position].edits
      or previous and previous ~= 0 and (position == 0 or matches[position - 1].id ~= previous) then
      position = seek(cursor, position, previous)
    end
    if position >= cursor.count then
      cursor.loops = cursor.loops - 1
      return nil
    end
    cursor.position = position + 1
    local slot = matches[position].slot
    return matches[position].id%s
  end
end]]

---Lists the entities that match now. A list that a loop may still be reading is left as it is.
---@param node moonlet.Query
---@param stamp number
---@return table cursor
local function relist(node, stamp)
  local cursor, count = node.cursor, host_count(H, node.index)
  if not node.new_cursor then
    local source = ITERATOR:format(for_each_column(node, ", column#"), for_each_column(node, ", column#.data[slot]"))
    node.new_cursor = assert(chunks.load(source, "=[moon.generated]"))(edits, seek, unpack(node.with))
  end
  if not cursor or cursor.loops ~= 0 then
    cursor = { index = node.index, loops = 0, room = -1 }
    cursor.iterator, node.cursor = node.new_cursor(cursor), cursor
  end
  if cursor.room < count then
    cursor.room = count + bit.rshift(count, 2) + 4
    cursor.matches = Matches(cursor.room)
  end
  host.list(H, node.index, cursor.matches, count)
  cursor.stamp, cursor.count, cursor.position = stamp, count, 0
  return cursor
end

---@param ... any Terms.
---@return function iterator
---@return nil
---@return integer start
function query.iterate(...)
  if context.locked == "load" then
    check.unlocked("moon.query")
  end
  local node = find(EVERYTHING, "moon.query", ...)
  local cursor, stamp = node.cursor, host_stamp(H, node.index or register(node))
  if not cursor or cursor.stamp ~= stamp then
    cursor = relist(node, stamp)
  end
  cursor.loops, cursor.position = cursor.loops + 1, 0
  return cursor.iterator, nil, 0
end

---@param ... any Terms.
---@return integer
function query.count(...)
  local node = find(EVERYTHING, "moon.count", ...)
  if context.locked == "load" then
    return 0
  end
  return host_count(H, node.index or register(node))
end

return query
