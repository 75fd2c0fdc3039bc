-- Calls every function of the live API, and every method of the handles that they give, with wrong arguments. Each call
-- must succeed, or raise an error of the engine's own wording at the caller's line.
--
-- Nothing here knows any signature. A call is repaired with what its error asks for, arguments that led to a new
-- message are changed further, and the names in a message are tried as keys. So the search passes check after check.

local pictures = require("pictures")

-- Raise these for a longer search.
local SEEDS, CALLS = 1, 120

local RAW =
  { "[moon.", "attempt to ", "bad argument", "cannot convert", "error converting", "stack overflow", "traceback" }
local NUMBERS = { 0, 1, 2, -1, 0.5, 10, 255, 1e-300, 2 ^ 31, 2 ^ 53, -1e18, 1e308, math.huge, -math.huge, 0 / 0 }
local STRINGS = { "", "a", "space", "#ff0000", "four.png", "../x", "%s%", "\0", "\255\254", ("long"):rep(300), "cave" }

local GAME = [[
  moon.game { width = 100, height = 100, limits = { seconds = 30 }, log = { sink = function() end } }
  moon.scene("cave")
  moon.system("paint", { phase = "draw", run = function() reach("draw") end })
  moon.system("play", { run = function() reach("update") end })
  reach("load")
]]

local BEEP = "RIFF(\0\0\0WAVEfmt \16\0\0\0\1\0\1\0@\31\0\0@\31\0\0\1\0\8\0data\4\0\0\0abcd"
local LEVEL = [[<map orientation="orthogonal" width="2" height="1" tilewidth="1" tileheight="1">
  <tileset firstgid="1" name="t" tilewidth="1" tileheight="1" tilecount="4" columns="2">
  <image source="four.png" width="2" height="2"/></tileset>
  <layer name="a" width="2" height="1"><data encoding="csv">1,2</data></layer></map>]]

local random_state = 1

local function random(count)
  random_state = random_state * 48271 % 2147483647
  return random_state % count + 1
end

local function pick(list)
  return list[random(#list)]
end

local function is_handle(value)
  return type(value) == "table" and type(getmetatable(value)) == "string"
end

local function sorted_keys(source)
  local keys = {}
  for key in pairs(source) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

local function is_plain(value)
  return type(value) == "table" and not getmetatable(value)
end

local function with_field(source, key, value)
  local copy = {}
  for other, kept in next, source do
    copy[other] = kept
  end
  copy[key] = value
  return copy
end

local function nothing() end

local SPECIMENS = 19

-- Values of the engine's, live and stale.
local function specimens()
  local Mine = moon.component("Mine", { n = 0, s = "" })
  local function body(x)
    return moon.spawn(moon.Transform { x = x }, moon.Sprite, moon.Body, moon.Collider, Mine)
  end
  local live, other, dead, ended = body(0), body(50), body(0), moon.after(1, nothing)
  local map = moon.map.spawn("level.tmx")
  local stale = moon.get(dead, moon.Transform)
  moon.destroy(dead)
  ended:cancel()
  local list = { live, live, other, dead, stale, moon.get(live, moon.Transform), ended, moon.after(9, nothing), Mine }
  for _, value in ipairs({
    Mine {},
    moon.signal("mine", 1),
    moon.event("mine"),
    moon.store("mine", { n = 1 }),
    moon.scenes.cave,
    moon.systems.paint,
    moon.assets.image("four.png"),
    moon.canvas(4, 4),
    moon.view.Container {},
    moon.ui.Text { text = "a" },
  }) do
    list[#list + 1] = value
  end
  local wishes = {
    { "table", {} },
    { "table", { n = 1 } },
    { "view", moon.view.Container {} },
    { "list", { "space" } },
    { "list", { 0, 0, 9, 0, 0, 9 } },
    { "string", "a" },
    { "text", "a" },
    { "number", 1 },
    { "key", "space" },
    { "button", "a" },
    { "side", "left" },
    { "layer", "a" },
    { "function", nothing },
    { "boolean", true },
    { "#rrggbb", "#ff0000" },
    { "image", "four.png" },
    { "path", "four.png" },
    { "sound", "beep.wav" },
    { "map", "level.tmx" },
    { "component", Mine },
    { "entit", live },
    { "%f[%a]id%f[%A]", live },
    { "map", map },
  }
  return list, wishes
end

local Search = {}
Search.__index = Search

function Search:word()
  return pick(self.words[1] and random(4) > 1 and self.words or STRINGS)
end

function Search:table(depth)
  local made, shape = {}, random(10)
  for index = 1, shape <= 3 and pick({ 1, 2, 4, 6 }) or 0 do
    made[index] = shape == 1 and self:value(depth + 1) or pick(NUMBERS)
  end
  if shape == 4 then
    made[random(2) == 1 and 1 or self:word()] = made
  elseif shape > 5 then
    made[self:word()] = self:value(depth + 1)
  end
  return made
end

function Search:value(depth)
  local kind = random(depth > 2 and 10 or 13)
  if kind <= 3 then
    return pick(NUMBERS)
  elseif kind <= 5 then
    return self:word()
  elseif kind <= 7 then
    return pick(self.specimens)
  elseif kind == 8 then
    return ({ true, false, coroutine.create(nothing) })[random(4)]
  elseif kind <= 10 then
    local result = random(2) == 1 and self:value(3) or nil
    return function()
      return result
    end
  end
  return self:table(depth)
end

-- A copy with one change, which is most often at the end: the arguments before it have got past their checks.
function Search:vary(arguments)
  local changed = table.pack(unpack(arguments, 1, arguments.n))
  local index = random(2) == 1 and random(changed.n + 1) or math.max(changed.n + random(2) - 1, 1)
  local old = changed[index]
  if is_plain(old) and random(4) > 1 then
    changed[index] = with_field(old, random(6) == 1 and #old + 1 or self:word(), self:value(2))
  elseif type(old) == "number" and random(2) == 1 then
    changed[index] = pick(NUMBERS)
  else
    changed[index] = self:value(1)
  end
  changed.n = math.min(math.max(changed.n, index), 8)
  return changed
end

function Search:complain(name, problem, arguments)
  local shown = table.concat(assert:format(table.pack(unpack(arguments, 1, arguments.n))), ", "):sub(1, 300)
  local key = name .. tostring(problem):sub(1, 50)
  self.faults[key] = self.faults[key] or ("%s(%s): %s"):format(name, shown, tostring(problem):sub(1, 300))
end

local function is_raw(message)
  for _, text in ipairs(RAW) do
    if message:find(text, 1, true) then
      return true
    end
  end
end

-- Gives what tells this outcome from others, and the error.
function Search:try(name, fn, arguments)
  local ok, result = pcall(function()
    return (fn(unpack(arguments, 1, arguments.n)))
  end)
  if ok then
    self.has_succeeded = true
    if is_handle(result) and not self.handles[getmetatable(result)] then
      self.handles[#self.handles + 1], self.handles[getmetatable(result)] = result, true
    end
    if type(result) == "table" and #self.results < 20 and arguments.n > 0 and not name:find(" ") then
      self.results[#self.results + 1] = result
    end
    return "succeeded with " .. arguments.n .. type(arguments[arguments.n])
  elseif type(result) ~= "string" or not result:find("^misuse_test%.lua:%d+: ") or is_raw(result) then
    self:complain(name, result, arguments)
    return "raw", ""
  end
  for word in (result:match("%(there are: (.*)%)") or result:match("did you mean '(.*)'") or ""):gmatch("[%w_]+") do
    self.words[#self.words + 1], self.words[word] = not self.words[word] and word or nil, true
  end
  local outcome = result:gsub(", got .*", ""):gsub("%b''", ""):gsub('%b""', ""):gsub("%b[]", ""):gsub("%(.*", "")
  return outcome .. (result:find("got nil") and " nil" or ""), result
end

-- The values that a message asks for, by the words in it.
function Search:remedies(message)
  local wanted, found = message:gsub("^.-:%d+: [%w_.:]*", ""):gsub(", got .*", ""):lower(), {}
  for _, remedy in ipairs(self.wishes) do
    found[#found + 1] = wanted:find(remedy[1]) and remedy[2] or nil
  end
  found[#found + 1] = message:match("%(there are: ([%w_]+)") or message:match("did you mean '(.-)'")
  return found
end

-- Lists the calls that may get past the check which `arguments` failed.
function Search:repairs(arguments, message, list)
  for _, value in ipairs(self:remedies(message)) do
    for index = math.max(arguments.n - 1, 1), math.min(arguments.n + 1, 8) do
      local repaired = table.pack(unpack(arguments, 1, math.max(arguments.n, index)))
      if is_plain(repaired[index]) and type(value) ~= "table" then
        for key in message:gsub(", got .*", ""):gmatch("[`:] ?([%l_]+)%f[^%w_.:]") do
          list[#list + 1] = table.pack(unpack(arguments, 1, arguments.n))
          list[#list][index] = with_field(repaired[index], key, value)
        end
      end
      repaired[index] = value
      list[#list + 1] = repaired
      -- One message often stands for several numbers.
      if value == 1 and index > arguments.n then
        list[#list + 1] = { n = index + 3, unpack(repaired, 1, index) }
        table.move({ 1, 1, 1 }, 1, 3, index + 1, list[#list])
      end
    end
  end
end

function Search:explore(name, fn, calls)
  local kept, sound, met, due = {}, {}, {}, { { n = 0 } }
  for _ = 1, calls do
    local from = sound[1] and random(4) > 1 and sound or kept
    local arguments = (not sound[1] or random(3) == 1) and table.remove(due) or self:vary(pick(from))
    local outcome, message = self:try(name, fn, arguments)
    if not met[outcome] then
      met[outcome] = true
      table.insert(kept, arguments)
      if message then
        self:repairs(arguments, message, due)
      else
        table.insert(sound, arguments)
      end
    end
  end
end

-- A handle lists its members when it is asked for one that it lacks.
function Search:explore_handle(handle)
  local _, problem = pcall(function()
    return handle.zzzzzzzzzzzzzzzzzzzz
  end)
  for member in (tostring(problem):match("%(there are: (.*)%)") or ""):gmatch("[%w_]+") do
    local name = getmetatable(handle) .. ":" .. member
    local readable, method = pcall(function()
      return handle[member]
    end)
    if readable and type(method) == "function" then
      self:explore(name, method, 5)
    end
    self:explore(name, function(...)
      if readable and type(method) == "function" then
        return (method(handle, ...))
      end
      handle[member] = ...
      return handle[member]
    end, self.calls / 2)
  end
end

-- A component's value, a widget or a view is checked further when it is put to use.
function Search:use(name, result)
  local function give()
    return result
  end
  self:try(name .. " spawned", moon.spawn, table.pack(moon.Transform, result))
  local mount = name:find("^moon%.ui") and moon.ui.mount or name:find("^moon%.view") and moon.view.mount
  if mount then
    self:try(name .. " mounted", mount, table.pack(give))
  end
end

-- The game must bear being run and drawn with whatever the calls have left in it.
function Search:play(name, fn)
  local ok, problem
  local errors = moon.test.errors(function()
    ok, problem = pcall(fn)
  end)
  errors[#errors + 1] = not ok and tostring(problem) or nil
  for _, message in ipairs(errors) do
    if is_raw(message) then
      self:complain("playing after " .. name, message, { n = 0 })
    end
  end
end

local function render()
  moon.ui.mount(function()
    _G.reach("render")
    return moon.ui.Panel {}
  end)
  moon.test.frames()
end

-- Where a call can come from, and how to get there. The last comes once the specimens are of an earlier game.
local MOMENTS = {
  { name = "update", reach = moon.test.frames },
  { name = "draw", reach = moon.test.frames },
  { name = "render", reach = render },
  { name = "load", reach = moon.test.start },
}

-- Runs `work` at each moment.
local function search_with(name, work)
  local search, due = setmetatable({ words = {}, faults = {}, handles = {} }, Search), nil
  function _G.reach(moment)
    if moment == due then
      due = nil
      work(search)
    end
  end
  moon.test.edit("four.png", pictures.FOUR)
  moon.test.edit("main.lua", GAME)
  moon.test.edit("beep.wav", BEEP)
  moon.test.edit("level.tmx", LEVEL)
  moon.test.timeout(600)
  for seed = 1, SEEDS do
    random_state = seed * 7919 + #name * 31 + name:byte(-1)
    moon.test.start()
    search.specimens, search.wishes = specimens()
    for _, moment in ipairs(MOMENTS) do
      -- Most functions behave alike at every moment, and get a short search once they have succeeded.
      search.results, search.calls, due = {}, search.has_succeeded and CALLS / 6 or CALLS, moment.name
      search:play(name, moment.reach)
      if due then
        -- An earlier call has switched off the system that leads there.
        moon.test.start()
        search:play(name, moment.reach)
      end
      assert(not due, "the search has not run")
      search:play(name, function()
        for _, result in ipairs(search.results) do
          search:use(name, result)
        end
        moon.test.frames(2)
        moon.test.drawn()
      end)
    end
  end
  local faults = {}
  for index, key in ipairs(sorted_keys(search.faults)) do
    faults[index] = search.faults[key]
  end
  assert(not faults[1], table.concat(faults, "\n"))
end

local function look_up(name)
  local value = _G
  for key in name:gmatch("[^.]+") do
    value = value[key]
  end
  return value
end

local function explore_all(search, name, value)
  search.handles = { is_handle(value) and value or nil }
  if require("luassert.util").callable(value) then
    search:explore(name, value, search.calls)
  end
  -- The list grows as methods give handles of new kinds.
  for _, handle in ipairs(search.handles) do
    search:explore_handle(handle)
  end
end

local function walk(name)
  local value = look_up(name)
  if type(value) == "function" or type(value) == "table" and getmetatable(value) then
    it(name, function()
      search_with(name, function(search)
        explore_all(search, name, look_up(name))
      end)
    end)
  end
  -- Tests may ask for what takes for ever, such as a billion frames.
  if type(value) == "table" and not is_handle(value) and name ~= "moon.test" then
    for _, key in ipairs(sorted_keys(value)) do
      walk(name .. "." .. key)
    end
  end
end

describe("misuse of", function()
  walk("moon")

  for index = 1, SPECIMENS do
    it("specimen " .. index, function()
      search_with("specimen " .. index, function(search)
        assert.equal(SPECIMENS, #search.specimens)
        explore_all(search, "specimen " .. index, search.specimens[index])
      end)
    end)
  end
end)
