-- The HUD, nameplates, and the cards before and after the journey.

local cast = require("cast")
local creatures = require("creatures")

local ui = moon.ui

local INK, CREAM, GOLD = "#2a1b35", "#fff4dc", "#ffdb4a"
local EARSHOT = 36 -- an owl speaks to a hero this near

local overlays = {}

---@param text string
---@param size number
---@param color? moon.Color
---@return any
local function label(text, size, color)
  return ui.Text {
    text = text,
    size = size,
    color = color or CREAM,
    weight = "bold",
    align = "center",
    outline = math.max(1.5, size / 12),
    outline_color = INK,
  }
end

local function Hud()
  local score, hearts = cast.score:get(), {}
  for index = 1, cast.MAX_HEARTS do
    local color = index <= score.hearts and "#ffffff" or "#30304090"
    hearts[index] = ui.Image { image = "art/heart.png", width = 22, height = 20, color = color }
  end
  return ui.Panel {
    direction = "row",
    align = "center",
    gap = 4,
    padding = 12,
    hearts,
    ui.Image { image = "art/coin.png", width = 24, height = 24, margin = { left = 14 } },
    label(score.coins .. " / " .. score.total, 18, GOLD),
  }
end

function overlays.hud()
  ui.mount(Hud)
end

---Shows a line at the top of the screen for a moment.
---@param text string
function overlays.announce(text)
  moon.after(2, ui.mount(label(text, 24), { anchor = "top", offset = { 0, 48 } }))
end

---@param props { id: moon.Id }
local function Nameplate(props)
  local id = props.id
  local health = ui.use_selector(function()
    return moon.has(id, creatures.Foe) and moon.get(id, creatures.Foe).health
  end)
  local near = ui.use_selector(function()
    local hero = moon.find("hero")
    if not hero or not moon.alive(id) then
      return false
    end
    local here, there = moon.get(id, moon.Transform), moon.get(hero, moon.Transform)
    return math.abs(here.x - there.x) < EARSHOT and math.abs(here.y - there.y) < 2 * EARSHOT
  end)
  if not moon.alive(id) then
    return nil
  end
  local named, foe = moon.get(id, creatures.Named), moon.get(id, creatures.Foe)
  return ui.Panel {
    align = "center",
    gap = 2,
    near and named.says ~= "" and ui.Panel {
      background = CREAM,
      radius = 6,
      padding = { 5, 8 },
      ui.Text { text = named.says, size = 12, color = INK },
    },
    label(named.name, 11),
    foe and foe.max_health > 1 and ui.ProgressBar {
      value = health,
      max = foe.max_health,
      width = 36,
      height = 5,
      color = "#ff5470",
    },
  }
end

local Plated = moon.component("Plated")

---@param plate moon.Id
local function mount_plate(plate)
  local nameplate = ui.component(Nameplate, { id = moon.get(plate, moon.ScreenFollow).target })
  ui.mount(nameplate, { follow = plate, owner = plate, anchor = "bottom" })
end

moon.system("give_nameplates", {
  query = { creatures.Named },
  without = { Plated },
  each = function(id, named)
    moon.add(id, Plated)
    mount_plate(
      moon.spawn(moon.Transform, moon.ScreenFollow { target = id, offset_y = -named.height * moon.camera.zoom })
    )
  end,
})

---A save slot holds the plates' entities, but not their UI.
function overlays.restore_nameplates()
  for plate in moon.query(moon.ScreenFollow) do
    mount_plate(plate)
  end
end

---@param choices { text: string, choose: fun() }[] The first has the focus.
function overlays.title(choices)
  local buttons = {}
  for index, choice in ipairs(choices) do
    local variant = index == 1 and "primary" or nil
    buttons[index] = ui.Button { text = choice.text, on_click = choice.choose, variant = variant, width = 130 }
  end
  local heading = ui.Panel {
    align = "center",
    gap = 6,
    label("FOXFIRE", 64, "#ffa040"),
    ui.Panel { direction = "row", gap = 8, buttons },
  }
  ui.mount(heading, { anchor = "top", offset = { 0, 32 }, menu = true })
  local help = label("Arrows or stick: run      Space or A: jump      Esc or Start: pause", 13)
  ui.mount(help, { anchor = "bottom", offset = { 0, -8 } })
end

---@param on_done fun()
function overlays.ending(on_done)
  local score = cast.score:get()
  local card = ui.Panel {
    variant = "card",
    gap = 10,
    padding = 24,
    label("Home at last!", 36, "#ffa040"),
    label(("Coins: %d of %d"):format(score.coins, score.total), 18, GOLD),
    label("Falls: " .. score.falls, 18),
    ui.Button { text = "Back to the title", variant = "primary", on_click = on_done },
  }
  ui.mount(card, { anchor = "center", menu = true })
end

return overlays
