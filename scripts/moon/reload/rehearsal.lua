-- A module that is first required during play runs in the midst of a game, but on a reload it runs before one. What it
-- gives may differ for that reason alone, and would look like an edit. So before the next reload, the scripts *as they
-- were* are loaded once more, and the record of what they gave is corrected from that.

local commit = require("moon.reload.commit")
local snapshot = require("moon.reload.snapshot")
local values = require("moon.core.values")

---@param live moonlet.Realm
---@param rehearsed moonlet.Realm The same scripts, freshly loaded. It is left for the caller to abandon.
return function(live, rehearsed)
  rehearsed.snapshot = snapshot.take(rehearsed)
  local pairing, partners = commit.pair(live, rehearsed)
  local nodes, others = live.snapshot.nodes, rehearsed.snapshot.nodes

  ---The live game's counterpart of a rehearsed value. An object that has none is taken to be whatever comes next.
  local function counterpart(value)
    return pairing.backward[value] or others[value] and snapshot.ANYTHING or value
  end

  for old, new in pairs(pairing.forward) do
    if nodes[old] and nodes[old].entries and not nodes[old].thread then
      local entries = {}
      for key, value in next, others[new].entries do
        entries[pairing.backward[key] or key] = counterpart(value)
      end
      values.assign(nodes[old].entries, entries)
    end
  end
  for old, new in pairs(pairing.cells) do
    old.value = counterpart(new.value)
  end
  for _, record in ipairs(live.records) do
    record.dynamic = record.dynamic or not (partners[record] or record.dormant)
  end
  for path, module in pairs(live.modules) do
    module.pinned = module.late and not rehearsed.modules[path] or nil
  end
end
