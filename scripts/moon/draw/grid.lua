-- The options that cut an image into a sheet.

local check = require("moon.core.check")

local grid = {}

local OPTIONS = {
  width = "number",
  height = "number",
  margin = "number",
  spacing = "number",
  duration = "number",
  animations = "table",
}
local ANIMATION = {
  from = "number",
  to = "number",
  frames = "table",
  duration = "number or table",
  reverse = "boolean",
  yoyo = "boolean",
  loop = "boolean or number",
}
local MAX_SIDE, MAX_STEPS, MAX_ANIMATIONS, MAX_PASSES = 8192, 16384, 1024, 65535
local SHORTEST, LONGEST = 0.001, 1e6

---@class moonlet.Cut
---@field width integer
---@field height integer
---@field margin integer
---@field spacing integer
---@field duration number
---@field tags table<string, moonlet.Tag>

---@param value any
---@param what string
function grid.check_loop(value, what)
  if value ~= nil and type(value) ~= "boolean" then
    check.integer(value, what .. ", if it is not true or false,", 1, MAX_PASSES)
  end
end

---@param list any
---@param what string
---@param check_item function
---@param least number
---@param most number
---@return number[] copy
local function read_list(list, what, check_item, least, most)
  local copy = {}
  check.integer(check.list(list, what), what .. ": the length", 1, MAX_STEPS)
  for index, item in ipairs(list) do
    check_item(item, what .. ": each entry", least, most)
    copy[index] = item
  end
  return copy
end

---@param given any
---@param count integer How many frames the sheet has.
---@param what string
---@return moonlet.Tag
local function read_animation(given, count, what)
  check.type(given, "table", what)
  given = check.options(rawget(given, 1) and { frames = given } or given, ANIMATION, what)
  grid.check_loop(given.loop, what .. ": loop")
  local passes = given.loop == false and (given.yoyo and 2 or 1) or given.loop ~= true and given.loop or 0
  ---@type any
  local tag = { reverse = given.reverse, yoyo = given.yoyo, passes = passes }
  if given.frames and (given.from or given.to) then
    check.fail("%s needs either `frames`, or `from` and `to`", what)
  elseif given.frames then
    tag.frames = read_list(given.frames, what .. ": frames", check.integer, 1, count)
  else
    tag.from, tag.to = given.from or 1, given.to or count
    check.integer(tag.from, what .. ": from", 1, count)
    check.integer(tag.to, what .. ": to", tag.from, math.min(count, tag.from + MAX_STEPS - 1))
  end
  if type(given.duration) == "table" then
    tag.durations = read_list(given.duration, what .. ": duration", check.number, SHORTEST, LONGEST)
    local steps = tag.frames and #tag.frames or tag.to - tag.from + 1
    if #tag.durations ~= steps then
      check.fail("%s has %d frames, but %d durations", what, steps, #tag.durations)
    end
  elseif given.duration then
    check.number(given.duration, what .. ": duration", SHORTEST, LONGEST)
    tag.duration = given.duration
  end
  return tag
end

---@param options any
---@param image table The image's record.
---@return moonlet.Cut
function grid.read(options, image)
  local what = ("sheet '%s'"):format(image.path)
  options = check.options(options, OPTIONS, what)
  if not (options.width or options.height) then
    check.fail("%s needs the size of a frame, as in { width = 16, height = 16 }", what)
  end
  ---@type any
  local cut = { margin = options.margin or 0, spacing = options.spacing or 0, duration = options.duration or 0.1 }
  check.integer(cut.margin, what .. ": margin", 0, MAX_SIDE)
  check.integer(cut.spacing, what .. ": spacing", 0, MAX_SIDE)
  check.number(cut.duration, what .. ": duration", SHORTEST, LONGEST)
  local count = 1
  for _, side in ipairs({ "width", "height" }) do
    -- A placeholder's size says nothing about the real image.
    local room = image.usable and image[side] - cut.margin or MAX_SIDE
    cut[side] = options[side] or math.max(image[side] - 2 * cut.margin, 1)
    check.integer(cut[side], ("%s: %s"):format(what, side), 1, MAX_SIDE)
    if cut[side] > room then
      check.fail("%s: a frame's %s of %d does not fit in %d x %d", what, side, cut[side], image.width, image.height)
    end
    count = count * math.floor((room + cut.spacing) / (cut[side] + cut.spacing))
  end
  cut.tags = {}
  local animations = 0
  for name, given in next, options.animations or {} do
    check.name(name, what .. ": each animation's name")
    animations = animations + 1
    check.integer(animations, what .. ": the number of animations", 0, MAX_ANIMATIONS)
    cut.tags[name] = read_animation(given, count, ("%s: animation '%s'"):format(what, name))
  end
  return cut
end

grid.MAX_STEPS = MAX_STEPS

return grid
