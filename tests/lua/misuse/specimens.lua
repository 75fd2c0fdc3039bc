-- Values of the engine's to call it with: live, ended, or left over from an earlier game.
--
-- A call is written with stand-ins, such as `specimens.S.body`. They become values anew each time that it is made, so
-- that no call spoils the next.

local specimens = {}

local function nothing() end

local function after(step, value, ...)
  step(value, ...)
  return value
end

local function mounted(widget)
  return after(moon.ui.mount, widget)
end

local function body(x)
  return moon.spawn(
    moon.Transform { x = x },
    moon.Sprite,
    moon.Body,
    moon.Collider { radius = 5 },
    moon.components.Mine
  )
end

local GRID = { width = 1, height = 1, animations = { run = { 1, 2 } } }
local names = 0

-- How each is made. `get` gives another specimen of the same call.
-- stylua: ignore
local MAKERS = {
  -- Components last as long as the VM, so the names go round.
  name = function() names = names % 100 + 1 return "name" .. names end,
  body = function() return body(0) end,
  other = function() return body(50) end,
  child = function(get) return after(moon.set_parent, body(9), get("body")) end,
  emitter = function() return moon.spawn(moon.Transform, moon.Particles { burst = 3 }) end,
  level = function() return moon.map.spawn("level.tmx") end,
  transform = function(get) return moon.get(get("body"), moon.Transform) end,
  slot = function() return after(moon.save.write_slot, "kept") end,
  entered = function() moon.scene.push("cave") moon.test.frames() return true end,
  camera = function() return moon.camera end,
  component = function() return moon.components.Mine end,
  value = function() return moon.components.Mine { n = 1 } end,
  without = function() return moon.without(moon.Shape) end,
  system = function() return moon.systems.idle end,
  scene = function() return moon.scenes.cave end,
  signal = function() return moon.signals.mine end,
  derived = function(get) local signal = get("signal") return moon.derived(function() return signal:get() end) end,
  store = function() return moon.stores.mine end,
  event = function() return moon.events.mine end,
  running_event = function() return moon.events.reach end,
  look_up = function() return moon.signals end,
  process = function() return moon.after(9, nothing) end,
  action = function() return moon.actions.jump end,
  axis = function() return moon.axes.walk end,
  layer = function() return moon.layers.sky end,
  contributor = function() return moon.debug.contributor("other", { hud = nothing }) end,
  mod = function() return moon.mods.extra end,
  image = function() return moon.assets.image("four.png") end,
  canvas = function() return moon.canvas(4, 4) end,
  sheet = function() return moon.assets.sheet("four.png", GRID) end,
  font = function() return moon.assets.font("dots.fnt") end,
  shader = function() return moon.assets.shader("wave.wgsl") end,
  map = function() return moon.assets.map("level.tmx") end,
  sound = function() return moon.assets.sound("beep.wav") end,
  voice = function() return moon.audio.play("beep.wav", { loop = true }) end,
  channel = function() return moon.audio.channel("sfx") end,
  leaf = function() return moon.view.Shape { name = "leaf", radius = 2 } end,
  view = function(get) return moon.view.Container { get("leaf") } end,
  widget = function() return moon.ui.Text { text = "a" } end,
  panel = function(get) return mounted(moon.ui.Panel { get("widget") }) end,
  button = function() return mounted(moon.ui.Button { id = "ok", text = "OK" }) end,
  scroller = function() return mounted(moon.ui.ScrollBox { id = "list", height = 9, "a", "b" }) end,
  field = function() return mounted(moon.ui.TextInput { autofocus = true }) end,

  destroyed = function() return after(moon.destroy, body(0)) end,
  lost_transform = function() local id = body(0) local at = moon.get(id, moon.Transform) moon.destroy(id) return at end,
  cancelled = function() local process = moon.after(1, nothing) return after(process.cancel, process) end,
  stopped = function() local voice = moon.audio.play("beep.wav") return after(voice.stop, voice) end,
  unmounted = function() local widget = moon.ui.ScrollBox {} moon.ui.mount(widget)() return widget end,
  removed = function() local gone = moon.debug.contributor("gone", {}) return after(gone.remove, gone) end,

  thread = function() return coroutine.create(nothing) end,
  list_in_itself = function() local list = {} list[1] = list return list end,
  table_in_itself = function() local fields = {} fields.x = fields return fields end,
  deep_table = function() local deep = {} for _ = 1, 1000 do deep = { deep } end return deep end,
}

-- What each becomes when it ends within its game.
local ENDED = {
  body = "destroyed",
  other = "destroyed",
  child = "destroyed",
  emitter = "destroyed",
  level = "destroyed",
  transform = "lost_transform",
  process = "cancelled",
  voice = "stopped",
  panel = "unmounted",
  button = "unmounted",
  scroller = "unmounted",
  contributor = "removed",
}

-- These are what the overlay gives its callbacks, at the moment of that name.
local GIVEN = { overlay = true, hud = true }

local StandIn = {}

function StandIn:__tostring()
  return "<" .. (self.stale and "stale " or "") .. self.name .. ">"
end

function specimens.is_stand_in(value)
  return getmetatable(value) == StandIn
end

-- A stand-in for what `make` gives.
function specimens.made_by(name, make)
  return setmetatable({ name = name, make = make }, StandIn)
end

-- The stand-ins by name, and in a list.
specimens.S, specimens.ALL = {}, {}
for _, set in ipairs({ MAKERS, GIVEN }) do
  for name in pairs(set) do
    specimens.S[name] = specimens.made_by(name, MAKERS[name])
    table.insert(specimens.ALL, specimens.S[name])
  end
end
table.sort(specimens.ALL, function(a, b)
  return a.name < b.name
end)

-- The stand-ins for the same specimen of an earlier game, and for one that has ended.
function specimens.stale(stand_in)
  local earlier = setmetatable({ name = stand_in.name, stale = true }, StandIn)
  return earlier, specimens.S[ENDED[stand_in.name]]
end

-- Each as it was first made, by name. It outlasts its game and its test.
local first = {}

function specimens.note_given(moment, handle)
  first[moment] = first[moment] or handle
end

-- A copy of `template` with values in place of its stand-ins. One that cannot be made now is that of an earlier game.
function specimens.fill(template)
  local made = {}
  local function value_of(stand_in)
    local name = stand_in.name
    if stand_in.stale or not stand_in.make then
      return first[name]
    elseif made[name] == nil then
      local ok, value = pcall(stand_in.make, function(other)
        return value_of(specimens.S[other])
      end)
      first[name] = first[name] or ok and value or nil
      made[name] = ok and value or first[name]
    end
    return made[name]
  end
  local function fill(value)
    if specimens.is_stand_in(value) then
      return value_of(value)
    elseif type(value) ~= "table" or getmetatable(value) then
      return value
    end
    local copy = {}
    for key, inner in pairs(value) do
      copy[key] = fill(inner)
    end
    return copy
  end
  return fill(template)
end

return specimens
