-- Calls every function of the live API, and every method of its handles, with wrong types, NaN, huge numbers and stale
-- handles. Each call must succeed, or raise an error of the engine's own wording at the caller's line; and the game
-- must bear being played on.
--
-- The search starts from the right calls in misuse/calls, and changes each argument and option in turn. So a new
-- function, method or kind of handle needs a call there, and these tests fail until it has one that succeeds.

local book = require("misuse.book")
local game = require("misuse.game")
local search = require("misuse.search")
local specimens = require("misuse.specimens")
local support = require("support")
local surface = require("misuse.surface")

for area in ("world state drawing ui physics devices tools handles"):gmatch("%S+") do
  require("misuse.calls." .. area)
end

-- Change these for a longer search.
local EFFORT = {
  seed = 1,
  rounds = 1, -- each after the first is at a random one of the moments at which the call is allowed
  every_value = false, -- in each place; or else four, and the stale ones
  piled = 0, -- calls with several changes at once, for each place
  slow_one_in = 8, -- how rarely the overlay, a reload and a mod come into it
  calls_to_a_game = 40,
  seconds = 600, -- for one function
}

local gathered = false

-- Makes each specimen once, in a game that then ends: those are the stale ones.
before_each(function()
  game.install()
  if not gathered then
    game.start(true)
    for _, moment in ipairs(game.MOMENTS) do
      game.at(moment, function(_, given)
        specimens.note_given(moment.name, given)
      end)
    end
    for _, specimen in ipairs(specimens.ALL) do
      assert(specimens.fill(specimen), tostring(specimen) .. " could not be made")
    end
    gathered = true
  end
end)

it("every function and method has a right call", function()
  game.start(true)
  local names, missing = surface.functions(), {}
  for kind, specimen in pairs(surface.SPECIMENS) do
    local handle = specimens.fill(specimen)
    assert.equal(kind, surface.kind_of(handle))
    for _, method in ipairs((surface.members(handle))) do
      table.insert(names, kind .. ":" .. method)
    end
  end
  for _, name in ipairs(names) do
    missing[#missing + 1] = not book.calls[name] and name or nil
  end
  assert.same({}, missing)
end)

describe("misuse of", function()
  for _, name in ipairs(book.names()) do
    it(name, function()
      local faults = search.run(book.calls[name], EFFORT)
      assert(not faults[1], table.concat(faults, "\n"))
    end)
  end
end)

for name, longest in pairs({ frames = 1e9, seconds = 1e6 }) do
  it(("the longest moon.test.%s ends with the test's timeout"):format(name), function()
    moon.test.timeout(0.5)
    support.fails(function()
      moon.test[name](longest)
    end, "misuse_test.lua:", "the test has run for more than 0.5 s")
  end)
end
