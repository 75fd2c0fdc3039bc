-- Widgets that top-level code makes are declarations, so the ones on screen live on through a reload.
--
-- They are matched by kind and `id`, and failing that by order. A property that the author has edited takes its new
-- value, and any other keeps what play gave it.

local context = require("moon.core.context")
local realm = require("moon.core.realm")
local values = require("moon.core.values")

local reload = { given = { "fn", "declared" } }

---Notes what a widget is like, if a file that is loading has made it.
---@param record table
function reload.note(record)
  if context.locked ~= "load" or record.begun then
    return
  elseif not record.declared then
    realm.attach(record, record.kind and record.kind.name .. "\0" .. (record.values.id or "") or "")
  end
  record.declared = values.shallow_copy(record.given)
  for index, child in ipairs(record.children or {}) do
    record.declared[index] = not child.handle and child.fn or nil
  end
end

---@param record table
function reload.begin(record)
  record.first_children = record.children and #record.children
end

---@param old table
---@param new table
---@param same fun(old: any, new: any): boolean
function reload.adopt(old, new, same)
  old.identity = new.identity
  if not old.kind then
    old.given = new.given
    return
  end
  old.values = values.shallow_copy(old.values)
  for name in pairs(old.kind.props) do
    local before, now = old.declared[name], new.declared[name]
    if not (values.is_table(now) and values.deep_equal or same)(before, now) then
      old.given[name], old.values[name] = new.given[name], new.values[name]
    end
  end
  if not old.rearranged or #new.children ~= old.first_children then
    old.children, old.slots, old.taken, old.rearranged = new.children, new.slots, new.taken, false
  end
  old.first_children = #new.children
end

---It stays usable, since play may still show it.
function reload.retire() end

return reload
