-- The patches that a reload's merge does not undo: those that a mod makes in play, and its top-level code's setting
-- of the game's signals.

local graph = require("moon.state.graph")
local handle = require("moon.core.handle")
local lists = require("moon.reload.lists")
local realm = require("moon.core.realm")
local snapshot = require("moon.reload.snapshot")
local stack = require("moon.core.stack")
local util = require("jit.util") --[[@as any]]
local values = require("moon.core.values")

local patches = {}

---@param source string
---@param position integer
---@return integer opcode Of an instruction of that source.
local function opcode(source, position)
  return bit.band(util.funcbc(assert(load(source)), position), 0xff)
end

local SET_FIELD, SET_GLOBAL = opcode("local t = ... t.x = t", 2), opcode("local t = ... x = t", 2)
local CONSTRUCTORS = { [opcode("local t = {}", 1)] = true, [opcode("local t = { 1 }", 1)] = true }

---Adds the names of the fields and globals that a function and those in it assign to, apart from those of new tables.
---@param written moonlet.Code
---@param names table<string, boolean>
local function add_assigned(written, names)
  local fresh = {}
  for position = 1, written.depth > 0 and math.huge or 0 do
    local instruction = util.funcbc(written.prototype, position)
    if not instruction then
      break
    end
    local op, a = bit.band(instruction, 0xff), bit.band(bit.rshift(instruction, 8), 0xff)
    if op == SET_GLOBAL then
      names[util.funck(written.prototype, -bit.rshift(instruction, 16) - 1)] = true
    elseif op ~= SET_FIELD then
      fresh[a] = CONSTRUCTORS[op]
    elseif not fresh[bit.rshift(instruction, 24)] then
      names[util.funck(written.prototype, -bit.band(bit.rshift(instruction, 16), 0xff) - 1)] = true
    end
  end
  for _, inner in ipairs(written) do
    add_assigned(inner, names)
  end
end

---@param id string
---@return table<string, boolean> names Of the fields that the mod's functions assign to, and no one else's do.
local function only_assigned_by(id)
  local own, others = {}, {}
  for _, module in pairs(realm.current.modules) do
    add_assigned(module.code, module.mod == id and own or others)
  end
  for name in pairs(others) do
    own[name] = nil
  end
  return own
end

---Gives back what the files gave, wherever a table or a local of theirs now holds one of a mod's functions, and in
---the fields that only the mod assigns to. Anything else that has changed may be the game's doing, and stays.
---@param id string
function patches.undo_play(id)
  local taken, fields = realm.current.snapshot, only_assigned_by(id)
  local nodes = taken.nodes

  local function is_mods(value)
    for _, field in next, values.is_table(value) and not nodes[value] and value or {} do
      if stack.author_of(field) == id then
        return true
      end
    end
    return stack.author_of(value) == id
  end

  for object, node in pairs(nodes) do
    local given = not node.thread and node.entries
    for index = given and lists.length(object) or 0, given and #given + 1 or 1, -1 do
      if is_mods(rawget(object, index)) then
        table.remove(object, index)
      end
    end
    for _, source in ipairs(given and { given, values.shallow_copy(object) } or {}) do
      for key in next, source do
        local value = rawget(object, key)
        if given[key] ~= snapshot.ANYTHING and not rawequal(value, given[key]) and (fields[key] or is_mods(value)) then
          rawset(object, key, given[key])
        end
      end
    end
  end
  for _, cell in pairs(taken.cells) do
    local _, value = debug.getupvalue(cell.holder, cell.index)
    if cell.value ~= snapshot.ANYTHING and stack.author_of(value) == id then
      debug.setupvalue(cell.holder, cell.index, cell.value)
    end
  end
end

---@return table<table, { value: any }> values Of the game's signals and stores that do not persist, by handle.
function patches.read_signals()
  local found = {}
  for _, kind in ipairs({ "signal", "store" }) do
    for _, record in pairs(realm.all(kind)) do
      found[record.handle] = not record.persist and { value = record.value } or nil
    end
  end
  return found
end

---Notes in the realm which signals the mods that have just loaded have set.
---@param before table<table, { value: any }> From `read_signals`, before they did.
function patches.note_signals(before)
  local set = {}
  for signal, read in pairs(before) do
    local value = handle.record(signal).value
    if not values.same(value, read.value) then
      set[signal] = { before = values.copy(read.value), after = values.copy(value) }
    end
  end
  realm.current.set_signals = set
end

---@param running any
---@param old any
---@param new any
---@return any merged What was set shows wherever play has not changed it.
local function merge(running, old, new)
  if values.deep_equal(old, new) then
    return running
  elseif values.deep_equal(running, old) then
    return (values.copy(new))
  elseif not (values.is_table(running) and values.is_table(old) and values.is_table(new)) then
    return running
  end
  local merged = values.shallow_copy(running)
  for _, source in ipairs({ old, new }) do
    for key in next, source do
      if values.deep_equal(rawget(running, key), rawget(old, key)) then
        merged[key] = values.copy(rawget(new, key))
      end
    end
  end
  return setmetatable(merged, debug.getmetatable(running))
end

---Call when a new load is about to be swapped in, and call the result once it has been, with notices held.
---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return fun()
function patches.carry_signals(live, staged)
  local before, now, changes = live.set_signals or {}, staged.set_signals or {}, {}
  for _, record in ipairs(staged.records) do
    local signal = record.handle
    if before[signal] or now[signal] then
      local old = before[signal] and { before[signal].after } or { now[signal].before }
      changes[#changes + 1] = { signal = signal, old = old[1], new = record.value }
    end
  end
  return function()
    for _, each in ipairs(changes) do
      local record = handle.record(each.signal)
      local value = merge(record.value, each.old, each.new)
      if not values.deep_equal(value, record.value) then
        graph.write(record, value)
      end
    end
  end
end

return patches
