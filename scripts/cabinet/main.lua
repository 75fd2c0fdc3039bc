-- The picker that `moonlet` opens. The engine supplies `catalogue`, and takes the choice from the saved value "chosen".

local catalogue = require("catalogue")

local WIDTH, HEIGHT = 1024, 640
local ROW_X, ROW_Y, ROW_WIDTH, ROW_HEIGHT, ROWS = 32, 120, 300, 76, 6
local STAGE_X, STAGE_Y, STAGE_WIDTH, STAGE_HEIGHT = 364, 40, 628, 440
local INK, DIM, GOLD, PANEL, RED = "#f2f4ff", "#9aa3c7", "#ffd866", "#181c36", "#ff8a8a"

moon.game { title = "Moonlet", width = WIDTH, height = HEIGHT, background = "#0d0f1f" }

local selected = catalogue.selected
local scroll = 0.0

---@return number rows How far the list must be scrolled to keep the selection in view.
local function scroll_goal()
  return math.max(0, math.min(selected - ROWS / 2, #catalogue.games - ROWS))
end

---@param x number
---@param y number
---@return integer? index
local function row_at(x, y)
  local index = math.floor((y - ROW_Y) / ROW_HEIGHT + scroll) + 1
  local inside = x >= ROW_X and x < ROW_X + ROW_WIDTH and y >= ROW_Y and y < ROW_Y + ROWS * ROW_HEIGHT
  return inside and catalogue.games[index] and index or nil
end

moon.system("choose", {
  run = function(dt)
    local x, y = moon.input.mouse()
    local clicked = moon.input.pressed("mouse_left")
    local row = clicked and row_at(x, y)
    if moon.input.pressed("enter") or moon.input.pressed("space") or row == selected or clicked and x > STAGE_X then
      moon.save.set("chosen", selected)
      moon.quit()
    end
    local _, wheel = moon.input.wheel()
    local step = ((moon.input.pressed("down") or wheel < 0) and 1 or 0)
      - ((moon.input.pressed("up") or wheel > 0) and 1 or 0)
    selected = row or math.max(1, math.min(selected + step, #catalogue.games))
    scroll = scroll + (scroll_goal() - scroll) * math.min(1, 14 * dt)
  end,
})

---Draws a game's picture, as large as fits in a box.
---@param game table
---@param x number
---@param y number
---@param width number
---@param height number
local function thumbnail(game, x, y, width, height)
  moon.draw.rect(x, y, width, height, "#05060f")
  if game.thumbnail then
    local scale = math.min(width / game.width, height / game.height)
    local size = { width = game.width * scale, height = game.height * scale, anchor_x = 0.5, anchor_y = 0.5 }
    moon.draw.image(game.thumbnail, x + width / 2, y + height / 2, size)
  end
end

moon.system("list", {
  phase = "draw",
  run = function()
    moon.draw.circle(56, 66, 22, GOLD)
    moon.draw.circle(66, 59, 19, "#0d0f1f")
    moon.draw.text("Moonlet", 96, 44, { size = 34, weight = "bold", color = INK })
    moon.draw.text("↑ ↓  choose      Enter  play", ROW_X, HEIGHT - 44, { size = 14, color = DIM })
    moon.draw.clip(0, ROW_Y, STAGE_X, ROWS * ROW_HEIGHT)
    for index = math.floor(scroll) + 1, math.min(math.ceil(scroll) + ROWS, #catalogue.games) do
      local game, y = catalogue.games[index], ROW_Y + (index - 1 - scroll) * ROW_HEIGHT
      local look = { radius = 10, stroke = 2, fill = index == selected and "#242a52" or PANEL }
      moon.draw.rect(ROW_X, y, ROW_WIDTH, ROW_HEIGHT - 8, index == selected and GOLD or PANEL, look)
      thumbnail(game, ROW_X + 10, y + 10, 64, 48)
      moon.draw.text(
        game.title or game.id,
        ROW_X + 88,
        y + 13,
        { size = 17, weight = "bold", color = INK, max_width = 200 }
      )
      moon.draw.text(game.id, ROW_X + 88, y + 38, { size = 12, family = "mono", color = DIM, max_width = 200 })
    end
  end,
})

moon.system("stage", {
  phase = "draw",
  run = function()
    local game, below = catalogue.games[selected], STAGE_Y + STAGE_HEIGHT + 22
    moon.draw.rect(STAGE_X - 6, STAGE_Y - 6, STAGE_WIDTH + 12, STAGE_HEIGHT + 12, PANEL, { radius = 12 })
    thumbnail(game, STAGE_X, STAGE_Y, STAGE_WIDTH, STAGE_HEIGHT)
    moon.draw.text(game.title or game.id, STAGE_X, below, { size = 28, weight = "bold", color = INK, max_width = 470 })
    local about = { size = 15, color = game.problem and RED or DIM, wrap = 470, max_lines = 3 }
    moon.draw.text(game.problem or game.description or "", STAGE_X, below + 42, about)
    local middle = STAGE_X + STAGE_WIDTH - 64
    moon.draw.rect(middle - 64, below, 128, 46, GOLD, { radius = 23 })
    moon.draw.text("Play", middle, below + 11, { size = 19, weight = "bold", color = "#1a1400", align = "center" })
    if game.width then
      moon.draw.text(
        ("%d × %d"):format(game.width, game.height),
        middle,
        below + 58,
        { size = 12, color = DIM, align = "center" }
      )
    end
  end,
})
