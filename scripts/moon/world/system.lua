-- `moon.system`, and running systems.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local schedule = require("moon.world.schedule")

local system = {}

local System = handle.class("system")
System.given = { "fn" }

local OPTIONS = {
  run = "function",
  each = "function",
  query = "table",
  without = "table",
  phase = "string",
  before = "string or table",
  after = "string or table",
  priority = "number",
  enabled = "boolean",
}

local serial = 0

---@param current moonlet.Realm
local function plan(current)
  current.phases = schedule.build(realm.all("system"))
end
table.insert(realm.validators, plan)

---Works the order out again, after a reload has put the old records in the place of the new.
function system.replan()
  plan(realm.current)
end

---@param value any A name, a system, or a list of those.
---@param what string
---@return string[]
local function names_of(value, what)
  local list = (type(value) == "string" or handle.record(value)) and { value } or value or {}
  local names = {}
  for index = 1, check.list(list, what) do
    names[index] = type(list[index]) == "string" and list[index] or System.of(list[index], what).name
  end
  return names
end

---@param spec table
---@param what string
---@return moonlet.Query?
local function query_of(spec, what)
  if spec.run and (spec.each or spec.query or spec.without) then
    check.fail("%s has `run` and a query; use `each` with a query, or call moon.query inside `run`", what)
  elseif spec.run then
    return nil
  elseif not (spec.each and spec.query) then
    check.fail("%s needs either `run = function(dt)`, or both `query` and `each`", what)
  end
  local terms = { unpack(spec.query, 1, math.min(check.list(spec.query, what .. ": query"), query.MAX_TERMS + 1)) }
  for index = 1, math.min(check.list(spec.without or {}, what .. ": without"), query.MAX_TERMS + 1) do
    terms[#terms + 1] = query.without(spec.without[index])
  end
  return (query.find(what .. ": query", unpack(terms)))
end

---@param name string
---@param spec table
---@param scene_name? string
---@return table system
function system.declare_for(name, spec, scene_name)
  check.name(name, "moon.system: the name")
  name = scene_name and scene_name .. "." .. name or name
  local what = ("system '%s'"):format(name)
  check.type(spec, "table", what .. ": the description")
  check.options(spec, OPTIONS, what)
  check.choice(spec.phase or "update", schedule.PHASES, what .. ": phase")
  check.number(spec.priority or 0, what .. ": priority")
  if not (context.locked or scene_name) and context.scene.name then
    check.fail("%s is declared inside a scene, which it would outlive; use scene:system in top-level code", what)
  end
  serial = serial + 1
  local record = {
    label = ("System '%s'"):format(name),
    fn = spec.run or spec.each,
    query = query_of(spec, what),
    scene_name = scene_name,
    phase = spec.phase or "update",
    before = names_of(spec.before, what .. ": before"),
    after = names_of(spec.after, what .. ": after"),
    priority = spec.priority or 0,
    serial = serial,
    enabled = spec.enabled ~= false,
    declared_enabled = spec.enabled ~= false,
  }
  return (realm.declare(System, name, record))
end

---@param name string
---@param spec table
---@return table system
function system.declare(name, spec)
  return (system.declare_for(name, spec))
end

---@param record table
function System.activate(record)
  -- Top-level code may have switched it.
  record.declared_enabled = record.enabled
end

---@param old table
---@param new table
function System.adopt(old, new)
  if old.declared_enabled ~= new.enabled then
    old.enabled = new.enabled
  end
  old.declared_enabled, old.loop = new.enabled, nil
  for _, field in ipairs({ "query", "phase", "before", "after", "priority", "serial" }) do
    old[field] = new[field]
  end
  realm.current.phases = nil
end

---@param record table
function System.retire(record)
  record.dead, record.enabled, record.fn, record.loop = true, false, nil, nil
end

for name, enabled in pairs({ enable = true, disable = false }) do
  System.methods[name] = function(self)
    local record = System.of(self, "system:" .. name)
    check.not_drawing("system:" .. name)
    record.enabled = enabled and not record.dead
  end
end

for _, name in ipairs({ "name", "phase", "priority" }) do
  System.properties[name] = function(record)
    return record[name]
  end
end

---@param record table
---@return boolean
function System.properties.enabled(record)
  return record.enabled and not record.failed
end

---@param phase string
---@return table[] systems
function system.of_phase(phase)
  if not realm.current.phases then
    plan(realm.current)
  end
  return realm.current.phases[phase]
end

---@param record table
---@param dt number
local function run_each(record, dt)
  record.loop = record.loop or query.loop(record.query)
  record.loop(record.fn, dt)
end
jit.off(run_each)

---@param record table
---@param dt number
function system.run(record, dt)
  if not record.enabled or record.failed then
    return
  elseif record.query then
    guard.call(record, run_each, record, dt)
    host.end_walk(host.address)
  else
    guard.call(record, record.fn, dt)
  end
end
jit.off(system.run)

return system
