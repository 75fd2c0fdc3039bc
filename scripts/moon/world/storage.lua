-- A component's data as Lua reaches it: FFI references into the host's columns (engine/world).
--
-- Numbers and booleans are struct fields. Any other field lives in a Lua table by slot, behind the struct's
-- metamethods. A script may hold a reference to a row; the pointers to whole columns never leave the engine.

local check = require("moon.core.check")
local ffi = require("ffi")
local host = require("moon.core.host")
local layouts = require("moon.world.layout")
local native = require("moon.native")
local values = require("moon.core.values")

local storage = {}

---@class moonlet.Column
---@field name string
---@field index integer The host's; -1 until the component's first declaration takes effect.
---@field layout moonlet.Layout
---@field data any Rows by slot. A marker's are all `true`.
---@field words any The same memory as 32-bit words, for fields that the host reads in a form of its own.
---@field base number The address of row 0.
---@field stride integer
---@field sides table<string, table<integer, any>> The fields that live in Lua.
---@field aside table<string, { default: any, by_id: table<number, any> }> Fields that an edit took away.
---@field write fun(slot: integer, values: table) Fills a row, with defaults for what is not given.
---@field on_add? fun(id: number) For a built-in component. Later components of the same call are not there yet.
---@field on_remove? fun(id: number) Called by `moon.remove`, and not when the entity dies.
---@field part table The metatable of the component's values, such as `Velocity { x = 1 }`.

local cast, void_pointer, uintptr = ffi.cast, ffi.typeof("void *"), ffi.typeof("uintptr_t")

---The id in each slot; 0 if it is empty.
---@type any
storage.ids = cast("const double *", native.ids)

---Under this key, a component's record and the metatable of its values hold its column.
storage.COLUMN = {}

local MARKER_ROWS = ffi.metatype(ffi.typeof("struct { int : 8; }"), {
  __index = function()
    return true
  end,
})()

---Columns by name. They last as long as the VM, whatever is declared.
---@type table<string, moonlet.Column>
local columns = {}
---A C type can never be freed, so each is used again: struct types by component and layout, and columns by the id of
---their reference type.
---@type table<string, any>, table<number?, moonlet.Column>
local struct_types, by_reference_type = {}, {}

storage.count = 0

---@param name string
---@return boolean
function storage.exists(name)
  return columns[name] ~= nil
end

---@param name string
---@return moonlet.Column
function storage.column(name)
  if not columns[name] then
    local column = { name = name, index = -1, sides = {}, aside = {} }
    column.part = { [storage.COLUMN] = column, __metatable = "component value" }
    columns[name], storage.count = column, storage.count + 1
  end
  return columns[name]
end

---@param column moonlet.Column
---@param row any
---@return integer
local function slot_of(column, row)
  local address = tonumber(cast(uintptr, cast(void_pointer, row))) --[[@as number]]
  return ((address - column.base) / column.stride) --[[@as integer]]
end

---@param column moonlet.Column
---@param row any
---@return table fields
function storage.fields(column, row)
  local fields = {}
  for _, field in ipairs(column.layout.fields) do
    fields[field.name] = row[field.name]
  end
  return fields
end

---@param column moonlet.Column
---@return table
local function metamethods(column)
  local meta = {}

  function meta.__index(row, key)
    local side = column.sides[key]
    if not side then
      layouts.unknown_field(column.layout, key)
    end
    return side[slot_of(column, row)]
  end

  -- Also called for a struct field and a value of the wrong type.
  function meta.__newindex(row, key, value)
    local field = column.layout.by_name[key]
    if not field then
      layouts.unknown_field(column.layout, key)
    elseif field.kind ~= "value" then
      layouts.wrong_type(field, value)
    end
    local slot = slot_of(column, row)
    if field.convert then
      ---@cast field.offset -?
      ---@cast field.title -?
      column.words[(slot * column.stride + field.offset) / 4] = field.convert(value, field.title)
    end
    column.sides[key][slot] = value
  end

  function meta.__pairs(row)
    local fields, position = column.layout.fields, 0
    return function()
      position = position + 1
      if fields[position] then
        return fields[position].name, row[fields[position].name]
      end
    end
  end

  function meta.__tostring(row)
    local parts = {}
    for index, field in ipairs(column.layout.fields) do
      parts[index] = field.name .. " = " .. check.describe(row[field.name])
    end
    return ("%s { %s }"):format(column.name, table.concat(parts, ", "))
  end

  return meta
end

---@param column moonlet.Column
---@param layout moonlet.Layout
---@return { pointer: any, reference: integer }
local function types_for(column, layout)
  local declaration, names = layouts.c_declaration(layout)
  local key = table.concat({ column.name, declaration, unpack(names) }, "\0")
  if not struct_types[key] then
    local struct = ffi.metatype(ffi.typeof(declaration, unpack(names)), metamethods(column))
    assert(ffi.sizeof(struct) == math.max(layout.stride, 4), "a struct must be as large as its row")
    local reference = tonumber(ffi.typeof("$ &", struct))
    struct_types[key] = { pointer = ffi.typeof("$ *", struct), reference = reference }
    by_reference_type[reference] = column
  end
  return struct_types[key]
end

---@param value any
---@return moonlet.Column? column If the value is a reference to a row.
---@return number? id The entity; 0 if it is dead.
function storage.identify(value)
  local column = type(value) == "cdata" and by_reference_type[tonumber(ffi.typeof(value))]
  if column then
    local slot = column.stride > 0 and slot_of(column, value) or 0
    return column, slot > 0 and storage.ids[slot] or 0
  end
end

---Puts aside the values of the fields that a new layout drops or retypes, in case the edit was a slip.
---@param column moonlet.Column
---@param layout moonlet.Layout
local function set_aside(column, layout)
  for _, field in ipairs(column.layout.fields) do
    local after = layout.by_name[field.name]
    if not after or type(after.default) ~= type(field.default) then
      local by_id = {}
      for _, slot in ipairs(native.members(column.index)) do
        by_id[storage.ids[slot]] = column.data[slot][field.name]
      end
      column.aside[field.name .. " " .. type(field.default)] = { default = field.default, by_id = by_id }
    end
  end
end

---Gives each entity a default for every field that is new, or whose type has changed.
---@param column moonlet.Column
---@param old moonlet.Layout
local function fill_new_fields(column, old)
  local slots
  for _, field in ipairs(column.layout.fields) do
    local before = old.by_name[field.name]
    local kind = type(field.default)
    if not before or type(before.default) ~= kind then
      slots = slots or native.members(column.index)
      local keeps = before and before.kind == "value" and field.kind == "value"
      local aside = column.aside[field.name .. " " .. kind]
      local undone = aside and values.deep_equal(aside.default, field.default) and aside.by_id or {}
      column.aside[field.name .. " " .. kind] = nil
      for _, slot in ipairs(slots) do
        local row = column.data[slot]
        if undone[storage.ids[slot]] ~= nil then
          row[field.name] = undone[storage.ids[slot]]
        elseif not (keeps and type(row[field.name]) == kind) then
          row[field.name] = values.copy(field.default)
        end
      end
    end
  end
end

---Makes a column hold `layout`, keeping what its entities have. References that scripts hold follow.
---@param column moonlet.Column
---@param layout moonlet.Layout
---@param builtin? integer The index of a column that the host already has.
function storage.apply(column, layout, builtin)
  local old, types = column.layout, types_for(column, layout)
  if not old then
    column.index = builtin or native.add_column(layout.stride) or -1
  end
  if old then
    set_aside(column, layout)
  end
  local moved = old and (types_for(column, old) ~= types or old.stride ~= layout.stride)
  if
    column.index < 0
    or moved and not native.reshape(column.index, layout.stride, layouts.kept(old, layout), types.reference)
  then
    check.fail("there is no room to store component '%s'", column.name)
  end

  column.base, column.stride = native.column(column.index)
  assert(column.stride == layout.stride, "the host must agree on a row's size")
  column.data = layout.stride > 0 and cast(types.pointer, column.base) or MARKER_ROWS
  column.words = cast("int32_t *", column.base)
  local sides = {}
  for _, field in ipairs(layout.fields) do
    sides[field.name] = field.kind == "value" and (column.sides[field.name] or {}) or nil
  end
  column.layout, column.sides, column.write = layout, sides, layouts.writer(layout, column)
  if old then
    fill_new_fields(column, old)
  end
end

---@return moonlet.Column[] columns Those that can hold data, by name.
function storage.columns()
  local list = {}
  for _, name in ipairs(check.names(columns)) do
    list[#list + 1] = columns[name].layout and columns[name]
  end
  return list
end

---Frees dead entities' slots for use again. Never call it while a script could be in the middle of using a row.
function storage.recycle()
  local packed = native.recycle()
  ---@type any
  local slots = ffi.new("int32_t[?]", #packed / 4)
  ffi.copy(slots, packed, #packed)
  for _, column in pairs(columns) do
    for _, side in pairs(column.sides) do
      for index = 0, next(side) and #packed / 4 - 1 or -1 do
        if side[slots[index]] ~= nil then
          side[slots[index]] = nil
        end
      end
      side[0] = nil
    end
  end
end

function storage.forget_edits()
  for _, column in pairs(columns) do
    column.aside = {}
  end
end

function storage.recycle_if_due()
  if storage.overdue or host.wants_recycling(host.address) then
    storage.overdue = false
    storage.recycle()
  end
end

---Asks for a recycling at the end of the tick.
storage.overdue = false

return storage
