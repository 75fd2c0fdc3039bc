-- `moon.canvas`: an image that scripts draw into. The host's side is engine/draw/canvas.rs.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local images = require("moon.draw.image")
local native = require("moon.native")
local realm = require("moon.core.realm")
local time = require("moon.time.time")

local canvas = {}

local MAX_SIDE, MAX_CANVASES, MAX_PIXELS, MAX_NESTING = 4096, 1024, 2 ^ 26, 16
local OPTIONS = { clear = "boolean, string, number or table" }
local WEAK_VALUES = { __mode = "v" }

---By the host's index: the records that scripts can still reach, and the pixels of all that the host holds.
---@type table<integer, table?>, table<integer, integer?>
local records, areas = setmetatable({}, WEAK_VALUES), {}
---Those made by top-level code, by what a reload's call has in common with the one that made them.
local declared = setmetatable({}, WEAK_VALUES)
local pixels, nesting = 0, 0

---Frees the canvases that have been collected.
local function sweep()
  for index, area in pairs(areas) do
    if not records[index] then
      native.remove_canvas(index)
      pixels, areas[index] = pixels - area, nil
    end
  end
end

---@param area integer
---@return integer? index
local function find_room(area)
  sweep()
  for index = 0, pixels + area <= MAX_PIXELS and MAX_CANVASES - 1 or -1 do
    if not areas[index] then
      return index
    end
  end
end

---@param width integer
---@param height integer
---@return table record
local function make(width, height)
  local index = find_room(width * height)
  if not index then
    collectgarbage()
    index = find_room(width * height)
  end
  if not index then
    check.fail("moon.canvas: there can be at most %d canvases, with %d pixels in all", MAX_CANVASES, MAX_PIXELS)
  end
  ---@cast index -?
  local record = { name = "canvas", index = index, width = width, height = height, usable = true }
  record.id = native.add_canvas(index, width, height)
  images.class.new(record)
  records[index], areas[index], pixels = record, width * height, pixels + width * height
  return record
end

---@param width integer
---@param height integer
---@return table canvas
function canvas.new(width, height)
  check.integer(width, "moon.canvas: the width", 1, MAX_SIDE)
  check.integer(height, "moon.canvas: the height", 1, MAX_SIDE)
  if context.locked ~= "load" then
    return make(width, height).handle
  end
  local counts, kind = realm.current.canvases or {}, ("%s %dx%d"):format(context.file, width, height)
  realm.current.canvases, counts[kind] = counts, (counts[kind] or 0) + 1
  local key = kind .. " " .. counts[kind]
  local record = declared[key] or make(width, height)
  declared[key] = record
  return record.handle
end

---@param target any
---@param paint function
---@param options? table
function canvas.draw(target, paint, options)
  if context.locked == "load" then
    check.unlocked("moon.draw.canvas")
  end
  local record = handle.record(target)
  if not (record and record.class == images.class and records[record.index or -1] == record) then
    check.wrong("moon.draw.canvas: the canvas", "what moon.canvas gives", target)
  end
  check.type(paint, "function", "moon.draw.canvas: what draws")
  local clear = check.options(options, OPTIONS, "moon.draw.canvas").clear
  local background = (clear == nil or clear == true) and 0
    or clear and color.pack(clear, "moon.draw.canvas: clear")
    or nil
  if nesting == MAX_NESTING then
    check.fail("moon.draw.canvas: at most %d can be open at once", MAX_NESTING)
  end
  local locked = context.locked
  if not locked then
    host.set_shader_time(host.address, time.seconds())
  end
  native.begin_canvas(record.index)
  context.locked, nesting = "draw", nesting + 1
  local ok, problem = guard.try(paint)
  context.locked, nesting = locked, nesting - 1
  native.end_canvas(ok and record.index or nil, background)
  if not ok then
    error(problem, 0)
  end
end

table.insert(hooks.before_tick, function()
  if pixels > 0 and time.frame() % 60 == 0 then
    sweep()
  end
end)

table.insert(hooks.reset, function()
  for _, record in pairs(records) do
    record.id = 0
  end
  records, declared, nesting = setmetatable({}, WEAK_VALUES), setmetatable({}, WEAK_VALUES), 0
  sweep()
end)

return canvas
