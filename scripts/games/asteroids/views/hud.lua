local data = require("data")

local view = moon.view

local WHITE, MUTED = "#f4f8ff", "#9aa6d6"
local LIFE = { 0, -11, 8, 9, 0, 5, -8, 9 }
local MOST_LIVES_SHOWN = 8

---@class asteroids.HudBindings
---@field get_score fun(): integer
---@field get_best fun(): integer
---@field get_lives fun(): integer
---@field get_wave fun(): integer

---@param bindings asteroids.HudBindings
---@return moon.View
return function(bindings)
  local score = view.Text { name = "score", x = 24, y = 14, size = 30, weight = "bold", color = WHITE }
  local best = view.Text { name = "best", x = 24, y = 52, size = 13, color = MUTED }
  local wave = view.Text { name = "wave", x = data.width - 24, y = 52, size = 13, align = "right", color = MUTED }
  local lives = view.Container { name = "lives", x = data.width - 8, y = 32 }
  local poll = view.watch { score = bindings.get_score, lives = bindings.get_lives }
  return view.Container {
    refresh = function()
      score.text = bindings.get_score()
      best.text, wave.text = "BEST " .. bindings.get_best(), "WAVE " .. bindings.get_wave()
    end,
    update = function()
      local seen = poll()
      if seen.score.changed and not seen.score.first then
        score.scale = 1.25
        moon.tween(score, { scale = 1 }, 0.25, { ease = "out_quad" })
      end
      if seen.lives.changed then
        lives:clear()
        for life = 1, math.min(seen.lives.value, MOST_LIVES_SHOWN) do
          lives:add(view.Shape { x = -24 * life, points = LIFE, stroke = 1.5, color = data.ship.color })
        end
      end
    end,
    score,
    best,
    wave,
    lives,
  }
end
