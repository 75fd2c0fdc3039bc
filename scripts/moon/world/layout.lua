-- A component's fields: where each one lies in a row, and the code that checks and stores their values.
--
-- That code is generated, so that it has no loops: a script's own loop around `moon.spawn` then compiles as a whole.

local check = require("moon.core.check")
local chunks = require("moon.core.chunks")
local values = require("moon.core.values")

local layouts = {}

---A definition gives `name`, `default` and perhaps `convert`; `layouts.new` fills in the rest.
---@class moonlet.Field
---@field name string
---@field kind? "number"|"boolean"|"value"
---@field default any
---@field title? string Such as "Velocity.x".
---@field offset? integer In a row.
---@field convert? fun(value: any, what: string): integer Checks a value, and gives the word that the host reads.

---@class moonlet.Layout
---@field name string
---@field fields moonlet.Field[]
---@field by_name table<string, moonlet.Field>
---@field stride integer

local SIZES = { number = 8, boolean = 1 }
local C_TYPES = { number = "double", boolean = "bool" }
local MAX_FIELDS = 128

---Lays fields out in the order given, which must not need padding between them.
---@param name string
---@param fields moonlet.Field[]
---@return moonlet.Layout
function layouts.new(name, fields)
  local by_name, size, alignment = {}, 0, 4
  for _, field in ipairs(fields) do
    field.kind = not field.convert and SIZES[type(field.default)] and type(field.default) or "value" --[[@as any]]
    field.title, by_name[field.name] = name .. "." .. field.name, field
    local bytes = field.convert and 4 or SIZES[field.kind]
    if bytes then
      field.offset, size, alignment = size, size + bytes, math.max(alignment, bytes)
    end
  end
  -- A row with only Lua fields still needs an address of its own.
  local stride = #fields > 0 and math.max(math.ceil(size / alignment), 1) * alignment or 0
  return { name = name, fields = fields, by_name = by_name, stride = stride }
end

---@param name string
---@param defaults table
---@return moonlet.Layout
function layouts.from_defaults(name, defaults)
  for key in next, defaults do
    if type(key) ~= "string" then
      check.fail("moon.component: %s needs a name and a default for each field, such as { x = 0 }", name)
    end
  end
  local names, fields = check.names(defaults), {}
  if #names > MAX_FIELDS then
    check.fail("moon.component: %s has %d fields, and the limit is %d", name, #names, MAX_FIELDS)
  end
  for _, numbers in ipairs({ true, false }) do
    for _, key in ipairs(names) do
      if (type(rawget(defaults, key)) == "number") == numbers then
        fields[#fields + 1] = { name = key, default = rawget(defaults, key) }
      end
    end
  end
  return layouts.new(name, fields)
end

---@param layout moonlet.Layout
---@return string declaration With `$` for each name, so that a field can be called anything.
---@return string[] names
function layouts.c_declaration(layout)
  local members, names, size = {}, {}, 0
  for _, field in ipairs(layout.fields) do
    if field.convert then
      members[#members + 1], size = "int32_t : 32;", size + 4
    elseif field.offset then
      members[#members + 1], names[#names + 1] = C_TYPES[field.kind] .. " $;", field.name
      size = size + SIZES[field.kind]
    end
  end
  return "struct { " .. table.concat(members, " ") .. (" int8_t : 8;"):rep(math.max(layout.stride, 4) - size) .. " }",
    names
end

---The bytes of a row that keep their value from one layout to the next.
---@param old moonlet.Layout
---@param new moonlet.Layout
---@return { from: integer, to: integer, size: integer }[]
function layouts.kept(old, new)
  local runs = {}
  for _, field in ipairs(new.fields) do
    local before = old.by_name[field.name]
    if before and before.kind == field.kind and SIZES[field.kind] then
      runs[#runs + 1] = { from = before.offset, to = field.offset, size = SIZES[field.kind] }
    end
  end
  return runs
end

---@param layout moonlet.Layout
---@param key any
function layouts.unknown_field(layout, key)
  local hint = type(key) == "number" and "; name each field, as in { x = 1 }" or check.hint(key, layout.by_name)
  check.fail("%s has no field %s%s", layout.name, check.quote(key), hint)
end

---@param field moonlet.Field
---@param value any
function layouts.wrong_type(field, value)
  check.fail(
    "%s holds a %s, as its default does, and cannot be set to %s",
    field.title,
    field.kind,
    check.describe(value)
  )
end

---@param lines string[]
---@param ... any
---@return function
local function generate(lines, ...)
  return assert(chunks.load(table.concat(lines, "\n"), "=[moon.generated]"))(...)
end

---@param layout moonlet.Layout
---@param column moonlet.Column
---@return fun(slot: integer, values: table)
function layouts.writer(layout, column)
  local lines =
    { "local column, fields, copy = ...", "return function(slot, given)", "local row, v = column.data[slot]" }
  for index, field in ipairs(layout.fields) do
    local default = (type(field.default) == "table" and "copy(fields[%d].default)" or "fields[%d].default"):format(
      index
    )
    lines[#lines + 1] = ("v = given[%q] if v == nil then v = %s end"):format(field.name, default)
    if field.convert then
      ---@cast field.offset -?
      local store = "column.words[slot * %d + %d] = fields[%d].convert(v, %q)"
      lines[#lines + 1] = store:format(layout.stride / 4, field.offset / 4, index, field.title)
    end
    lines[#lines + 1] = (field.kind == "value" and "column.sides[%q][slot] = v" or "row[%q] = v"):format(field.name)
  end
  lines[#lines + 1] = "end"
  return generate(lines, column, layout.fields, values.copy)
end

---@param layout moonlet.Layout
---@param part table The metatable for the result.
---@return fun(given: table): table construct Checks a script's table, and returns a copy.
function layouts.constructor(layout, part)
  local lines = { "local layout, layouts, part, next, type, setmetatable = ...", "return function(given)" }
  lines[#lines + 1] = "local known, key = layout.by_name, next(given)"
  for _ = 0, #layout.fields do
    lines[#lines + 1] = "if key ~= nil then"
    lines[#lines + 1] = "if not known[key] then layouts.unknown_field(layout, key) end key = next(given, key) end"
  end
  local entries = {}
  for index, field in ipairs(layout.fields) do
    lines[#lines + 1] = ("local v%d = given[%q]"):format(index, field.name)
    if field.convert then
      local test = "if v%d ~= nil then layout.fields[%d].convert(v%d, %q) end"
      lines[#lines + 1] = test:format(index, index, index, field.title)
    elseif field.kind ~= "value" then
      local test = "if v%d ~= nil and type(v%d) ~= %q then layouts.wrong_type(layout.fields[%d], v%d) end"
      lines[#lines + 1] = test:format(index, index, field.kind, index, index)
    end
    entries[index] = ("[%q] = v%d"):format(field.name, index)
  end
  lines[#lines + 1] = ("return (setmetatable({ %s }, part)) end"):format(table.concat(entries, ", "))
  return generate(lines, layout, layouts, part, next, type, setmetatable)
end

return layouts
