local tuning = require("data.tuning")

local view = moon.view

local MOST_LIVES_SHOWN = 7

---@class breakout.ScoreboardBindings
---@field get_score fun(): integer
---@field get_best fun(): integer
---@field get_lives fun(): integer
---@field get_level fun(): integer
---@field get_combo fun(): integer

---@param bindings breakout.ScoreboardBindings
---@return moon.View
return function(bindings)
  local left, right = tuning.court.left, tuning.court.right
  local score = view.Text { name = "score", x = left, anchor_y = 0.5, size = 26, weight = "bold" }
  local status = view.Text { x = tuning.width / 2, anchor_y = 0.5, align = "center", size = 13, color = "#b0a4e0" }
  local lives = view.Text { name = "lives", x = right, anchor_y = 0.5, align = "right", size = 22, color = "#ff5d7d" }
  local combo = view.Text { name = "combo", anchor_y = 0.5, size = 18, weight = "bold", color = "#ffd866" }
  local poll = view.watch { combo = bindings.get_combo }
  return view.Container {
    y = tuning.court.top / 2 - 2,
    refresh = function()
      score.text, lives.text = bindings.get_score(), ("♥"):rep(math.min(bindings.get_lives(), MOST_LIVES_SHOWN))
      status.text = ("LEVEL %d    ·    BEST %d"):format(bindings.get_level(), bindings.get_best())
      combo.text, combo.visible = "×" .. bindings.get_combo(), bindings.get_combo() > 1
      combo.x = left + 12 + moon.draw.measure(score.text, { size = score.size, weight = score.weight })
    end,
    update = function()
      local seen = poll().combo
      if seen.changed and not seen.first then
        combo.scale = 1.8
        moon.tween(combo, { scale = 1 }, 0.3, { ease = "out_back" })
      end
    end,
    score,
    combo,
    status,
    lives,
  }
end
