-- The book of right calls, from which the search starts. The files in calls/ fill it.

local specimens = require("misuse.specimens")

local book = {}

-- The calls of each function, by its name: "moon.draw.rect", or for a method "signal:set".
book.calls = {}

local Call = {}
Call.__index = Call

-- Notes what else the search must know about a call:
--   needs      a stand-in to make first
--   mod        the mod must be there
--   may_fail   it need not succeed
--   any_keys   the keys that its errors list are not options
--   lead       what to call just before it
--   follow     what to call just after it has succeeded
--   use        what to do with its result
--   runs_game  it may raise the game's errors, which have the game's lines
--   spoils     it changes the test's files or its timeout
--   spares     a function of a place and a value, true for a variation to leave out
function Call:with(notes)
  for key, value in pairs(notes) do
    self[key] = value
  end
  return self
end

local function add(name, find, ...)
  local call = setmetatable({ name = name, find = find, arguments = table.pack(...) }, Call)
  book.calls[name] = book.calls[name] or {}
  table.insert(book.calls[name], call)
  return call
end

function book.names()
  local names = {}
  for name in pairs(book.calls) do
    names[#names + 1] = name
  end
  table.sort(names)
  return names
end

local function look_up(api, name)
  for key in name:gmatch("%.([^.]+)") do
    api = api[key]
  end
  return api
end

-- Adds a call with every argument and option that go together. A method's first argument is its handle.
function book.call(name, ...)
  local method, handle = name:match(":(.*)"), ...
  return add(name, function(api)
    return method and specimens.fill((specimens.stale(handle)))[method] or look_up(api, name)
  end, ...)
end

-- Adds the same call for each of several functions of one area.
function book.each(area, names, ...)
  for name in names:gmatch("%S+") do
    book.call(area .. name, ...)
  end
end

local function assign(target, fields)
  -- These are the search's own slips, and no business of the engine's.
  if type(fields) == "table" and (type(target) == "cdata" or type(target) == "table" and getmetatable(target)) then
    for key, value in next, fields do
      target[key] = value
    end
  end
end

-- Adds a call of a function of the test's own.
function book.add(name, fn, ...)
  return add(name, function()
    return fn
  end, ...)
end

-- Adds assignments to the fields of a specimen.
function book.assign(name, target, fields)
  return book.add(name .. " fields", assign, target, fields)
end

-- One table with the entries of several.
function book.join(...)
  local joined = {}
  for _, part in ipairs({ ... }) do
    for key, value in pairs(part) do
      joined[key] = value
    end
  end
  return joined
end

-- Adds the making of a component's value, and assignments to it in an entity that also has the components `beside`.
function book.component(name, fields, ...)
  local beside = { ... }
  local function spawn(value)
    local id = moon.spawn(moon.Transform { x = 20, y = 20 }, unpack(specimens.fill(beside)))
    moon.add(id, value)
    return id
  end
  book.call("moon." .. name, fields):with({ use = spawn })
  local label = ("%s %d"):format(name, #book.calls["moon." .. name])
  local held = specimens.made_by(label, function()
    return moon.get(spawn(moon[name](specimens.fill(fields))), moon[name])
  end)
  book.assign("moon." .. name, held, fields)
end

function book.nothing() end

return book
