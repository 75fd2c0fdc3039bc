---@meta

---Groups tests. A `#word` in the name is a tag. What the body declares lasts until the group ends.
---@param name string
---@param body fun()
function describe(name, body) end

---The same as `describe`.
---@param name string
---@param body fun()
function context(name, body) end

---A `describe` after which the globals and `package.loaded` are as they were before it.
---@param name string
---@param body fun()
function insulate(name, body) end

---A `describe` whose globals, spies and declarations last until the group around it ends.
---@param name string
---@param body fun()
function expose(name, body) end

---Declares a test. It begins in an empty world. One without a body is pending.
---@param name string
---@param body? fun()
function it(name, body) end

---The same as `it`.
---@param name string
---@param body? fun()
function spec(name, body) end

---The same as `it`.
---@param name string
---@param body? fun()
function test(name, body) end

---Declares a test that does not run. Inside a test or a hook, it ends that test as pending, and `name` says why.
---@param name? string
---@param body? fun()
function pending(name, body) end

---Runs before each test of the enclosing `describe`.
---@param body fun()
function before_each(body) end

---Runs after each test of the enclosing `describe`, also a failed one.
---@param body fun()
function after_each(body) end

---Runs once, before the tests of the enclosing `describe`. Like top-level code it may declare, and may not spawn.
---@param body fun()
function setup(body) end

---The same as `setup`.
---@param body fun()
function strict_setup(body) end

---Runs once, after the tests of the enclosing `describe`.
---@param body fun()
function teardown(body) end

---The same as `teardown`.
---@param body fun()
function strict_teardown(body) end

---A `setup` that runs only if one of the tests does.
---@param body fun()
function lazy_setup(body) end

---A `teardown` that runs only if one of the tests did.
---@param body fun()
function lazy_teardown(body) end

---Runs when the running test ends, however it does.
---@param body fun()
function finally(body) end
