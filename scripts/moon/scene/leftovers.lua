-- What a scene's `enter` gave to the game before it failed: timers, listeners and the like, which outlive the scene.
--
-- When `enter` is tried again, each gives way to the one that is made in its place. One that is not made again stays,
-- since the script may have noted that it exists.

local calls = require("moon.core.stack")
local owner = require("moon.core.owner")

local leftovers = {}

---@return integer mark Whatever the game is given from now on has a higher serial number.
function leftovers.mark()
  local mark = 0
  for serial in pairs(owner.game.owned) do
    mark = math.max(mark, serial)
  end
  return mark
end

---@param mark integer
---@return table[] items Oldest first.
local function made_since(mark)
  local items = {}
  for serial, item in pairs(owner.game.owned) do
    items[#items + 1] = serial > mark and item or nil
  end
  table.sort(items, function(a, b)
    return a.serial < b.serial
  end)
  return items
end

---@param item table
---@return string? likeness Its kind, and where its callback is written. Nil if it has no callback.
local function likeness(item)
  local place = calls.definition(item.fn)
  return place and ("%s %s"):format(item.label, place)
end

---Ends those of `earlier` that have been made again since `mark`.
---@param earlier table[]
---@param mark integer
---@return table[] leftovers All that is left of this try and the earlier ones.
function leftovers.replace(earlier, mark)
  local items, remade = made_since(mark), {}
  for _, item in ipairs(items) do
    local key = likeness(item)
    if key then
      remade[key] = true
    end
  end
  for _, item in ipairs(earlier) do
    if not item.dead and remade[likeness(item)] then
      item.class.retire(item)
    elseif not item.dead then
      items[#items + 1] = item
    end
  end
  return items
end

return leftovers
