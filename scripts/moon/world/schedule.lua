-- The order in which systems run: by phase, priority and declaration, except where `before` or `after` moves one.

local check = require("moon.core.check")
local realm = require("moon.core.realm")

local schedule = {}

schedule.PHASES = { input = 1, update = 2, late = 3, draw = 4 }

---@param system table
---@param format string
---@param ... any
local function refuse(system, format, ...)
  local place = system.placed_at or system.place
  error(("%ssystem '%s' %s"):format(place and place .. ": " or "", system.name, format:format(...)), 0)
end

---The systems of the same phase that `system` names under `relation`.
---@param system table
---@param relation "before"|"after"
---@param systems table<string, table>
---@return table[]
local function related(system, relation, systems)
  local found = {}
  for _, name in ipairs(system[relation]) do
    local asker = system.placed_by or false
    local other = system.scene_name and realm.resolve("system", system.scene_name .. "." .. name, asker)
      or realm.resolve("system", name, asker)
    if not other then
      refuse(system, "is to run %s '%s', but there is no such system%s", relation, name, check.hint(name, systems))
    elseif other.phase == system.phase then
      found[#found + 1] = other
    elseif (schedule.PHASES[system.phase] < schedule.PHASES[other.phase]) ~= (relation == "before") then
      refuse(system, "cannot run %s '%s': their phases are %s and %s", relation, name, system.phase, other.phase)
    end
  end
  return found
end

---@param stuck table
---@param needs table<table, table[]>
---@param placed table<table, boolean>
local function refuse_cycle(stuck, needs, placed)
  local path, position = {}, {}
  while not position[stuck] do
    path[#path + 1], position[stuck] = "'" .. stuck.name .. "'", #path + 1
    for _, other in ipairs(needs[stuck]) do
      stuck = placed[other] and stuck or other
    end
  end
  refuse(stuck, "is in a cycle: %s after '%s'", table.concat(path, " after ", position[stuck]), stuck.name)
end

---@param systems table<string, table> By name.
---@return table<string, table[]> phases
function schedule.build(systems)
  local list, needs, pulls = {}, {}, {}
  for _, system in pairs(systems) do
    list[#list + 1], needs[system], pulls[system] = system, {}, {}
  end
  table.sort(list, function(a, b)
    return a.priority < b.priority or a.priority == b.priority and a.serial < b.serial
  end)
  for _, system in ipairs(list) do
    for _, other in ipairs(related(system, "after", systems)) do
      table.insert(needs[system], other)
    end
    for _, other in ipairs(related(system, "before", systems)) do
      table.insert(needs[other], system)
      table.insert(pulls[other], system)
    end
  end

  -- It is the system that states a relation that moves: `before` brings it forward, and `after` holds it back.
  local wanted, met = {}, {}
  local function want(system)
    if not met[system] then
      met[system] = true
      for _, earlier in ipairs(pulls[system]) do
        want(earlier)
      end
      wanted[#wanted + 1] = system
    end
  end
  for _, system in ipairs(list) do
    want(system)
  end

  local phases, placed = { input = {}, update = {}, late = {}, draw = {} }, {}
  local function first_ready()
    for index, system in ipairs(wanted) do
      local ready = true
      for _, other in ipairs(needs[system]) do
        ready = ready and placed[other]
      end
      if ready then
        return index
      end
    end
    refuse_cycle(wanted[1], needs, placed)
  end
  while #wanted > 0 do
    local system = table.remove(wanted, first_ready())
    placed[system] = true
    table.insert(phases[system.phase], system)
  end
  return phases
end

return schedule
