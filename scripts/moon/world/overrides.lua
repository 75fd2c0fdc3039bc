-- What scripts lay over a system: `:replace`, `:wrap`, and a mod's `:enable` and `:disable`.
--
-- A system's record keeps what was declared. Each override is an attachment of its own, like a listener, and the
-- system is put together again from those that are alive whenever the order of systems is worked out.

local check = require("moon.core.check")
local context = require("moon.core.context")
local hooks = require("moon.core.hooks")
local meter = require("moon.core.meter")
local owner = require("moon.core.owner")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local overrides = {}

---A system with its overrides, as it runs.
---@class moonlet.Layers
---@field body function
---@field top any The outermost override.
---@field running table|false The override whose code is running; false for the system's own.
---@field reached boolean Whether the innermost function has been called in this run.
---@field dt number

local Override = { kind = "override", given = { "fn" } }
local OPTIONS = { owner = owner.OPTION }
local PLACING = { "phase", "before", "after", "priority" }
local MAX_WRAPS = 100

---Those that were made during play, oldest first.
local played = {}

---Gives a system the query and the place that it was declared with, or that a replacement asks for.
---@param record table
---@param replacement? table
function overrides.place(record, replacement)
  local declared = record.declared
  for _, key in ipairs(PLACING) do
    record[key] = replacement and replacement[key] or declared[key]
  end
  record.query = (replacement or declared).query
  local moves = replacement and (replacement.before or replacement.after) and replacement
  record.placed_by, record.placed_at = moves and moves.mod or declared.placed_by, moves and moves.asked_at
end

-- Like a system's loop, each wrapper gets bytecode of its own, so that the whole compiles as one. Reading the clock for
-- each entity would cost more than most systems do, so all of the time is the outermost wrapper's. One that leaves
-- arguments out answers for what comes of that.
local AROUND_EACH = [[
local layers, wrap, fn, inner, below, innermost = ...
local function original(id#, dt)
  layers.running, layers.reached = dt == nil and wrap or below, layers.reached or innermost
  inner(id#, dt or layers.dt)
  layers.running = wrap
end
return original, function(id#, dt)
  fn(original, id#, dt)
end]]

---@param layers moonlet.Layers
---@param wrap table
---@param below table|false The override that it goes around, if not the system's own function.
---@param payer string|false The mod whose code that is.
---@return function original
---@return function body
local function around(layers, wrap, below, payer)
  local fn, inner, innermost = wrap.fn, layers.body, not below or below.replaces == true
  if wrap.query then
    local rows = {}
    for index = 1, #wrap.query.with do
      rows[index] = ", row" .. index
    end
    local source = AROUND_EACH:gsub("#", table.concat(rows))
    local original, body = assert(load(source, "=[moon.generated]"))(layers, wrap, fn, inner, below, innermost)
    return original, body
  end
  local function original(dt)
    check.number(dt or 0, "the dt that is passed on to a system")
    layers.running, layers.reached = below, layers.reached or innermost
    meter.charge(payer)
    inner(dt or layers.dt)
    meter.charge(wrap.mod or false)
    layers.running = wrap
  end
  return original, function(dt)
    fn(original, dt)
  end
end

---@param record table
---@param list table[] Its overrides that are in force, oldest first.
local function compose(record, list)
  ---@type table?
  local replacement
  for _, override in ipairs(list) do
    replacement = override.replaces and override or replacement
  end
  overrides.place(record, replacement)
  local layers =
    { body = (replacement or record).fn, top = replacement or false, running = false, reached = false, dt = 0 }
  for _, wrap in ipairs(list) do
    -- A wrapper that was written for other arguments cannot go around a replacement.
    if not wrap.replaces and wrap.query == record.query then
      local original, body = around(layers, wrap, layers.top, (layers.top or record).mod or false)
      layers.body, layers.top, stack.fences[original] = body, wrap, true
    end
  end
  record.stack, record.loop = layers.top and layers or nil, nil
end

---@param current moonlet.Realm
---@return table<string, table[]> overrides Those in force, by their system's name.
function overrides.in_force(current)
  local by_system = {}
  for _, list in ipairs({ current.records, played }) do
    for _, item in ipairs(list) do
      if item.class == Override and not (item.dead or item.failed) and (not item.mod or current.mods[item.mod]) then
        by_system[item.system] = by_system[item.system] or {}
        table.insert(by_system[item.system], item)
      end
    end
  end
  return by_system
end

---@param systems table<string, table>
---@param current moonlet.Realm
function overrides.apply(systems, current)
  local by_system = overrides.in_force(current)
  for name, record in pairs(systems) do
    if by_system[name] or record.stack then
      compose(record, by_system[name] or {})
    else
      overrides.place(record)
    end
  end
end

local function outdate()
  realm.current.phases = nil
end

---@param override table
function Override.retire(override)
  override.dead = true
  owner.release(override)
  for index = #played, 1, -1 do
    if played[index] == override then
      table.remove(played, index)
    end
  end
  outdate()
end

---@param old table
---@param new table
function Override.adopt(old, new)
  old.query, old.asked_at = new.query, new.asked_at
  for _, key in ipairs(PLACING) do
    old[key] = new[key]
  end
end

---@param record table The system.
---@param override table
---@param options any
---@param what string
---@return fun() undo
function overrides.add(record, override, options, what)
  options = check.options(options, OPTIONS, what)
  if #(overrides.in_force(realm.current)[record.name] or {}) >= MAX_WRAPS then
    check.fail("%s: a system can be wrapped or replaced at most %d times", what, MAX_WRAPS)
  end
  override.class, override.system, override.revive = Override, record.name, outdate
  override.asked_at = stack.caller()
  override.label = ("This %s of system '%s'"):format(override.replaces and "replacement" or "wrapper", record.name)
  function override.handle()
    check.not_drawing("undoing " .. what)
    Override.retire(override)
  end
  owner.attach(override, options.owner, what, what .. record.name)
  if override.file_level then
    -- The next override of this system must see what this one has made of it.
    overrides.place(record, override.replaces and override or record)
    return override.handle
  end
  played[#played + 1] = override
  local ok, problem = pcall(realm.validate)
  if not ok then
    Override.retire(override)
    error(problem, 0)
  end
  return override.handle
end

---Takes a mod out of the list of those that have switched a system during play.
---@param record table
---@param mod string
function overrides.release(record, mod)
  local switches = record.switches or {}
  for index, switch in ipairs(switches) do
    if switch.mod == mod then
      table.remove(switches, index)
      if switches[index] then
        switches[index].was = switch.was
      else
        record.enabled = switch.was
      end
      return
    end
  end
end

---The last to switch a system has its way. What a mod does in play is noted, to be taken back when the mod goes.
---@param record table
---@param enabled boolean
function overrides.switch(record, enabled)
  local mod = not context.locked and stack.author()
  if mod then
    overrides.release(record, mod)
    record.switches = record.switches or {}
    table.insert(record.switches, { mod = mod, was = record.enabled })
  else
    record.switches = nil
  end
  record.enabled = enabled
end

table.insert(hooks.reset, function()
  played = {}
end)

return overrides
