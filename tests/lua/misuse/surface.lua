-- What there is to call, as the live API tells it.

local specimens = require("misuse.specimens")
local variations = require("misuse.variations")

local surface = {}

local S = specimens.S

-- A specimen of each kind of handle.
surface.SPECIMENS = {
  action = S.action,
  axis = S.axis,
  channel = S.channel,
  component = S.component,
  ["component value"] = S.value,
  contributor = S.contributor,
  ["debug HUD"] = S.hud,
  ["debug view"] = S.overlay,
  ["derived signal"] = S.derived,
  event = S.event,
  font = S.font,
  image = S.image,
  layer = S.layer,
  map = S.map,
  mod = S.mod,
  ["moon.without term"] = S.without,
  process = S.process,
  scene = S.scene,
  shader = S.shader,
  sheet = S.sheet,
  signal = S.signal,
  sound = S.sound,
  store = S.store,
  system = S.system,
  view = S.look_up,
  ["view node"] = S.view,
  voice = S.voice,
  widget = S.button,
}

-- Nil for anything but a handle.
function surface.kind_of(value)
  local kind = type(value) == "table" and getmetatable(value)
  return kind == "view" and next(value) ~= nil and "view node" or type(kind) == "string" and kind or nil
end

-- The names of a handle's methods, and of its properties. It lists them when it is asked for one that it lacks.
function surface.members(handle)
  local function read(name)
    return handle[name]
  end
  local methods, properties = {}, {}
  local _, problem = pcall(read, variations.UNKNOWN)
  for name in (tostring(problem):match("%(there are: (.*)%)") or ""):gmatch("[%w_]+") do
    local readable, value = pcall(read, name)
    table.insert(readable and type(value) == "function" and methods or properties, name)
  end
  return methods, properties
end

-- The names of everything under `moon` that can be called, sorted.
function surface.functions()
  local names, callable = {}, require("luassert.util").callable
  local function walk(name, value)
    names[#names + 1] = callable(value) and name or nil
    for key, inner in pairs(type(value) == "table" and not surface.kind_of(value) and value or {}) do
      walk(name .. "." .. key, inner)
    end
  end
  walk("moon", moon)
  table.sort(names)
  return names
end

return surface
