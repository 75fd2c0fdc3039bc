-- The HUD, and the slimes' nameplates.

local common = require("common")
local progress = require("progress")

local ui = moon.ui

---@return moon.Widget
local function Hud()
  local run = ui.use_store(common.run)
  local title = moon.assets.map(progress.map_path(run.level)).properties.title
  return ui.Panel {
    direction = "row",
    align = "center",
    gap = 20,
    padding = { 6, 16 },
    background = "#0a0820b0",
    pass_through = true,
    ui.Text { id = "hearts", text = ("♥"):rep(run.hearts), width = 68, size = 24, wrap = false, color = "#ff6f91" },
    ui.Text { id = "coins", text = "● " .. run.coins, size = 20, weight = "bold", color = "#ffd866" },
    ui.Text { text = title, muted = true },
  }
end

---@param id number
local function add_nameplate(id)
  local plate = moon.spawn(moon.Transform, moon.ScreenFollow { target = id, offset_y = -14 })
  local slime = moon.get(id, common.Slime)
  local name, full = slime.name, 2
  ui.mount(function()
    local health = ui.use_selector(function()
      return moon.alive(id) and slime.health or 0
    end)
    return ui.Panel {
      align = "center",
      gap = 2,
      ui.Text { text = name, size = 13, weight = "bold", outline = 2, outline_color = "#1a1433" },
      ui.ProgressBar { value = health, max = full, width = 36, height = 5, color = "#7be07a" },
    }
  end, { follow = plate, anchor = "bottom", owner = plate })
end

common.level_shown:on(function()
  -- A checkpoint brings the plates' entities back, but not their widgets.
  for plate in moon.query(moon.ScreenFollow) do
    moon.destroy(plate)
  end
  for id in moon.query(common.Slime) do
    add_nameplate(id)
  end
  ui.mount(Hud, { offset = { 16, 16 }, owner = "scene" })
  local hint = "← → run    Space jump    ↓ drop    Esc pause"
  ui.mount(
    ui.Text { text = hint, size = 14, muted = true },
    { anchor = "top_right", offset = { -20, 26 }, owner = "scene" }
  )
end)
