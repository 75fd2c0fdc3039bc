-- The score, the lives and the game-over card.

local shared = require("shared")

local lives, score, best = shared.lives, shared.score, shared.best

local HINT_SECONDS = 5
local WHITE, MUTED, GOLD = "#f4f8ff", "#9aa6d6", "#ffd866"

-- Tweens move these, and drawing only reads them.
---@type { hint: number, card: number }
local shown = { hint = 0, card = 0 }
local score_to_beat = 0

shared.round_started:on(function()
  score_to_beat = best:get()
  shown.hint, shown.card = 1, 0
  moon.tween(shown, { hint = 0 }, HINT_SECONDS, { ease = "in_expo" })
end)

shared.game_over:on(function()
  moon.tween(shown, { card = 1 }, 0.5, { delay = 0.4, ease = "out_back" })
end)

---@param text string
---@param y number
---@param size number
---@param color moon.Color
---@param alpha? number
local function centered(text, y, size, color, alpha)
  local width = moon.size()
  moon.draw.text(text, width / 2, y, { size = size, color = color, alpha = alpha, align = "center", weight = "bold" })
end

moon.system("draw_hud", {
  phase = "draw",
  run = function()
    local width, height = moon.size()
    moon.draw.text(score:get(), 24, 18, { size = 32, weight = "bold", color = WHITE })
    moon.draw.text("BEST " .. best:get(), 24, 58, { size = 14, color = score:get() > score_to_beat and GOLD or MUTED })
    for life = 1, lives:get() do
      moon.draw.image("art/ship.png", width - 18 - life * 32, 24, { width = 26 })
    end
    if shown.hint > 0 then
      centered("Arrow keys steer. Brush past rocks for a bonus. Escape pauses.", height - 34, 14, MUTED, shown.hint)
    end
  end,
})

moon.system("draw_game_over", {
  phase = "draw",
  run = function()
    if shown.card <= 0 then
      return
    end
    local width, height = moon.size()
    local top = (height / 2 + 100) * shown.card - 200
    local record = score:get() > score_to_beat
    moon.draw.rect(width / 2 - 230, top, 460, 200, "#ff5d7d", { radius = 16, stroke = 2, fill = "#080a1cf0" })
    centered("GAME OVER", top + 28, 52, WHITE)
    centered((record and "New best: " or "Score: ") .. score:get(), top + 100, 24, record and GOLD or WHITE)
    centered("Press Space to fly again", top + 150, 16, MUTED)
  end,
})
