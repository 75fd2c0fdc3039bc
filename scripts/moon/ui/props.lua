-- The kinds of property. Each reader checks a script's value and gives one that the script can no longer change.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local fonts = require("moon.text.fonts")
local request = require("moon.text.request")
local sheet = require("moon.draw.sheet")
local values = require("moon.core.values")

local props = { color = color.pack, text = request.text, image = sheet.art_of }

---@alias moonlet.Reader fun(value: any, what: string): any

local FAR = 1e6

---@param kind string
---@return moonlet.Reader
local function typed(kind)
  return function(value, what)
    check.type(value, kind, what)
    return value
  end
end
props.flag, props.callback = typed("boolean"), typed("function")

---@param least number
---@param most number
---@param whole? boolean
---@return moonlet.Reader
function props.range(least, most, whole)
  local verify = (whole and check.integer or check.number) --[[@as function]]
  return function(value, what)
    verify(value, what, least, most)
    return value
  end
end
props.size = props.range(0, FAR)

---@param value any
---@param what string
---@return any
function props.number(value, what)
  check.number(value, what)
  return value
end

---@param value any
---@param what string
---@return any
function props.name(value, what)
  if type(value) ~= "string" and (type(value) ~= "number" or value ~= value) then
    check.wrong(what, "a string or a number", value)
  end
  return value
end

---@param choices table<string, any>
---@return moonlet.Reader
function props.choice(choices)
  return function(value, what)
    check.choice(value, choices, what)
    return choices[value]
  end
end

---@param least number
---@return moonlet.Reader reader Of a number, or a percentage, which stays a string.
local function length(least)
  return function(value, what)
    local number = type(value) == "string" and tonumber(value:match("^(%-?[%d.]+)%%$") or "") or value
    if not (type(number) == "number" and number >= least and number <= FAR) then
      check.wrong(what, ('a number from %d to %d, or a percentage such as "50%%"'):format(least, FAR), value)
    end
    return value
  end
end
props.length, props.offset = length(0), length(-FAR)

local SIDES = { top = 1, right = 2, bottom = 3, left = 4, x = 0, y = 0 }

---@param read moonlet.Reader
---@return moonlet.Reader reader Gives four values, clockwise from the top.
function props.sides(read)
  return function(value, what)
    if not values.is_table(value) then
      read(value, what)
      return { value, value, value, value }
    end
    for key, side in next, value do
      if not (SIDES[key] or key == 1 or key == 2 or key == 3 or key == 4) then
        check.fail("%s has no side %s%s", what, check.quote(key), check.hint(key, SIDES))
      end
      read(side, what)
    end
    local given = values.shallow_copy(value)
    local y, x = given.y or given[1] or 0, given.x or given[2] or given[1] or 0
    return { given.top or y, given.right or x, given.bottom or given[3] or y, given.left or given[4] or x }
  end
end

---@param value any
---@param what string
---@return any
function props.point(value, what)
  check.type(value, "table", what)
  check.options(value, { "number", "number", x = "number", y = "number" } --[[@as table]], what)
  local x, y = rawget(value, 1) or rawget(value, "x") or 0, rawget(value, 2) or rawget(value, "y") or 0
  check.number(x, what, -FAR, FAR)
  check.number(y, what, -FAR, FAR)
  return { x, y }
end

local MAX_OPTIONS = 10000
local OPTION = { text = "string or number", value = "string, number, boolean or table" }

---@param value any
---@param what string
---@return any
function props.options(value, what)
  local options = {}
  check.integer(check.list(value, what), what .. ": their number", 0, MAX_OPTIONS)
  for index, option in ipairs(value) do
    option = type(option) == "table" and check.options(option, OPTION, what) or { text = option }
    options[index] = { text = props.text(option.text, what .. ": each text"), value = option.value }
    if option.value == nil then
      options[index].value = option.text
    end
  end
  return options
end

---@param value any
---@return any
function props.any(value)
  return value
end

---@param verify fun(value: any, what: string): any
---@return moonlet.Reader
local function verified(verify)
  return function(value, what)
    verify(value, what)
    return values.is_table(value) and values.shallow_copy(value) or value
  end
end

local ALIGN = props.choice({ start = 1, center = 2, ["end"] = 3, stretch = 4 })

---What every widget takes.
props.COMMON = {
  id = props.name,
  key = props.name,
  visible = props.flag,
  alpha = props.range(0, 1),
  pass_through = props.flag,
  position = props.choice({ relative = false, absolute = true }),
  margin = props.sides(props.offset),
  padding = props.sides(props.length),
  grow = props.size,
  shrink = props.size,
  aspect = props.range(0.001, 1000),
  align_self = ALIGN,
  background = props.color,
  border = props.size,
  border_color = props.color,
  radius = props.size,
}
for name in ("width height min_width min_height max_width max_height basis"):gmatch("%S+") do
  props.COMMON[name] = props.length
end
for name in ("top right bottom left"):gmatch("%S+") do
  props.COMMON[name] = props.offset
end

---What those with children take.
props.FLEX = {
  direction = props.choice({ column = 0, row = 1, column_reverse = 2, row_reverse = 3 }),
  gap = props.length,
  wrap = props.flag,
  align = ALIGN,
  justify = props.choice({ start = 1, center = 2, ["end"] = 3, space_between = 4, space_around = 5, space_evenly = 6 }),
}

---What those with text take.
props.FONT = {
  color = props.color,
  family = verified(fonts.resolve),
  weight = verified(request.weight),
  style = verified(request.style),
  bitmap = props.flag,
  shadow = verified(request.check_shadow),
  shadow_color = props.color,
  outline_color = props.color,
}
for name in ("size letter_spacing line_height outline shadow_blur"):gmatch("%S+") do
  props.FONT[name] = props.range(request.RANGES[name][1], request.RANGES[name][2])
end

---What those that can have the focus take.
props.CONTROL = { disabled = props.flag, autofocus = props.flag, on_focus = props.callback, on_blur = props.callback }

---@param ... table
---@return table union Later ones win.
function props.join(...)
  local joined = {}
  for _, group in ipairs({ ... }) do
    for name, value in pairs(group) do
      joined[name] = value
    end
  end
  return joined
end

return props
