-- The `utf8` library of Lua 5.3.

local check = require("moon.core.check")

local utf8 = { charpattern = "[%z\1-\x7F\xC2-\xF4][\x80-\xBF]*" }

local byte, char = string.byte, string.char

-- By length, the smallest code point that needs that many bytes.
---@type integer[]
local SMALLEST = { 0, 0x80, 0x800, 0x10000 }

---@param text string
---@param position integer
---@return boolean
local function continues(text, position)
  local value = byte(text, position) or 0
  return value >= 0x80 and value < 0xC0
end

---@param text string
---@param position integer
---@return integer? code Nil for an invalid sequence.
---@return integer after
local function decode(text, position)
  local lead = byte(text, position)
  local length = lead < 0x80 and 1
    or lead < 0xC0 and 0
    or lead < 0xE0 and 2
    or lead < 0xF0 and 3
    or lead < 0xF8 and 4
    or 0
  local code = length == 1 and lead or (lead % 2 ^ (7 - length)) --[[@as integer]]
  for index = position + 1, position + length - 1 do
    if not continues(text, index) then
      return nil, position
    end
    code = code * 64 + byte(text, index) - 0x80
  end
  return length > 0 and code >= SMALLEST[length] and code <= 0x10FFFF and code or nil, position + length
end

---@param text any
---@param what string
---@return string
local function text_of(text, what)
  if type(text) ~= "number" then
    check.type(text, "string", what .. ": the text")
  end
  return tostring(text)
end

---@param text string
---@param position any Negative from the end.
---@param what string
---@return integer
local function absolute(text, position, what)
  check.integer(position, what .. ": a position", -2 ^ 53, 2 ^ 53)
  return position >= 0 and position or math.max(#text + position + 1, 0)
end

---@param ... integer
---@return string
function utf8.char(...)
  ---@type any[] Code points, each replaced in turn by its bytes.
  local pieces = { ... }
  for index = 1, select("#", ...) do
    local code, tail, room = pieces[index], "", 0x80
    check.integer(code, "utf8.char: each code point", 0, 0x10FFFF)
    while code >= room do
      tail = char((0x80 + code % 64) --[[@as integer]]) .. tail
      code, room = math.floor(code / 64), (math.min(room, 0x40) / 2) --[[@as integer]]
    end
    pieces[index] = char(tail == "" and code or 256 - 2 * room + code) .. tail
  end
  return table.concat(pieces)
end

---@param text string
---@param first? integer
---@param last? integer
---@return integer ...
function utf8.codepoint(text, first, last)
  text = text_of(text, "utf8.codepoint")
  local position = absolute(text, first or 1, "utf8.codepoint")
  local stop, codes = absolute(text, last or position, "utf8.codepoint"), {}
  if position < 1 or stop > #text then
    check.fail("utf8.codepoint: position out of range")
  end
  while position <= stop do
    local code
    code, position = decode(text, position)
    codes[#codes + 1] = code or check.fail("utf8.codepoint: invalid UTF-8 code")
  end
  return unpack(codes)
end

---@param text string
---@param first? integer
---@param last? integer
---@return integer? length
---@return integer? invalid_at
function utf8.len(text, first, last)
  text = text_of(text, "utf8.len")
  local position, stop, count = absolute(text, first or 1, "utf8.len"), absolute(text, last or -1, "utf8.len"), 0
  if position < 1 or position > #text + 1 or stop > #text then
    check.fail("utf8.len: position out of range")
  end
  while position <= stop do
    local code, after = decode(text, position)
    if not code then
      return nil, position
    end
    position, count = after, count + 1
  end
  return count
end

---@param text string
---@param count integer
---@param from? integer
---@return integer? position
function utf8.offset(text, count, from)
  text = text_of(text, "utf8.offset")
  check.integer(count, "utf8.offset: the count", -2 ^ 53, 2 ^ 53)
  local position = absolute(text, from or (count >= 0 and 1 or #text + 1), "utf8.offset")
  if position < 1 or position > #text + 1 then
    check.fail("utf8.offset: position out of range")
  elseif count ~= 0 and continues(text, position) then
    check.fail("utf8.offset: initial position is a continuation byte")
  end
  local direction = count > 0 and 1 or -1
  for _ = 1, count > 0 and count - 1 or -count do
    if position + direction < 1 or position + direction > #text + 1 then
      return nil
    end
    repeat
      position = position + direction
    until position == 1 or not continues(text, position)
  end
  while position > 1 and continues(text, position) do
    position = position - 1
  end
  return position
end

---@param text string
---@param previous integer
---@return integer? position
---@return integer? code
local function next_code(text, previous)
  local position = previous + 1
  while previous > 0 and continues(text, position) do
    position = position + 1
  end
  if position <= #text then
    local code, after = decode(text, position)
    if not code or continues(text, after) then
      check.fail("utf8.codes: invalid UTF-8 code")
    end
    return position, code
  end
end

---@param text string
---@return function, string, integer
function utf8.codes(text)
  return next_code, text_of(text, "utf8.codes"), 0
end

return utf8
