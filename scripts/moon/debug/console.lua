-- The console's lines: running one, and what has been said so far. prompt.lua is its face.

local context = require("moon.core.context")
local controls = require("moon.debug.controls")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local plain = require("moon.debug.plain")
local realm = require("moon.core.realm")
local report = require("moon.core.report")

local console = {}

local MAX_LINES, MAX_LINE_BYTES, MAX_VALUES, MAX_RESULTS = 300, 2000, 200, 20

---Oldest first. The kind is "input", "result", "print", or a level of the log's.
---@type { kind: string, text: string, logged: boolean? }[]
local lines = {}
---The serial number of the log's latest entry among them.
local seen = 0
---In a test no host comes for the lines that are entered, and loop.lua does.
---@type string[]
console.waiting = {}

---@param kind string
---@param text string
---@param logged? boolean
local function append(kind, text, logged)
  text = plain.cut(text, MAX_LINE_BYTES):gsub("[^%C\n]", " ")
  lines[#lines + 1] = { kind = kind, text = text, logged = logged }
  if #lines > MAX_LINES then
    table.remove(lines, 1)
  end
end

---@return table[] lines With the log's entries among them.
function console.lines()
  local latest = host.log_serial(host.address)
  for _, entry in ipairs(latest > seen and native.log_after(math.max(seen, latest - MAX_LINES)) or {}) do
    append(entry.level, entry.line, true)
  end
  seen = latest
  return lines
end

---@param kind string
---@param text string
function console.say(kind, text)
  if not host.is_seeking(host.address) then
    console.lines()
    append(kind, text)
  end
end

function console.clear()
  lines, seen = {}, host.log_serial(host.address)
end

---Has a line run before the next tick, as a part of the recorded play.
---@param line string
function console.enter(line)
  if context.testing then
    table.insert(console.waiting, line)
  else
    native.enter_console_line(line)
  end
end

---@param ... any
---@return string?
local function describe(...)
  local words = {}
  for index = 1, math.min(select("#", ...), MAX_RESULTS) do
    words[index] = plain.show(plain.copy(select(index, ...), MAX_VALUES))
  end
  return words[1] and table.concat(words, ", ")
end

---@param chunk function
---@return string?
local function evaluate(chunk)
  return (describe(chunk()))
end

---Runs an expression or statements among the game's globals. An error is only shown: it is not the game's.
---@param line string
function console.run(line)
  console.say("input", line)
  local globals = realm.current.globals
  local chunk, problem = load("return " .. line, "=console", "t", globals)
  if not chunk then
    chunk, problem = load(line, "=console", "t", globals)
  end
  local result
  if chunk then
    native.keep_prints(true)
    local ok, outcome = guard.protect(evaluate, chunk)
    for _, printed in ipairs(native.keep_prints(false)) do
      console.say("print", printed)
    end
    if ok then
      result = outcome
    elseif outcome then
      outcome.typed = line
      problem = report.format(outcome)
    end
  end
  if result then
    console.say("result", result)
  elseif problem then
    console.say("error", (problem:gsub("^console:1: ", "")))
  end
end

-- The log begins afresh, and a seek makes its entries again.
table.insert(hooks.reset, function()
  local own = {}
  for _, line in ipairs(lines) do
    own[#own + 1] = not line.logged and line or nil
  end
  lines = own
end)

table.insert(controls.on_forget, function()
  lines, console.waiting = {}, {}
end)

return console
