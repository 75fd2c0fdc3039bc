-- `moon.test.edit`: changes a file for one test, and not on disk.

local check = require("moon.core.check")
local context = require("moon.core.context")
local native = require("moon.native")

local test = context.test_api

---@param path string
---@param text string|false
---@param replacement? string
function test.edit(path, text, replacement)
  check.type(path, "string", "moon.test.edit: the path")
  if text ~= false or replacement ~= nil then
    check.type(text, "string", "moon.test.edit: the text")
  end
  if replacement ~= nil then
    check.type(replacement, "string", "moon.test.edit: the replacement")
    local source, found = native.read_text(path)
    local first, last = (source or check.fail("moon.test.edit: %s", found)):find(text, 1, true)
    if not first then
      check.fail("moon.test.edit: %s does not contain %s", path, check.describe(text))
    end
    text = source:sub(1, first - 1) .. replacement .. source:sub(last + 1)
  end
  local problem = native.edit_file(path, text or nil)
  if problem then
    check.fail("moon.test.edit: %s", problem)
  end
end
