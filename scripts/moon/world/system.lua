-- `moon.system`, and running systems.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local meter = require("moon.core.meter")
local overrides = require("moon.world.overrides")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local schedule = require("moon.world.schedule")
local stack = require("moon.core.stack")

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
  local systems = realm.all("system")
  overrides.apply(systems, current)
  current.phases = schedule.build(systems)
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

---@param spec table
---@param what string
---@return table placing What the description says about when the system runs.
local function placing_of(spec, what)
  check.options(spec, OPTIONS, what)
  check.choice(spec.phase or "update", schedule.PHASES, what .. ": phase")
  check.number(spec.priority or 0, what .. ": priority")
  return {
    phase = spec.phase,
    before = spec.before and names_of(spec.before, what .. ": before"),
    after = spec.after and names_of(spec.after, what .. ": after"),
    priority = spec.priority,
  }
end

---@param name string
---@param spec table
---@param scene_name? string
---@return table system
function system.declare_for(name, spec, scene_name)
  check.name(name, "moon.system: the name")
  name = scene_name and scene_name .. "." .. name or name
  local mod = stack.author()
  if mod and scene_name and realm.split(name) ~= mod then
    name = mod .. ":" .. name
  end
  local what = ("system '%s'"):format(name)
  check.type(spec, "table", what .. ": the description")
  local placing = placing_of(spec, what)
  if not (context.locked or scene_name) and context.scene.name then
    check.fail("%s is declared inside a scene, which it would outlive; use scene:system in top-level code", what)
  end
  serial = serial + 1
  local record = {
    label = ("System '%s'"):format(name),
    fn = spec.run or spec.each,
    scene_name = scene_name,
    declared = {
      query = query_of(spec, what),
      phase = placing.phase or "update",
      before = placing.before or {},
      after = placing.after or {},
      priority = placing.priority or 0,
      placed_by = mod,
    },
    serial = serial,
    enabled = spec.enabled ~= false,
    declared_enabled = spec.enabled ~= false,
  }
  overrides.place(record)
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
  old.declared, old.serial = new.declared, new.serial
  overrides.place(old)
  realm.current.phases = nil
end

---@param record table
function System.retire(record)
  record.dead, record.enabled, record.fn, record.loop, record.stack = true, false, nil, nil, nil
end

for name, enabled in pairs({ enable = true, disable = false }) do
  System.methods[name] = function(self)
    local record = System.of(self, "system:" .. name)
    check.not_drawing("system:" .. name)
    overrides.switch(record, enabled and not record.dead)
  end
end

---@param self table
---@param spec table|function
---@param options? table
---@return fun() undo
function System.methods.replace(self, spec, options)
  local record = System.of(self, "system:replace")
  local what = ("replacing system '%s'"):format(record.name)
  if type(spec) == "function" then
    spec = { [record.query and "each" or "run"] = spec }
  elseif type(spec) ~= "table" then
    check.wrong(what .. ": the description", "a table or a function", spec)
  end
  local change = placing_of(spec, what)
  if spec.enabled ~= nil then
    check.fail("%s takes no `enabled`; call :enable() or :disable()", what)
  elseif spec.each and not (spec.run or spec.query or spec.without) and record.query then
    change.query = record.query
  else
    change.query = query_of(spec, what)
  end
  change.fn, change.replaces = spec.run or spec.each, true
  return (overrides.add(record, change, options, "system:replace"))
end

---@param self table
---@param fn function
---@param options? table
---@return fun() undo
function System.methods.wrap(self, fn, options)
  local record = System.of(self, "system:wrap")
  check.type(fn, "function", "system:wrap: the wrapper")
  return (overrides.add(record, { fn = fn, query = record.query }, options, "system:wrap"))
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
  local current = realm.current
  if not current.phases and not pcall(plan, current) then
    -- A replacement that has ended may have been what made another's `before` or `after` possible.
    local systems = realm.all("system")
    for _, record in pairs(systems) do
      record.before, record.after = {}, {}
    end
    current.phases = schedule.build(systems)
  end
  return realm.current.phases[phase]
end

---@param record table
---@param dt number
local function run_each(record, dt)
  record.loop = record.loop or query.loop(record.query, record.name)
  record.loop(record.stack and record.stack.body or record.fn, dt)
end
jit.off(run_each)

---Runs a system that has been replaced or wrapped. If that is what fails, it alone is turned off.
---@param record table
---@param dt number
local function run_overridden(record, dt)
  local layers, payer = record.stack, context.mod
  layers.running, layers.reached, layers.dt = layers.top, false, dt
  meter.charge(layers.top.mod or false)
  local ok, fault
  if record.query then
    ok, fault = guard.protect(run_each, record, dt)
    host.end_walk(host.address)
  else
    ok, fault = guard.protect(layers.body, dt)
  end
  meter.charge(payer)
  if ok or not fault then
    return
  end
  local culprit, phase = layers.running, record.phase
  guard.disable(culprit or record, fault)
  realm.current.phases = nil
  system.of_phase(phase)
  if culprit and not layers.reached and record.phase == phase then
    system.run(record, dt)
  end
end
jit.off(run_overridden)

---@param record table
---@param dt number
function system.run(record, dt)
  if not record.enabled or record.failed then
    return
  elseif record.stack then
    run_overridden(record, dt)
  elseif record.query then
    guard.call(record, run_each, record, dt)
    host.end_walk(host.address)
  else
    guard.call(record, record.fn, dt)
  end
end
jit.off(system.run)

return system
