-- `moon.assets.shader`, and the materials that the host makes of a shader and a table of uniforms.

local assets = require("moon.assets")
local check = require("moon.core.check")
local color = require("moon.draw.color")
local host = require("moon.core.host")
local native = require("moon.native")
local sheet = require("moon.draw.sheet")

local shader = {}

local H, set_uniform, band, rshift = host.address, host.set_uniform, bit.band, bit.rshift
local NO_UNIFORMS = {}

---@class moonlet.Uniform
---@field index integer
---@field name string
---@field title string
---@field width integer How many numbers a value has.
---@field length integer Of an array; otherwise 0.
---@field image boolean

---@param uniform moonlet.Uniform
---@param value any
---@return number, number, number, number
local function read_value(uniform, value)
  local width, title = uniform.width, uniform.title
  if uniform.image then
    return sheet.art_of(value, title).id, 0, 0, 0
  elseif width == 1 then
    value = value == true and 1 or value ~= false and value or 0
    check.number(value, title)
    return value, 0, 0, 0
  elseif type(value) ~= "table" and width > 2 then
    local packed = color.pack(value, title)
    local red, green = rshift(packed, 24) / 255, band(rshift(packed, 16), 255) / 255
    return red, green, band(rshift(packed, 8), 255) / 255, band(packed, 255) / 255
  elseif type(value) ~= "table" or check.label(value) then
    check.wrong(title, ("a list of %d numbers"):format(width), value)
  end
  local x = rawget(value, 1) or rawget(value, "x") or rawget(value, "r")
  local y = rawget(value, 2) or rawget(value, "y") or rawget(value, "g")
  local z = width == 2 and 0 or rawget(value, 3) or rawget(value, "z") or rawget(value, "b")
  local w = width < 4 and 0 or rawget(value, 4) or rawget(value, "w") or rawget(value, "a") or 1
  if type(x) ~= "number" or type(y) ~= "number" or type(z) ~= "number" or type(w) ~= "number" then
    check.wrong(title, ("a list of %d numbers"):format(width), value)
  end
  check.number(x + y + z + w, title)
  return x, y, z, w
end

---@param record table
---@param key any
---@param value any
local function put(record, key, value)
  local uniform = record.by_name[key]
  if not uniform then
    check.fail("shader '%s' has no uniform %s%s", record.path, check.quote(key), check.hint(key, record.by_name))
  elseif uniform.length == 0 then
    set_uniform(H, uniform.index, 0, read_value(uniform, value))
    return
  end
  check.integer(check.list(value, uniform.title), uniform.title .. ": the length", 0, uniform.length)
  for index = 1, #value do
    set_uniform(H, uniform.index, index - 1, read_value(uniform, rawget(value, index)))
  end
end

local HEAD = "local put, next = ... return function(record, uniforms) local key, value\n"
local STEP = "key, value = next(uniforms, key) if key == nil then return end put(record, key, value)\n"

shader.record_of = assets.define("shader", native.load_shader, { "uniforms" }, function(record)
  record.by_name, record.uniforms = {}, {}
  for index, uniform in ipairs(native.shader_uniforms(record.id)) do
    uniform.index, uniform.title = index - 1, ("shader '%s': %s"):format(record.path, uniform.name)
    record.by_name[uniform.name], record.uniforms[index] = uniform, uniform.name
  end
  -- With no loop of its own, it leaves the caller's loop compiled.
  record.put_all = assert(load(HEAD .. STEP:rep(#record.uniforms + 1) .. "end", "=[moon.generated]"))(put, next)
end)

---Checks the uniforms, and starts a material with them. The next call replaces one that is not finished.
---@param which any A path, a name or a handle.
---@param uniforms any
---@param what string
function shader.prepare(which, uniforms, what)
  local record = shader.record_of(which, what)
  if uniforms ~= nil and (type(uniforms) ~= "table" or check.label(uniforms)) then
    check.wrong(what .. "'s uniforms", "a table, such as { amount = 1 }", uniforms)
  end
  host.begin_material(H, record.id)
  -- A placeholder has been reported already, and has no uniforms.
  record.put_all(record, record.usable and uniforms or NO_UNIFORMS)
end

---@param which any
---@param uniforms any
---@param what string
---@return integer material It lasts for this frame.
function shader.material(which, uniforms, what)
  shader.prepare(which, uniforms, what)
  local material = host.end_material(H)
  if material == 0 then
    check.fail("one frame can use at most %d sets of uniforms", native.MAX_MATERIALS)
  end
  return material
end

return shader
