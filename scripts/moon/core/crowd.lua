-- For loops over so many listeners or processes that their records cannot stay in the processor's caches.

local ffi = require("ffi")

local crowd = {}

-- With fewer members than this, prefetching costs more than it saves.
local MANY = 2000

---How many members apart the steps of prefetching are.
crowd.GAP = 16

---@type table
local latest = {}

---What `guard.attempt` reads of an item, in a table that its like can share.
---@param item table
---@return table site
function crowd.site(item)
  if latest.scene ~= item.scene or latest.mod ~= item.mod then
    latest = { scene = item.scene, mod = item.mod }
  end
  return latest
end

---@param list table The caller must hold it for as long as it uses the result.
---@param members number
---@return any address What the host's prefetching takes. False for a few.
function crowd.address(list, members)
  return members >= MANY and ffi.cast("void *", tonumber(("%p"):format(list)))
end

return crowd
