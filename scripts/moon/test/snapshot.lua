-- `moon.test.snapshot`: compares the frame with a picture beside the test file.

local check = require("moon.core.check")
local context = require("moon.core.context")
local game = require("moon.game")
local native = require("moon.native")

local OPTIONS = { tolerance = "number", pixels = "number", area = "table" }
local MAX_NAME_BYTES = 60

---@param area table
---@return number[] area In whole pixels, within the frame.
local function read_area(area)
  local width, height = game.size()
  for _, name in ipairs({ "x", "y", "width", "height" }) do
    check.number(area[name], "moon.test.snapshot: area." .. name)
  end
  local left, top = math.max(math.floor(area.x), 0), math.max(math.floor(area.y), 0)
  local right = math.min(math.ceil(area.x + area.width), width)
  local bottom = math.min(math.ceil(area.y + area.height), height)
  if right <= left or bottom <= top then
    check.fail("moon.test.snapshot: the area has no part in the frame")
  end
  return { left, top, right - left, bottom - top }
end

---@param name string
---@param options? table
return function(name, options)
  if type(name) ~= "string" or name == "" or #name > MAX_NAME_BYTES then
    check.wrong("moon.test.snapshot: the name", ("a string of 1 to %d bytes"):format(MAX_NAME_BYTES), name)
  end
  options = check.options(options, OPTIONS, "moon.test.snapshot")
  check.number(options.tolerance or 0, "moon.test.snapshot: tolerance", 0, 1)
  check.integer(options.pixels or 0, "moon.test.snapshot: pixels", 0, 1e9)
  local area = read_area(options.area or { x = 0, y = 0, width = 1e9, height = 1e9 })
  -- This runs the draw phase, as only the driver may.
  context.test_api.pixel(0, 0)
  local problem = native.snapshot(name, area, options.tolerance or 0.04, options.pixels or 0)
  if problem then
    check.fail("moon.test.snapshot: %s", problem)
  end
end
