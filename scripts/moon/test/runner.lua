-- Runs one test file: `describe`, `it`, `before_each` and `after_each`.

local api = require("moon.api")
local assertions = require("moon.test.assertions")
local baseline = require("moon.test.baseline")
local check = require("moon.core.check")
local context = require("moon.core.context")
local driver = require("moon.test.driver")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
local native = require("moon.native")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local sandbox = require("moon.guest.sandbox")
local session = require("moon.session")
local stage = require("moon.stage")

local runner = {}

---@class moonlet.Block
---@field name? string
---@field outer? moonlet.Block
---@field before_each function[]
---@field after_each function[]

---@type { name: string, fn: function, block: moonlet.Block }[]
local tests = {}
---The innermost `describe` that is running; false once tests are.
---@type moonlet.Block|false
local block = { before_each = {}, after_each = {} }

---@param what string
---@param name any
---@param fn any
---@return moonlet.Block block
---@return string full_name
local function declaring(what, name, fn)
  if not block then
    check.fail("%s cannot be called while a test runs", what)
  end
  ---@cast block moonlet.Block
  check.type(name, "string", what .. ": the name")
  check.type(fn, "function", what .. ": the body")
  return block, block.name and block.name .. " " .. name or name
end

local vocabulary = { assert = assertions }

---@param name string
---@param fn function
function vocabulary.describe(name, fn)
  local outer, full_name = declaring("describe", name, fn)
  block = { name = full_name, outer = outer, before_each = {}, after_each = {} }
  fn()
  block = outer
end

---@param name string
---@param fn function
function vocabulary.it(name, fn)
  local outer, full_name = declaring("it", name, fn)
  tests[#tests + 1] = { name = full_name, fn = fn, block = outer }
end

for _, hook in ipairs({ "before_each", "after_each" }) do
  vocabulary[hook] = function(fn)
    table.insert(declaring(hook, "", fn)[hook], fn)
  end
end

---@param file string
---@param fn function
---@return string? failure
local function attempt(file, fn)
  local ok, fault = guard.protect(fn)
  context.busy, context.locked, context.reloading = false, false, false
  if ok then
    return driver.unexpected_errors()
  elseif driver.raised and fault.error == driver.raised then
    return driver.raised .. (fault.frames[1] and "\nin the test at " .. fault.frames[1].place or "")
  end
  report.sources[file] = native.read_text(file)
  local message, detail = report.format(fault)
  return message .. (detail ~= "" and "\n" .. detail or "")
end

---@param file string
---@param test { fn: function, block: moonlet.Block }
---@return string? failure
local function run_test(file, test)
  ---@type moonlet.Block[], moonlet.Block?
  local blocks, inner = {}, test.block
  while inner do
    table.insert(blocks, 1, inner)
    inner = inner.outer
  end
  driver.begin_test()
  local failure = attempt(file, baseline.restore)
  for _, enclosing in ipairs(blocks) do
    for _, fn in ipairs(enclosing.before_each) do
      failure = failure or attempt(file, fn)
    end
  end
  failure = failure or attempt(file, test.fn)
  for index = #blocks, 1, -1 do
    for _, fn in ipairs(blocks[index].after_each) do
      local later = attempt(file, fn)
      failure = failure or later
    end
  end
  return failure
end

---@param file string
---@param main string
---@param filter string
function runner.run(file, main, filter)
  context.testing, api.test, driver.main = true, context.test_api, main
  driver.intercept()
  driver.begin_test()
  session.clear(1)
  stage.enter(sandbox.realm(api, session.globals))

  -- The test's words are its own; every other global is shared with the game.
  local globals = setmetatable(vocabulary, { __index = session.globals, __newindex = session.globals })
  local failure = attempt(file, function()
    loader.run_chunk(file, (loader.compile(file, globals)))
    realm.validate()
  end)
  if failure then
    native.outcome("(loading the file)", failure)
    return
  end
  block = false
  baseline.capture()
  for _, test in ipairs(tests) do
    if test.name:find(filter, 1, true) then
      native.outcome(test.name, run_test(file, test))
    end
  end
end

return runner
