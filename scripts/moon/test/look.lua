-- `moon.test.pixel` and `moon.test.drawn`: what is on the screen.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local driver = require("moon.test.driver")
local game = require("moon.game")
local handle = require("moon.core.handle")
local native = require("moon.native")

local test = context.test_api

local KINDS = { rect = true, circle = true, polygon = true, path = true, image = true, text = true }
local FILTERS =
  { kind = "string", text = "string", image = "string or table", color = "string, number or table", at = "table" }

---@param x number
---@param y number
---@return string color
function test.pixel(x, y)
  local width, height = game.size()
  check.number(x, "moon.test.pixel: x", 0, width - 1e-9)
  check.number(y, "moon.test.pixel: y", 0, height - 1e-9)
  driver.draw("moon.test.pixel")
  local found, problem = native.pixel(math.floor(x), math.floor(y))
  return found or check.fail("moon.test.pixel: %s", problem)
end

---@param image string|table
---@return string path As it is spelt on disk.
local function path_of(image)
  local path = type(image) == "string" and image or handle.record(image) and image.path
  if type(path) ~= "string" then
    check.wrong("moon.test.drawn: image", "a path, an image or a sheet", image)
  end
  return native.locate(path) or path
end

---@param item table
---@param x number
---@param y number
---@return boolean
local function covers(item, x, y)
  return x >= item.x and x < item.x + item.width and y >= item.y and y < item.y + item.height
end

---@param filter? table
---@return table[] items
function test.drawn(filter)
  filter = check.options(filter, FILTERS, "moon.test.drawn")
  check.choice(filter.kind or "rect", KINDS, "moon.test.drawn: kind")
  local exact = { kind = filter.kind, text = filter.text, image = filter.image and path_of(filter.image) }
  exact.color = filter.color
    and ("#%06x"):format(math.floor(color.pack(filter.color, "moon.test.drawn: color") % 2 ^ 32 / 256))
  ---@type any, any
  local x, y = filter.at and (filter.at.x or filter.at[1]), filter.at and (filter.at.y or filter.at[2])
  if filter.at then
    check.number(x, "moon.test.drawn: at.x")
    check.number(y, "moon.test.drawn: at.y")
  end
  driver.draw("moon.test.drawn")
  local items = {}
  for _, item in ipairs(native.drawn()) do
    local fits = not filter.at or covers(item, x, y)
    for key, wanted in pairs(exact) do
      fits = fits and item[key] == wanted
    end
    items[#items + 1] = fits and item or nil
  end
  return items
end
