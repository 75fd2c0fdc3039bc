-- Runs a piece of a test file, and puts into words what went wrong.

local blocks = require("moon.test.blocks")
local context = require("moon.core.context")
local driver = require("moon.test.driver")
local guard = require("moon.core.guard")
local native = require("moon.native")
local report = require("moon.core.report")

---@alias moonlet.Verdict { kind: "failed"|"pending", reason: string }

local NO_FILES = "tests run in the sandbox of a game, which has no %s. Keep data in Lua modules and `require` them, "
  .. "or leave this test out with a #tag and --exclude-tags"
local NO_WORLD = "Each test begins in an empty world, so a `describe` or a `setup` can only declare. "
  .. "Move this line into `before_each` or `it`"

---What Lua has and scripts do not get, by how an error names it.
local WITHHELD = {}
for kind, names in pairs({
  global = "io dofile loadfile newproxy jit module",
  field = "getenv execute exit remove rename tmpname setlocale dump sethook getlocal getupvalue setupvalue",
  module = "io ffi jit lfs socket",
}) do
  for name in names:gmatch("%S+") do
    WITHHELD[kind .. " " .. name] = name
  end
end

---The engine's messages speak of games. Where a test needs other advice, this gives it.
---@param message string
---@param file string
---@return string
local function advise(message, file)
  local kind, name = message:match("attempt to %a+ (%a+) '([%w_]+)' %(a nil value%)")
  if not kind then
    kind, name = message:match("(module) '([%w_]+)' not found")
  end
  local withheld = kind and WITHHELD[kind .. " " .. name]
  if withheld then
    return message .. "\n(" .. NO_FILES:format("`" .. withheld .. "`") .. ")"
  elseif message:sub(1, #file + 1) == file .. ":" then
    message = message:gsub("cannot run while a file loads, because top%-level code .*", "cannot run here. " .. NO_WORLD)
  end
  return (message:gsub("(endless loop%?) %(limits.seconds in moon.game%)$", "%1 (see moon.test.timeout)"))
end

---@param file string
---@param fn function
---@param ... any
---@return moonlet.Verdict? verdict Nil if all went well.
return function(file, fn, ...)
  driver.resume_test()
  local ok, fault = guard.protect(fn, ...)
  context.busy, context.locked, context.reloading = false, false, false
  local reason
  if ok then
    reason = driver.unexpected_errors()
  elseif rawequal(fault.error, blocks.PENDING) then
    return { kind = "pending", reason = blocks.PENDING.message }
  elseif driver.raised and fault.error == driver.raised then
    reason = driver.raised .. (fault.frames[1] and "\nin the test at " .. fault.frames[1].place or "")
  else
    report.sources[file] = native.read_text(file)
    local message, detail = report.format(fault)
    reason = advise(message, file) .. (detail ~= "" and "\n" .. detail or "")
  end
  return reason and { kind = "failed", reason = reason }
end
