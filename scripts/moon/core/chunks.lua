-- Compiles Lua text. Under test, a game that starts again gets the chunks that it had, and so the machine code that
-- the compiler made for them: a short test would otherwise spend most of its time warming up.

local context = require("moon.core.context")
local hooks = require("moon.core.hooks")
local stack = require("moon.core.stack")

local chunks = {}

local MAX_BYTES = 8 * 2 ^ 20

---By name and text: those of the game that is running, and those of earlier ones that it has not asked for yet.
---@type table<string, function>, table<string, function>
local taken, spare = {}, {}
local bytes = 0
---The running game's first script. Code that the engine generates for one game does not suit another.
---@type function?
local first_script = nil

---The globals of test files and their helpers.
---@type table<table, boolean>
chunks.test_globals = setmetatable({}, { __mode = "k" })
---The chunks that have been given those: the ones that may still be compiled, and the ones that may not.
---@type table<function, boolean>, table<function, boolean>
local compiled, interpreted = {}, setmetatable({}, { __mode = "k" })

table.insert(hooks.reset, function()
  first_script = nil
  for key, chunk in pairs(taken) do
    taken[key], spare[key] = nil, chunk
  end
end)

---No chunk is given out twice to one game, nor again once a reload has told its old code from its new.
---@param text string
---@param name string
---@param globals? table None for code that the engine generates.
---@param user? string Tells apart those who want the same text compiled, each for itself.
---@return function? chunk
---@return string? problem
function chunks.load(text, name, globals, user)
  if context.reloading or bytes > MAX_BYTES then
    taken, spare, bytes = {}, {}, 0
  end
  -- A mod's chunk would keep its globals alive after it has gone, with whatever memory they fill.
  if context.reloading or not context.testing or not (globals or first_script) or stack.authors[globals or false] then
    return load(text, name, "t", globals or _G)
  end
  local of_test = globals and chunks.test_globals[globals]
  local key = ("%s\0%s\0%s\0%s"):format(name, of_test or not globals and first_script, user, text)
  ---@type function?, string?
  local chunk, problem = spare[key], nil
  if not chunk then
    chunk, problem = load(text, name, "t")
    bytes = bytes + #key
  end
  taken[key], spare[key] = chunk, nil
  first_script = first_script or not of_test and chunk or nil
  if chunk and of_test and not interpreted[chunk] then
    compiled[chunk] = true
  end
  return chunk and debug.setfenv(chunk, globals or _G), problem
end

---Call when values that tests' code has captured are replaced, since machine code takes those to be constants. That
---code is interpreted from then on, so that the game's and the engine's machine code can be kept the next time.
function chunks.interpret_tests()
  if next(compiled) then
    for chunk in pairs(compiled) do
      jit.off(chunk, true)
      compiled[chunk], interpreted[chunk] = nil, true
    end
    jit.flush()
  end
end

return chunks
