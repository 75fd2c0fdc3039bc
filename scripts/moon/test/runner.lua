-- Runs one test file, in busted's order: a block's body runs when its turn comes, after the `setup` of those around it.
--
-- Bodies, `setup` and `teardown` run as top-level code does, and what they leave becomes the baseline of later tests.

local api = require("moon.api")
local attempt = require("moon.test.attempt")
local baseline = require("moon.test.baseline")
local blocks = require("moon.test.blocks")
local context = require("moon.core.context")
local driver = require("moon.test.driver")
local environment = require("moon.test.environment")
local loader = require("moon.guest.loader")
local native = require("moon.native")
local project = require("moon.test.project")
local realm = require("moon.core.realm")
local sandbox = require("moon.guest.sandbox")
local scope = require("moon.test.scope")
local selection = require("moon.test.selection")
local session = require("moon.session")
local stage = require("moon.stage")

require("moon.test.edit")
require("moon.test.input")
require("moon.test.look")
require("moon.test.step")

local runner = {}

---@type string, moonlet.Selection
local file, chosen
---How many of the chosen tests have had their turn.
local count = 0

---@param name string
---@param verdict? moonlet.Verdict
local function tell(name, verdict)
  if count >= chosen.skip then
    native.outcome(verdict and verdict.kind or "passed", name, verdict and verdict.reason)
  end
end

---@param fn function
local function run_declaring(fn)
  loader.run_chunk(file, function()
    fn()
  end)
  realm.validate()
end

---Runs code that declares, as far as the first function that fails, and moves the baseline on.
---@param block moonlet.Block
---@param functions function[]
---@return moonlet.Verdict?
local function declare(block, functions)
  for _, fn in ipairs(functions) do
    driver.begin_test()
    baseline.rewind()
    scope.current = block.scope
    local verdict = attempt(file, run_declaring, fn)
    if verdict then
      return verdict
    end
    baseline.capture()
  end
end

---@param block moonlet.Block
---@param hook string
local function run_hooks(block, hook)
  local verdict = declare(block, block.hooks[hook])
  if hook:find("setup") then
    block.blocked = verdict
  end
  if verdict and verdict.kind == "failed" then
    tell(("%s%s(%s)"):format(block.name, block.name ~= "" and " " or "", (hook:gsub("strict_", ""))), verdict)
  end
end

---@param test moonlet.Block
---@return moonlet.Block[] around Outermost first.
local function blocks_around(test)
  local around, block = {}, test.outer
  while block do
    table.insert(around, 1, block)
    block = block.outer
  end
  return around
end

---Runs the lazy setups that are due.
---@param around moonlet.Block[]
---@return moonlet.Verdict? blocked Why the test cannot run.
local function enter(around)
  for index, block in ipairs(around) do
    if not (block.entered or block.blocked) then
      block.entered = true
      run_hooks(block, "lazy_setup")
      for within = index + 1, block.hooks.lazy_setup[1] and #around or 0 do
        around[within].holds_outer = true
      end
    end
    if block.blocked then
      return block.blocked
    end
  end
end

---@param first? moonlet.Verdict
---@param later? moonlet.Verdict
---@return moonlet.Verdict?
local function worse(first, later)
  return (not first or first.kind == "pending" and later and later.kind == "failed") and later or first
end

---@param test moonlet.Block
---@param around moonlet.Block[]
---@return moonlet.Verdict?
local function perform(test, around)
  local finalizers = {}
  driver.begin_test()
  scope.current, blocks.finalizers = test.scope, finalizers
  local verdict = attempt(file, baseline.restore)
  for _, block in ipairs(around) do
    for _, fn in ipairs(block.hooks.before_each) do
      verdict = verdict or attempt(file, fn)
    end
  end
  verdict = verdict or attempt(file, test.body)
  blocks.finalizers = false
  for index = #finalizers, 1, -1 do
    verdict = worse(verdict, attempt(file, finalizers[index]))
  end
  for index = #around, 1, -1 do
    for _, fn in ipairs(around[index].hooks.after_each) do
      verdict = worse(verdict, attempt(file, fn))
    end
  end
  scope.revert(test.scope)
  return verdict
end

---@param test moonlet.Block
local function run_test(test)
  if not selection.includes(chosen, test.name) then
    return
  end
  local around = blocks_around(test)
  local verdict = not test.body and { kind = "pending", reason = "" } or enter(around)
  if verdict then
    -- A setup that failed has been reported, once for all its tests.
    return verdict.kind == "pending" and tell(test.name, verdict)
  end
  count = count + 1
  if count > chosen.skip then
    native.outcome("begun", test.name)
    tell(test.name, perform(test, around))
  end
end

---Takes back a block's spies and globals. What else it did stays, unless it is insulated or has declared something.
---@param block moonlet.Block
---@param before moonlet.Baseline
local function leave(block, before)
  if block.kind == "expose" or block.kind == "file" then
    return
  elseif not block.holds_outer and (block.kind == "insulate" or baseline.current.declared > before.declared) then
    scope.revert(block.scope)
    baseline.current = before
  elseif block.scope.undo[1] then
    baseline.rewind()
    scope.revert(block.scope)
    baseline.capture()
  end
end

---@param block moonlet.Block
local function run_block(block)
  local before = baseline.current
  blocks.open = block
  local verdict = declare(block, { block.body })
  blocks.open = false
  if verdict then
    tell(block.kind == "file" and "(loading the file)" or block.name, verdict)
  else
    run_hooks(block, "strict_setup")
    for _, inner in ipairs(block.inner) do
      if block.blocked and block.blocked.kind == "failed" then
        break
      end
      (inner.kind == "test" and run_test or run_block)(inner)
    end
    if block.entered then
      run_hooks(block, "lazy_teardown")
    end
    run_hooks(block, "strict_teardown")
  end
  leave(block, before)
end

local function load_file()
  local globals = environment.for_file()
  local layout = project.of(file, globals)
  environment.path, blocks.lazy = layout.path, layout.lazy
  selection.add_defaults(chosen, layout)
  if layout.helper then
    environment.require(layout.helper)
  end
  loader.compile(file, globals)()
end

---@param path string
---@param main string The game that the tests start.
---@param selected moonlet.Selection
function runner.run(path, main, selected)
  file, chosen = path, selected
  context.testing, api.test, driver.main = true, context.test_api, main
  driver.intercept()
  driver.begin_test()
  session.clear(1)
  stage.enter(sandbox.realm(api, session.globals))
  baseline.begin()
  baseline.capture()
  run_block(blocks.new("file", "", load_file))
end

return runner
