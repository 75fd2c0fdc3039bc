-- The `moon` table. scripts/types describes it, and a test holds the two together.

local assets = require("moon.assets")
local component = require("moon.world.component")
local context = require("moon.core.context")
local coroutines = require("moon.time.coroutine")
local derived = require("moon.state.derived")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local game = require("moon.game")
local group = require("moon.time.group")
local native = require("moon.native")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local scene = require("moon.scene.scene")
local service = require("moon.state.service")
local time = require("moon.time.time")
local timer = require("moon.time.timer")

---@type table<string, any>
local api = {
  version = native.VERSION,
  game = game.declare,
  size = game.size,
  frame = time.frame,
  time = time.seconds,

  component = component.declare,
  components = component.view,
  system = require("moon.world.system").declare,
  systems = realm.view("system"),

  spawn = entity.spawn,
  destroy = entity.destroy,
  alive = entity.alive,
  find = entity.find,
  name = entity.name,
  get = entity.get,
  has = entity.has,
  add = entity.add,
  remove = entity.remove,
  query = query.iterate,
  count = query.count,
  without = query.without,
  set_parent = family.set_parent,
  parent = family.parent,
  children = family.children,
  world_transform = family.world_transform,
  snap = family.snap,

  signal = require("moon.state.signal").declare,
  signals = realm.view("signal"),
  derived = derived.declare,
  effect = derived.effect,
  batch = derived.batch,
  store = require("moon.state.store").declare,
  stores = realm.view("store"),
  event = require("moon.state.event").declare,
  events = realm.view("event"),
  service = service.register,
  services = service.view,

  scene = setmetatable(scene.api, {
    __call = function(_, name, spec)
      return (scene.declare(name, spec))
    end,
  }),
  scenes = realm.view("scene"),

  after = timer.after,
  every = timer.every,
  tween = require("moon.time.tween"),
  ease = require("moon.time.easing"),
  sequence = group.sequence,
  parallel = group.parallel,
  coroutine = coroutines.start,
  wait = coroutines.wait,

  input = require("moon.input").api,
  assets = assets.api,
  save = require("moon.save.save").api,
}

-- Each of these gives fields for `moon`. Where two give a table under one name, it holds the functions of both.
for part in ("draw text view actions ui physics map effects sound debug replay mods"):gmatch("%S+") do
  for name, value in pairs(require("moon." .. part .. ".api")) do
    if api[name] or name == "test" then
      local shared = api[name] or context.test_api
      for key, member in pairs(value) do
        shared[key] = member
      end
    else
      api[name] = value
    end
  end
end

api.assets.text = require("moon.guest.loader").text
api.ui.ModList = require("moon.mods.menu")

for name, builtin in pairs(component.builtin) do
  api[name] = builtin
end

-- A reload may yet fail, and must then have changed nothing.
function api.quit()
  if not context.reloading then
    native.quit()
  end
end

return api
