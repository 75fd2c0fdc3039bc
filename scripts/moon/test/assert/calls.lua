-- The assertions about a spy's calls.

local check = require("moon.core.check")
local match = require("moon.test.assert.match")
local show = require("moon.test.show")
local spies = require("moon.test.assert.spies")

local MAX_SHOWN_CALLS = 5

---@type table<string, moonlet.Assertion>
local assertions = {}

---@param state moonlet.ChainState
---@param name string
---@return table spy
local function subject(state, name)
  if not spies.spy.is_spy(state.payload) then
    check.fail(
      "%s needs a spy or a stub, as in assert.spy(s).was.%s(...), got %s",
      name,
      name,
      check.describe(state.payload)
    )
  end
  return state.payload
end

---@param count integer
---@return string
local function calls_in_words(count)
  return count == 1 and "1 call" or count .. " calls"
end

for name, rule in pairs({
  called = { "", -0.5, 0.5 },
  called_at_least = { "at least ", -0.5, math.huge },
  called_at_most = { "at most ", -math.huge, 0.5 },
  called_more_than = { "more than ", 0, math.huge },
  called_less_than = { "fewer than ", -math.huge, 0 },
}) do
  -- The bounds, both left out, of how many more calls there are than were named.
  local words, above, below = rule[1], rule[2], rule[3]
  assertions[name] = {
    test = function(arguments, state)
      local count, times = #subject(state, name).calls, arguments[1]
      if name ~= "called" or times ~= nil then
        check.number(times, name .. ": the number of calls", 0)
      end
      local function explain()
        return times and words .. calls_in_words(times) or "a call", calls_in_words(count)
      end
      return times == nil and count > 0 or times and count - times > above and count - times < below, explain
    end,
  }
end

local LISTS = { called_with = { "calls", "a call with " }, returned_with = { "returnvals", "the results " } }
for name, rule in pairs(LISTS) do
  assertions[name] = {
    test = function(arguments, state)
      local calls = subject(state, name)[rule[1]] --[[@as any]]
      local function explain()
        local shown = { #calls > MAX_SHOWN_CALLS and "..." or nil }
        for index = math.max(#calls - MAX_SHOWN_CALLS, 0) + 1, #calls do
          shown[#shown + 1] = show.arguments(calls[index].vals)
        end
        local listed = shown[1] and ": " .. table.concat(shown, ", ") or ""
        return rule[2] .. show.arguments(arguments), calls_in_words(#calls) .. listed
      end
      return match.any_fits(calls, arguments), explain
    end,
  }
end

return assertions
