-- Argument checks, and errors that point at the author's line.

local context = require("moon.core.context")
local native = require("moon.native")
local stack = require("moon.core.stack")

local check = {}

local MAX_NAME_BYTES = 200

---Raises an error at the script line that called the engine.
---@param format string
---@param ... any
function check.fail(format, ...)
  local caller = stack.caller() or context.subject
  error((caller and caller .. ": " or "") .. format:format(...), 0)
end

---Names an engine object, such as "signal 'score'". Set by handle.lua.
---@type fun(value: any): string?
check.label = function(_) end

---A value as an error message shows it. It never runs a script's metamethods.
---@param value any
---@return string
function check.describe(value)
  local kind = type(value)
  if kind == "string" then
    return ('"%s"'):format(#value > 40 and value:sub(1, 40) .. "..." or value)
  elseif kind == "nil" or kind == "number" or kind == "boolean" then
    return tostring(value)
  end
  return check.label(value) or (kind == "cdata" and "an entity's component" or "a " .. kind)
end

---@param set table
---@return string[] names Its string keys, sorted.
function check.names(set)
  local names = {}
  for name in next, set do
    names[#names + 1] = type(name) == "string" and name or nil
  end
  table.sort(names)
  return names
end

---What other engines call some options.
---@type table<any, string>
local ELSEWHERE = { load = "start", font = "family" }

---The end of a message about a wrong name: the nearest right one, or else the choices.
---@param wrong any
---@param set table The right names are its keys.
---@return string
function check.hint(wrong, set)
  local names = check.names(set)
  local nearest = ELSEWHERE[wrong] and rawget(set, ELSEWHERE[wrong]) and ELSEWHERE[wrong]
    or type(wrong) == "string" and native.nearest(wrong, names)
  if nearest then
    return (" (did you mean '%s'?)"):format(nearest)
  end
  return #names > 0 and #names <= 20 and (" (there are: %s)"):format(table.concat(names, ", ")) or ""
end

---@param key any
---@return string
function check.quote(key)
  return type(key) == "string" and "'" .. key:sub(1, 60) .. "'" or "[" .. check.describe(key) .. "]"
end

---@param what string Such as "moon.after: the delay".
---@param expected string
---@param value any
function check.wrong(what, expected, value)
  check.fail("%s should be %s, got %s", what, expected, check.describe(value))
end

---For where people expect to be able to give several, and the others would silently be left out.
---@param another any The argument after the last.
---@param what string
---@param thing string
function check.only_one(another, what, thing)
  if another ~= nil then
    check.fail("%s takes one %s; call it once for each", what, thing)
  end
end

---@param value any
---@param kind string
---@param what string
function check.type(value, kind, what)
  if type(value) ~= kind then
    check.wrong(what, "a " .. kind, value)
  end
end

---A finite number, within the bounds that are given.
---@param value any
---@param what string
---@param least? number
---@param most? number
function check.number(value, what, least, most)
  if
    not (type(value) == "number" and value - value == 0 and value >= (least or value) and value <= (most or value))
  then
    local range = most and (" from %s to %s"):format(least, most) or least and (" of at least %s"):format(least)
    check.wrong(what, range and "a number" .. range or "a finite number", value)
  end
end

---@param value any
---@param what string
---@param least integer
---@param most integer
function check.integer(value, what, least, most)
  if not (type(value) == "number" and value % 1 == 0 and value >= least and value <= most) then
    check.wrong(what, ("a whole number from %.0f to %.0f"):format(least, most), value)
  end
end

---@param value any
---@param what string
function check.name(value, what)
  if type(value) ~= "string" or value == "" or #value > MAX_NAME_BYTES then
    check.wrong(what, ("a string of 1 to %d bytes"):format(MAX_NAME_BYTES), value)
  end
end

---@param value any
---@param choices table The right values are its keys.
---@param what string
function check.choice(value, choices, what)
  if choices[value] == nil then
    check.fail("%s cannot be %s%s", what, check.describe(value), check.hint(value, choices))
  end
end

local NO_OPTIONS = {}

---Checks a table of options, which may be nil, and returns one that is safe to index.
---@param options any
---@param kinds table<string, string> The Lua types of each option, such as "string or table".
---@param what string
---@return table
function check.options(options, kinds, what)
  if options == nil then
    return NO_OPTIONS
  elseif type(options) ~= "table" or check.label(options) then
    check.wrong(what .. ": the options", "a table", options)
  end
  for key, value in next, options do
    local kind = kinds[key]
    if not kind then
      check.fail("%s has no option %s%s", what, check.quote(key), check.hint(key, kinds))
    elseif kind ~= type(value) and not kind:find(type(value), 1, true) then
      check.wrong(("%s: %s"):format(what, key), "a " .. kind, value)
    end
  end
  return options
end

---Checks that a table is a list without holes, and returns its length.
---@param list any
---@param what string
---@return integer
function check.list(list, what)
  if type(list) ~= "table" or check.label(list) then
    check.wrong(what, "a list, in braces", list)
  end
  local count = 0
  for key in next, list do
    count = count + 1
    if type(key) ~= "number" then
      check.fail("%s should be a list, but has the key %s", what, check.quote(key))
    end
  end
  for index = 1, count do
    if rawget(list, index) == nil then
      check.fail("%s has nil at position %d (is a name misspelt?)", what, index)
    end
  end
  return count
end

---Fails where the game may not be changed.
---@param what string
function check.unlocked(what)
  if context.locked == "load" then
    check.fail(
      "%s cannot run while a file loads, because top-level code runs again on every reload. "
        .. "Move this line into `start` in moon.%s { start = function() ... end }, or into a scene's `enter`",
      what,
      context.mod and "mod" or "game"
    )
  elseif context.locked then
    check.not_drawing(what)
  end
end

---@param what string
function check.not_drawing(what)
  if context.locked == "draw" then
    check.fail("%s changes the game, which the draw phase must not do. Move it to a system in another phase", what)
  end
end

return check
