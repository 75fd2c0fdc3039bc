-- The levels, and the checkpoint. That is a save slot, so it holds every coin and slime as they were.

local common = require("common")

local progress = {}

local LEVELS, HEARTS, SLOT = 2, 3, "checkpoint"
local ZOOM = 3
local run = common.run

common.coin_taken:on(function()
  run:set { coins = run:get().coins + 1 }
end)

---@param level integer
---@return string
function progress.map_path(level)
  return ("levels/%d.tmx"):format(level)
end

function progress.save()
  run:set { hearts = HEARTS }
  moon.save.write_slot(SLOT, run:get())
end

---Goes on from the checkpoint, or begins a new run.
function progress.continue()
  if not moon.save.load_slot(SLOT) then
    moon.scene[moon.scene.current() and "replace" or "push"]("level", { level = 1, coins = 0 })
  end
end

function progress.finish_level()
  local level, coins = assert(run:get().level), run:get().coins
  if level < LEVELS then
    moon.scene.replace("level", { level = level + 1, coins = coins }, { fade = 0.8 })
  else
    moon.scene.replace("ending", nil, { fade = 0.8 })
  end
end

moon.scene("level", {
  enter = function(data)
    run:set(data)
    local path = progress.map_path(data.level)
    moon.add(moon.map.spawn(path), common.Level)
    moon.camera.zoom, moon.camera.bounds = ZOOM, moon.assets.map(path).bounds
    moon.camera.follow(assert(moon.find("hero")), { smoothing = 0.12, dead_zone = { 16, 32 }, offset = { 20, -12 } })
    moon.camera.snap()
    progress.save()
    common.level_shown:emit()
  end,
  after_restore = function(data)
    run:set(data)
    common.level_shown:emit()
  end,
})

moon.scene("ending", {
  enter = function()
    local ui = moon.ui
    moon.save.delete_slot(SLOT)
    moon.spawn(
      moon.Transform { x = 480, y = -10 },
      moon.Particles { rate = 40, width = 960, direction = math.pi / 2, spread = 0.6, lifetime = 6, color = "#ffd866" }
    )
    ui.mount(function()
      return ui.Panel {
        variant = "card",
        padding = 32,
        gap = 16,
        align = "center",
        ui.Image { image = "art/rocket.png", width = 72 },
        ui.Text { text = "Home at last", size = 36, weight = "bold" },
        ui.Text { text = ("You bring back %d coins."):format(run:get().coins), muted = true },
        ui.Button { text = "Play again", variant = "primary", on_click = progress.continue },
      }
    end, { anchor = "center", menu = true })
  end,
})

return progress
