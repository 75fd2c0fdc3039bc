-- Merges an edit to a list in which play has moved, added or removed items, so that positions no longer agree.

local lists = {}

---@param entries table
---@return integer
function lists.length(entries)
  local length = 0
  while rawget(entries, length + 1) ~= nil do
    length = length + 1
  end
  return length
end

---Whether each position of a running list still means what it did in the file.
---@param running table
---@param old table
---@param nodes table<any, moonlet.Node>
---@return boolean
function lists.in_step(running, old, nodes)
  local length = lists.length(old)
  for index = 1, length do
    local item = rawget(running, index)
    if item == nil or nodes[item] and not rawequal(item, old[index]) then
      return false
    end
  end
  return length == 0 or rawget(running, length + 1) == nil
end

---For each item of the new list, the position of the old item that it is, or that it was edited from.
---@param pairing moonlet.Pairing
---@param old table
---@param new table
---@return table<integer, integer>
local function origins(pairing, old, new)
  local before, now, from, first = lists.length(old), lists.length(new), {}, 1
  while first <= math.min(before, now) and pairing:unchanged(old[first], new[first]) do
    from[first], first = first, first + 1
  end
  while math.min(before, now) >= first and pairing:unchanged(old[before], new[now]) do
    from[now], before, now = before, before - 1, now - 1
  end
  local positions, taken = {}, {}
  for index = before, first, -1 do
    local item = pairing.forward[old[index]] or old[index]
    positions[item ~= item or item] = index
  end
  for index = first, now do
    local position = positions[new[index]]
    if position and not taken[position] then
      from[index], taken[position] = position, true
    end
  end
  for index = first, math.min(before, now) do
    from[index] = from[index] or not taken[index] and index or nil
  end
  return from
end

---Where each old item is in the running list, if it is there.
---@param running table
---@param old table
---@return table<integer, integer> old_positions By running position.
local function whereabouts(running, old)
  local waiting, found = {}, {}
  for index = lists.length(old), 1, -1 do
    local key = old[index] ~= old[index] or old[index]
    waiting[key] = { index = index, next = waiting[key] }
  end
  for index = 1, lists.length(running) do
    local item = rawget(running, index)
    local match = waiting[item]
    if match then
      found[index], waiting[item] = match.index, match.next
    end
  end
  return found
end

---Edits and deletes the items that are still there, and puts each new one before the next item that is.
---@param pairing moonlet.Pairing
---@param running table
---@param old table
---@param new table
function lists.merge(pairing, running, old, new)
  local from, found = origins(pairing, old, new), whereabouts(running, old)
  local present, becomes, ahead, added, last = {}, {}, {}, {}, 0
  for index, position in pairs(found) do
    present[position], last = true, math.max(last, index)
  end
  for index = 1, lists.length(new) do
    if not from[index] then
      added[#added + 1] = new[index]
    elseif present[from[index]] then
      becomes[from[index]], ahead[from[index]], added = index, added, {}
    end
  end

  local length, merged = lists.length(running), {}
  local function append(items)
    table.move(items, 1, #items, #merged + 1, merged)
  end
  append(last == 0 and added or {})
  for index = 1, length do
    local position = found[index]
    if not position then
      append({ rawget(running, index) })
    elseif becomes[position] then
      append(ahead[position])
      append({ new[becomes[position]] })
    end
    append(index == last and added or {})
  end
  for index = 1, math.max(length, #merged) do
    rawset(running, index, merged[index])
  end
end

return lists
