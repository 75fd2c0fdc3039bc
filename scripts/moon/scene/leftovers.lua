-- What a scene's `enter` gave to the game before it failed: processes, listeners and the like, which outlive the scene.
--
-- When `enter` is tried again, each gives way to the one that is made in its place. One that is not made again stays,
-- since the script may have noted that it exists.

local calls = require("moon.core.stack")
local check = require("moon.core.check")
local owner = require("moon.core.owner")

local leftovers = {}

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

---What tells that an item has been made again: where its callbacks are written, which fields it moves, and where its
---tree of widgets is anchored. A group has those of its steps too. The line that made it would not do, since the fix
---may have moved that.
---@param item table
---@param list string[] Added to.
---@return string[] list
local function likenesses(item, list)
  for _, callback in ipairs({ "fn", "on_done" }) do
    local place = calls.definition(item[callback])
    list[#list + 1] = place and ("%s %s %s"):format(item.label, callback, place)
  end
  if item.content then
    list[#list + 1] = ("%s %p"):format(item.label, item.settings.anchor)
  end
  for _, track in ipairs(item.tracks or {}) do
    list[#list + 1] = ("%p %s"):format(item.target, check.quote(track.key))
  end
  for _, step in ipairs(item.steps or {}) do
    likenesses(step, list)
  end
  return list
end

---@param item table
---@param remade table<string, boolean>
---@return boolean
local function is_among(item, remade)
  for _, likeness in ipairs(likenesses(item, {})) do
    if remade[likeness] then
      return true
    end
  end
  return false
end

---Ends those of `earlier` that have been made again since `mark`.
---@param earlier table[]
---@param mark integer From `owner.mark`.
---@return table[] leftovers All that is left of this try and the earlier ones.
function leftovers.replace(earlier, mark)
  local items, remade = made_since(mark), {}
  for _, item in ipairs(items) do
    for _, likeness in ipairs(likenesses(item, {})) do
      remade[likeness] = true
    end
  end
  for _, item in ipairs(earlier) do
    if not item.dead and is_among(item, remade) then
      item.class.retire(item)
    elseif not item.dead then
      items[#items + 1] = item
    end
  end
  return items
end

return leftovers
