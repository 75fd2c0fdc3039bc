local support = require("support")

local mods = {}

-- Makes a mod that exists only for this test. `manifest` is what its mod.toml has beyond the id and version.
function mods.add(id, main, manifest, files)
  local version = (manifest or ""):find("^version") and "" or 'version = "1.0.0"\n'
  moon.test.edit(("mods/%s/mod.toml"):format(id), ('id = "%s"\n%s%s'):format(id, version, manifest or ""))
  if main then
    moon.test.edit(("mods/%s/main.lua"):format(id), main)
  end
  for path, text in pairs(files or {}) do
    moon.test.edit(("mods/%s/%s"):format(id, path), text)
  end
end

-- It counts ticks, and moves one entity by `config.speed` in each.
mods.GAME = [[
local config = require("config")
local Mover = moon.component("Mover", { x = 0 })
local ticks = moon.signal("ticks", 0)
moon.signal("level", 1)
moon.event("ping")
moon.game { limits = { seconds = 0.3, memory_mb = 64 }, start = function() moon.spawn("hero", Mover) end }
moon.ui.pause_menu()
moon.system("count", { run = function(dt) ticks:set(ticks:get() + math.floor(dt * 60 + 0.5)) end })
moon.system("move", { query = { Mover }, each = function(_, mover, dt) mover.x = mover.x + config.step(dt) end })
]]

mods.CONFIG = [[
local config = { speed = 1, hooks = {} }
function config.step() return config.speed end
return config
]]

function mods.start(more, options)
  support.start(mods.GAME .. (more or ""), { ["config.lua"] = mods.CONFIG }, options)
end

-- How far the hero moves in one tick.
function mods.pace()
  local mover = moon.get(moon.find("hero"), moon.components.Mover)
  local before = mover.x
  moon.test.frames(1)
  return mover.x - before
end

function mods.ticks_in(frames)
  local before = moon.signals.ticks:get()
  moon.test.frames(frames)
  return moon.signals.ticks:get() - before
end

function mods.running()
  local ids = {}
  for id in pairs(moon.mods) do
    ids[#ids + 1] = id
  end
  return table.concat(ids, " ")
end

function mods.switch(id, on)
  moon.mod[on and "enable" or "disable"](id)
  moon.test.frames(1)
end

function mods.entry(id)
  for _, entry in ipairs(moon.mod.list()) do
    if entry.id == id then
      return entry
    end
  end
end

return mods
