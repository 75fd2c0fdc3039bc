-- Every number that shapes the game, in game units, seconds and radians. Change one while you play, and save.

---@alias breakout.Power "wide"|"split"|"life"

---@class breakout.BrickKind
---@field hits? integer How many break it. Without this it is unbreakable.
---@field score integer
---@field color string

return {
  width = 800,
  height = 600,
  lives = 3,
  court = { left = 16, right = 784, top = 56 },
  grid = { top = 92, width = 64, height = 26 },

  paddle = { y = 556, width = 104, height = 14, speed = 620, color = "#7fe6ff" },
  ball = {
    radius = 7,
    speed = 360,
    speed_up = 0.07, -- with each level
    rally_speed_up = 0.015, -- with each return, until a life is lost
    top_speed = 680,
    widest_angle = 1.05, -- from straight up, off the paddle's very end
  },
  best_combo = 8, -- each brick broken between two returns is worth one more multiple of its score, up to this

  ---By their letter in levels.lua.
  ---@type table<string, breakout.BrickKind>
  bricks = {
    r = { hits = 1, score = 50, color = "#ff5d7d" },
    o = { hits = 1, score = 40, color = "#ff9a4d" },
    y = { hits = 1, score = 30, color = "#ffd866" },
    g = { hits = 1, score = 20, color = "#6fe39a" },
    b = { hits = 1, score = 10, color = "#58b4ff" },
    H = { hits = 3, score = 100, color = "#b08cff" },
    X = { score = 0, color = "#5a5f7d" },
  },
  ---For a letter that is not above.
  ---@type breakout.BrickKind
  plain_brick = { hits = 1, score = 10, color = "#d8dcf0" },

  drops = {
    chance = 0.14,
    speed = 150,
    powers = { "wide", "wide", "wide", "split", "split", "split", "life" }, -- one of these, at random
    wide_seconds = 12,
    wide_scale = 1.6,
    most_balls = 12,
  },

  -- How long each pause in the action lasts. Only the demo serves by itself.
  seconds = { serving = 0.6, missed = 0.9, ["level-clear"] = 2, ["game-over"] = 1 },
}
