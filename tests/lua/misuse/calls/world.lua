-- Right calls: the game, entities, systems, scenes and mods.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, nothing = book.call, book.each, book.nothing
local Transform, Sprite, Shape = moon.Transform, moon.Sprite, moon.Shape

call("moon.game", {
  title = "a",
  description = "a",
  thumbnail_time = 1,
  width = 100,
  height = 100,
  background = "#102030",
  filter = "nearest",
  integer_scale = true,
  theme = { text = "#ffffff", size = 12, Button = { radius = 2 } },
  tick_rate = 60,
  pause_on_blur = true,
  limits = { seconds = 30, memory_mb = 1024 },
  physics = { gravity = { 0, 100 }, meter = 50 },
  replay = { on_save = false, rewind_seconds = 5 },
  audio = { channels = { voices = { volume = 1, muted = false } }, volume = 1, muted = false, mute_on_blur = true },
  log = { level = "info", categories = { "a" }, entries = 9, sink = nothing },
  debug = {
    open = true,
    paused = false,
    toggle_key = "f1",
    pause_key = "f2",
    step_key = "f3",
    console_key = "f4",
    flags = { ["physics.colliders"] = true },
    max_shapes = 9,
    max_lines = 9,
    samples = 9,
  },
  preload = nothing,
  start = function()
    moon.spawn(Transform, Sprite, moon.Body, moon.Collider { radius = 5 })
    moon.ui.mount(moon.ui.Button { text = "a" })
  end,
  after_restore = nothing,
  version = 2,
  migrations = { [2] = nothing },
  slot_migrations = { [2] = nothing },
}):with({
  -- A game that gives itself little time or memory is rightly stopped.
  spares = function(place, value)
    return place[2] == "limits" and type(value) == "number" and value > 0 and value < 256
  end,
})
each("moon.", "size frame time quit")

book.component("Transform", { x = 1, y = 2, rotation = 1, scale = 2 }, Sprite, moon.Body, moon.Collider { radius = 5 })
call("moon.component", S.name, { n = 1, on = true, s = "a", list = { 1 } }):with({ use = moon.spawn })
call("moon.spawn", "a", Transform, S.value)
each("moon.", "destroy alive name parent children world_transform snap", S.child)
each("moon.", "get has remove", S.body, S.component)
each("moon.", "query count", Transform, S.component, S.without)
call("moon.find", "a")
call("moon.add", S.body, S.value, Shape)
call("moon.without", Shape, S.component)
call("moon.set_parent", S.other, S.body)

local RUN = { run = nothing, phase = "update", before = "play", after = { "idle" }, priority = 0, enabled = true }
local EACH = { query = { Transform, S.component }, without = { Shape }, each = nothing }
for _, options in ipairs({ RUN, EACH }) do
  call("moon.system", S.name, options)
  call("scene:system", S.scene, S.name, options)
end
each("system:", "enable disable", S.system)
call("system:replace", S.system, nothing, { owner = S.body })
call("system:replace", S.system, { run = nothing, phase = "update", before = "play", after = {}, priority = 0 })
call("system:replace", S.system, EACH)
call("system:replace", S.system, RUN):with({ may_fail = true }) -- it takes no `enabled`
call("system:wrap", S.system, nothing, { owner = S.body })

local FADE = { fade = 0.01, color = "#102030" }
call("moon.scene", S.name, {
  preload = nothing,
  enter = nothing,
  exit = nothing,
  pause = nothing,
  resume = nothing,
  after_restore = nothing,
  overlay = true,
  modal = false,
  transient = false,
}):with({ use = moon.scene.push })
call("moon.scene.push", S.scene, { n = 1 }, FADE)
call("moon.scene.replace", "cave", { n = 1 }, FADE):with({ needs = S.entered })
call("moon.scene.pop", 1, FADE):with({ needs = S.entered })
call("moon.scene.restart", FADE)
call("moon.scene.set_time_scale", 0.5):with({ needs = { S.body, S.process, S.emitter } })
each("moon.scene.", "current stack changing time_scale")
call("scene:on", S.scene, S.event, nothing, { owner = "game", throttle = 1 })
call("scene:on", S.scene, S.event, nothing, { debounce = 1 })

call("moon.mod", { start = nothing, enter = nothing, after_restore = nothing, stop = nothing })
call("moon.mod.list"):with({ mod = true })
call("moon.mod.enable", "extra"):with({ mod = true })
call("moon.mod.disable", "extra"):with({ mod = true })
call("moon.mod.set", "extra", "speed", 2):with({ mod = true })
