-- The picker that `moonlet` opens. The engine supplies `catalogue`, and takes the choice from the saved value "chosen".

local catalogue = require("catalogue")

local ui = moon.ui

local STAGE_WIDTH, STAGE_HEIGHT = 616, 428
local NIGHT, GOLD, PANEL, RED = "#0d0f1f", "#ffd866", "#181c36", "#ff8a8a"

moon.game {
  title = "Moonlet",
  width = 1024,
  height = 640,
  background = NIGHT,
  theme = { text = "#f2f4ff", muted = "#9aa3c7", accent = GOLD, on_accent = "#1a1400", focus = GOLD, radius = 10 },
}

local choice = moon.store("choice", { index = catalogue.selected })

local function play()
  moon.save.set("chosen", choice:get().index)
  moon.quit()
end

---A game's picture, as large as fits in a box.
---@param game table
---@param width number
---@param height number
---@return moon.Widget
local function thumbnail(game, width, height)
  local scale = game.thumbnail and math.min(width / game.width, height / game.height)
  return ui.Panel {
    width = width,
    height = height,
    align = "center",
    justify = "center",
    background = "#05060f",
    pass_through = true,
    scale and ui.Image { image = game.thumbnail, width = game.width * scale, height = game.height * scale } or false,
  }
end

---@param props { index: integer, game: table }
---@return moon.Widget
local function Row(props)
  local game, index = props.game, props.index
  local selected = ui.use_store(choice, function(state)
    return state.index == index
  end)
  -- The click that picks a game does not also start it.
  local picking = ui.use_ref(false)
  return ui.Button {
    id = "game" .. index,
    autofocus = index == catalogue.selected,
    height = 68,
    direction = "row",
    justify = "start",
    gap = 14,
    padding = 10,
    background = selected and "#242a52" or PANEL,
    on_focus = function()
      picking.current = moon.input.down("mouse_left")
      choice:set { index = index }
    end,
    on_click = function()
      if not picking.current then
        play()
      end
      picking.current = false
    end,
    thumbnail(game, 64, 48),
    ui.Panel {
      width = 186,
      gap = 2,
      ui.Text { text = game.title or game.id, size = 17, weight = "bold", truncate = true },
      ui.Text { text = game.id, size = 12, family = "mono", muted = true, truncate = true },
    },
  }
end

---@return moon.Widget
local function Shelf()
  local rows = {}
  for index, game in ipairs(catalogue.games) do
    rows[index] = ui.component(Row, { key = index, index = index, game = game })
  end
  return ui.Panel {
    width = 308,
    gap = 14,
    ui.Text { text = "Moonlet", size = 34, weight = "bold", margin = { left = 68, bottom = 10 } },
    ui.ScrollBox { height = 456, gap = 8, padding = 4, rows },
    ui.Text { text = "↑ ↓  choose      Enter  play", size = 14, muted = true, margin = { left = 4 } },
  }
end

---@return moon.Widget
local function Stage()
  local index = choice:get().index --[[@as integer]]
  local game = assert(catalogue.games[index])
  local about = game.problem or game.description or ""
  return ui.Panel {
    gap = 16,
    ui.Panel { padding = 6, background = PANEL, thumbnail(game, STAGE_WIDTH, STAGE_HEIGHT) },
    ui.Panel {
      direction = "row",
      justify = "space_between",
      ui.Panel {
        width = 476,
        gap = 6,
        ui.Text { text = game.title or game.id, size = 28, weight = "bold", truncate = true },
        ui.Text { text = about, size = 15, max_lines = 3, muted = true, color = game.problem and RED },
      },
      ui.Panel {
        width = 128,
        gap = 10,
        ui.Button { text = "Play", variant = "primary", height = 46, radius = 23, size = 19, on_click = play },
        game.width
          and ui.Text { text = game.width .. " × " .. game.height, size = 12, muted = true, align = "center" },
      },
    },
  }
end

ui.mount(Shelf, { offset = { 28, 44 }, menu = true })
ui.mount(Stage, { offset = { 364, 40 }, keyboard = false })

moon.system("crescent", {
  phase = "draw",
  run = function()
    moon.draw.circle(56, 66, 22, GOLD)
    moon.draw.circle(66, 59, 19, NIGHT)
  end,
})
