-- Turns an error into what its author needs: their file and line, the source there, and their own stack.

local check = require("moon.core.check")
local handle = require("moon.core.handle")
local native = require("moon.native")

---@class moonlet.Report
---@field intercept false|fun(message: string, detail: string, title: string) Takes the host's place while tests run.
---@field on_warning false|fun(text: string) Takes the log's place while tests run.
local report = {}

---@class moonlet.Fault
---@field error any
---@field frames moonlet.Frame[]
---@field origin? string Where the failing callback is written, for errors that have no line of their own.
---@field mod? string|false Whose function the failing callback is.
---@field limit? "time"|"memory" The one that it was stopped for.
---@field typed? string The source, for a line of the console's, which is in no file.

---The text of each script that has been compiled, by path.
---@type table<string, string>
report.sources = {}

---The `moon` table, for suggesting the function that a script meant.
---@type table
report.api = {}

report.intercept = false

local MAX_MESSAGE_BYTES = 4000

---@param file string
---@param line integer
---@return string?
local function source_line(file, line)
  local number = 0
  for text in (report.sources[file] or ""):gmatch("([^\n]*)\n?") do
    number = number + 1
    if number == line then
      return text:match("%S.*")
    end
  end
end

---@param value any
---@return string
local function text_of(value)
  if type(value) == "string" then
    return value
  end
  local message = type(value) == "table" and rawget(value, "message")
  return type(message) == "string" and message or "error raised with " .. check.describe(value)
end

---Lua shortens long file names.
---@param file string
---@return string
local function full_name(file)
  local tail = file:match("^%.%.%.(.+)")
  for _, path in ipairs(tail and check.names(report.sources) or {}) do
    if path:sub(-#tail) == tail then
      return path
    end
  end
  return file
end

---@param text string
---@param source? string
---@return string
local function suggest_function(text, source)
  local name = text:match("^attempt to %a+ field '([%w_]+)' %(a nil value%)")
  local path = name and source and source:sub(1, 500):match("%f[%w_]moon([%w_.]-)%." .. name .. "%f[^%w_]")
  if not path then
    return text
  end
  ---@type any
  local area = report.api
  for step in path:gmatch("[%w_]+") do
    area = type(area) == "table" and area[step]
  end
  if type(area) ~= "table" then
    return text
  end
  local known = {}
  for key in pairs(area) do
    known[key] = true
  end
  for _, key in ipairs(handle.record(area) and handle.record(area).keys_at_miss or {}) do
    known[key] = true
  end
  return ("moon%s has no '%s'%s"):format(path, name, check.hint(name, known))
end

---@param fault moonlet.Fault
---@return string message
---@return string detail
function report.format(fault)
  local text = text_of(fault.error):sub(1, MAX_MESSAGE_BYTES):gsub("^%[moon[%w._]*%]:%d+: ", "")
  text = text:gsub("'struct %d+ ?&?'", "a component")
  text = text:gsub("string length overflow$", "a string can hold at most 256 MB")
  text = text:gsub("global 'love' %(a nil value%)$", '%0: see "Coming from LÖVE" in the manual')
  local file, line, rest = text:match("^([^\n]-):(%d+): (.*)")
  if not file then
    local place = fault.frames[1] and fault.frames[1].place or fault.origin
    file, line = (place or ""):match("^(.*):(%d+)$")
    rest = text
  end
  if not file then
    return text, ""
  end
  ---@cast rest -?
  file = full_name(file)
  local source = source_line(file, tonumber(line) --[[@as integer]])
  local detail = { source and ("%s | %s"):format(line, source:sub(1, 200)) }
  local last
  for _, frame in ipairs(fault.frames) do
    if frame.place ~= last and (#fault.frames > 1 or frame.place ~= file .. ":" .. line) then
      detail[#detail + 1] = "at " .. frame.place .. (frame.name and " in " .. frame.name or "")
    end
    last = frame.place
  end
  return ("%s:%s: %s"):format(file, line, suggest_function(rest, source or fault.typed)), table.concat(detail, "\n")
end

---@param kind "load"|"play"|"mod"|"asset"
---@param title string What became of the game.
---@param message string
---@param detail string
function report.problem(kind, title, message, detail)
  if report.intercept then
    (report.intercept --[[@as function]])(message, detail, title)
    native.intercept(kind, title, message, detail)
  else
    native.report(kind, title, message, detail)
  end
end

---@param kind "load"|"play"|"mod"|"asset"
---@param title string What became of the game.
---@param fault moonlet.Fault
function report.fault(kind, title, fault)
  report.problem(kind, title, report.format(fault))
end

report.on_warning = false

---@param text string
function report.warning(text)
  if report.on_warning then
    (report.on_warning --[[@as function]])(text)
  end
  native.log(text, "warn", report.on_warning ~= false)
end

return report
