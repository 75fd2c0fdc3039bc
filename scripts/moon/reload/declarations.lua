-- Matches the declarations of a new load with the running ones, and folds the new into the old. See core/realm.lua.

local code = require("moon.reload.code")
local realm = require("moon.core.realm")

local declarations = {}

---@param pairing moonlet.Pairing
---@param partners table<table, table> Old records by new.
---@param old table
---@param new table
local function pair(pairing, partners, old, new)
  partners[new], partners[old] = old, new
  if old.key or old.group then
    pairing:join(old.handle, new.handle)
  end
  local before, given = pairing.old.given[old] or {}, pairing.new.given[new] or {}
  for field, value in pairs(given) do
    pairing:join_roots(before[field], value)
  end
  for index, step in ipairs(new.steps or {}) do
    pair(pairing, partners, old.steps[index], step)
  end
end

---@param pairing moonlet.Pairing
---@param taken moonlet.Snapshot
---@param record table
---@return moonlet.Code?
local function callback_of(pairing, taken, record)
  local node = taken.nodes[(taken.given[record] or {}).fn]
  local written = node and node.code
  return written and (taken == pairing.old and pairing.matches.new[written] or written)
end

---Attachments with the same key are told apart by their callbacks, and failing that by their order.
---@param pairing moonlet.Pairing
---@param partners table<table, table>
---@param olds table[]
---@param news table[]
local function pair_attachments(pairing, partners, olds, news)
  local waiting = code.group(olds, function(old)
    return callback_of(pairing, pairing.old, old)
  end)
  for _, new in ipairs(news) do
    local old = table.remove(waiting[callback_of(pairing, pairing.new, new)] or {}, 1)
    if old then
      pair(pairing, partners, old, new)
    end
  end
  local position = 1
  for _, new in ipairs(news) do
    -- One that has ended stays so only for its own callback.
    while olds[position] and (partners[olds[position]] or olds[position].dead) do
      position = position + 1
    end
    if olds[position] and not partners[new] then
      pair(pairing, partners, olds[position], new)
    end
  end
end

---@param record table
---@return string?
local function attachment_key(record)
  return not record.group and record.key or nil
end

---@param pairing moonlet.Pairing
---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return table<table, table> partners In both directions.
function declarations.pair(pairing, live, staged)
  local partners = {}
  for _, new in ipairs(staged.records) do
    local old = not new.key and live.named[new.class.kind][new.name]
    if old then
      pair(pairing, partners, old, new)
    end
  end
  local olds = code.group(live.records, attachment_key)
  for key, news in pairs(code.group(staged.records, attachment_key)) do
    pair_attachments(pairing, partners, olds[key] or {}, news)
  end
  return partners
end

---@param pairing moonlet.Pairing
---@param live moonlet.Realm
---@param staged moonlet.Realm
---@param partners table<table, table>
---@param replacements table<any, any> Added to: old records by new.
---@return table[] fresh The records that are new, and still to be activated.
function declarations.fold(pairing, live, staged, partners, replacements)
  local function unchanged(a, b)
    return pairing:unchanged(a, b)
  end
  local function adopt(new)
    if not replacements[new] then
      replacements[new] = partners[new]
      realm.adopt(new.class, partners[new], new, unchanged)
      pairing.old.given[partners[new]] = nil
      for _, step in ipairs(new.steps or {}) do
        adopt(step)
      end
    end
  end

  local declared = #staged.records
  for _, old in ipairs(live.records) do
    if old.key and old.dynamic and not partners[old] then
      old.file_level, staged.records[#staged.records + 1] = false, old
    elseif old.key and not partners[old] then
      old.class.retire(old)
    end
  end
  local fresh = {}
  for index = 1, declared do
    local new = staged.records[index]
    if partners[new] then
      adopt(new)
    else
      fresh[#fresh + 1] = new
    end
  end
  for _, old in ipairs(live.records) do
    if not (old.key or partners[old]) then
      if old.dynamic or not old.class.retire then
        old.dormant = not old.dynamic
        staged.named[old.class.kind][old.name], staged.records[#staged.records + 1] = old, old
        pairing.new.given[old] = {}
      else
        old.class.retire(old)
      end
    end
  end
  staged.settled, staged.begun, staged.shadowed = #staged.records, 0, {}
  return fresh
end

return declarations
