-- Makes a right call and its variations in a running game, and collects whatever is not a clear error.

local game = require("misuse.game")
local specimens = require("misuse.specimens")
local uses = require("misuse.uses")
local variations = require("misuse.variations")

local search = {}

-- Signs of an error that is Lua's or the host's own, and of a call that would not have ended.
local RAW = {
  game.ESCAPED,
  "[moon.",
  "attempt to ",
  "bad argument",
  "cannot convert",
  "error converting",
  "runtime error",
  "stack overflow",
  "traceback",
  "table index is",
  "invalid ",
  "stopped after running",
  "out of memory",
}

local function is_raw(message)
  for _, text in ipairs(RAW) do
    if message:find(text, 1, true) then
      return true
    end
  end
end

local Search = {}
Search.__index = Search

function Search:complain(problem)
  local key = tostring(problem):gsub("%d+", ""):sub(1, 70)
  if not self.faults[key] then
    self.faults[key] = true
    table.insert(
      self.faults,
      ("at %s, with %s: %s"):format(self.moment.name, self.changes, tostring(problem):sub(1, 400))
    )
  end
end

-- Runs something that may fail and make the game fail, so long as the errors are clear.
function Search:bear(fn, ...)
  local arguments, ok, problem = table.pack(...), nil, nil
  local errors = moon.test.errors(function()
    ok, problem = pcall(fn, unpack(arguments, 1, arguments.n))
  end)
  errors[#errors + 1] = not ok and tostring(problem) or nil
  self.last_error = errors[1]
  for _, message in ipairs(errors) do
    if is_raw(message) then
      self:complain("afterwards, " .. message)
    end
  end
end

function Search:restart()
  game.start(self.moment.mod or self.call.mod)
  self.age = 0
end

-- Gives whether the call succeeded, and its result or error. Gives nothing if the game did not get to the moment.
function Search:make(arguments, moment)
  local call, ok, result = self.call, nil, nil
  local values = not moment.loads and specimens.fill({ call.needs, arguments })[2]
  self:bear(game.at, moment, function(api, given)
    specimens.note_given(moment.name, given)
    values = values or specimens.fill(arguments)
    local fn = call.find(api)
    if call.lead then
      pcall(call.lead)
    end
    -- One that waits has been accepted.
    ok = true
    ok, result = pcall(function()
      return (fn(unpack(values, 1, arguments.n)))
    end)
    if ok and call.follow then
      call.follow()
    end
  end)
  if call.spoils then
    game.install()
    moon.test.timeout(self.effort.seconds)
  end
  return ok, result
end

function Search:try(arguments, changes)
  self.arguments, self.changes, self.age = arguments, changes, self.age + 1
  local ok, result = self:make(arguments, self.moment)
  if ok == nil then
    -- An earlier call has broken the way there.
    self:restart()
    ok, result = self:make(arguments, self.moment)
    assert(ok ~= nil, ("the game never got to %s: %s"):format(self.moment.name, self.last_error))
  end
  if ok then
    self:bear(uses.apply, self.call, result)
    self:bear(game.tick)
    if uses.is_unknown(result) then
      self:complain("no specimen is a " .. getmetatable(result))
    end
  elseif type(result) ~= "string" or is_raw(result) then
    self:complain(result)
  elseif not (result:find("^misuse/[%w/]+%.lua:%d+: ") or self.call.runs_game) then
    self:complain("not at the caller's line: " .. result)
  end
  return ok, result
end

function Search:affords_slow()
  return variations.random(self.effort.slow_one_in) == 1
end

function Search:stir()
  -- The game may have failed to load.
  for _, stir in ipairs(moon.signals.mine and game.STIRS or {}) do
    self:bear(stir)
  end
  if self:affords_slow() then
    self:bear(game.overlay)
    if self.moment.loads then
      self:make(self.arguments, game.RELOAD)
    else
      self:bear(moon.test.reload)
    end
    self:bear(game.tick)
  end
end

function Search:vary(arguments, place, value, earlier)
  if self.age >= self.effort.calls_to_a_game then
    self:stir()
    self:restart()
  end
  if not (self.call.spares and self.call.spares(place, value)) then
    local changed = variations.put(arguments, place, value)
    local change = ("%s = %s"):format(table.concat(place, "."), variations.show(value))
    return changed, self:try(changed, earlier and earlier .. ", " .. change or change)
  end
end

-- An error about an unknown key lists the right ones, and some right call must have each of them.
function Search:note_options(place, message)
  for name in pairs(place.within) do
    self.given[name] = true
  end
  local listed = not self.call.any_keys and message:match(variations.UNKNOWN .. "' %(there are: (.*)%)")
  for name in (listed or ""):gmatch("[%a_][%w_]*") do
    table.insert(self.listed, name)
  end
end

function Search:sweep(arguments)
  local places = variations.places(arguments)
  for _, place in ipairs(places) do
    for _, value in ipairs(variations.values(place, self.effort.every_value)) do
      local _, ok, message = self:vary(arguments, place, value)
      if place.within then
        self:note_options(place, not ok and tostring(message) or "")
      end
    end
  end
  -- Changes that are each accepted pile up.
  local piled, changes = arguments, nil
  for _ = 1, #places * self.effort.piled do
    local place = variations.pick(places)
    local changed, ok = self:vary(piled, place, variations.plausible(place), changes)
    if variations.random(12) == 1 then
      piled, changes = arguments, nil
    elseif ok then
      piled, changes = changed, self.changes
    end
  end
  self:stir()
end

-- Makes the call at every moment, and varies it at some of those at which it succeeds.
function Search:explore(call)
  local right, refusals = {}, {}
  self.call = call
  for index, moment in ipairs(game.MOMENTS) do
    if not (moment.slow and right[1]) or self:affords_slow() then
      self.moment = moment
      if index == 1 or moment.slow and not moment.loads then
        self:restart()
      end
      local ok, message = self:try(call.arguments, "no change")
      table.insert(ok and right or refusals, ok and moment or ("at %s, %s"):format(moment.name, message))
    end
  end
  if not (right[1] or call.may_fail) then
    table.insert(self.faults, ("%s never succeeded: %s"):format(call.name, table.concat(refusals, "\n  ")))
  end
  for round = 1, self.effort.rounds do
    self.moment = round > 1 and right[1] and variations.pick(right) or right[1] or game.MOMENTS[1]
    self:restart()
    self:sweep(call.arguments)
  end
end

-- Explores the calls of one function, and gives what went wrong.
function search.run(calls, effort)
  local self = setmetatable({ effort = effort, faults = {}, given = {}, listed = {} }, Search)
  moon.test.timeout(effort.seconds)
  variations.seed(effort.seed .. calls[1].name)
  for _, call in ipairs(calls) do
    local ok, problem = pcall(self.explore, self, call)
    if not ok then
      self:complain("the search could not go on: " .. tostring(problem))
      break
    end
  end
  for _, name in ipairs(self.listed) do
    self.faults[#self.faults + 1] = not self.given[name] and ("no call has the option '%s'"):format(name) or nil
    self.given[name] = true
  end
  return { unpack(self.faults) }
end

return search
