-- Every number that shapes the game, in game units, seconds and radians. Change one while you play, and save.

---@alias asteroids.Size "large"|"medium"|"small"

---@class asteroids.RockKind
---@field radius number
---@field speed number
---@field score integer
---@field color string
---@field splits_into? asteroids.Size

return {
  width = 800,
  height = 600,
  lives = 3,
  extra_life_score = 10000,

  ship = { radius = 11, turn_speed = 4.4, thrust = 420, drag = 0.7, shield_seconds = 2.5, color = "#7fe6ff" },
  bullet = { speed = 560, seconds = 0.85, reload_seconds = 0.2, color = "#fff1a8" },

  ---@type table<asteroids.Size, asteroids.RockKind>
  rocks = {
    large = { radius = 48, speed = 45, score = 20, color = "#a99bff", splits_into = "medium" },
    medium = { radius = 27, speed = 80, score = 50, color = "#ff8fc7", splits_into = "small" },
    small = { radius = 14, speed = 120, score = 100, color = "#ffc46b" },
  },
  pieces = 2, -- that a rock splits into

  -- Each wave has one more rock than the last, and is faster by `speed_up`.
  waves = { first_rocks = 4, most_rocks = 11, speed_up = 0.06 },

  -- How long each pause in the action lasts.
  seconds = { ["wave-clear"] = 2, dying = 1.4, respawning = 0.7, ["game-over"] = 1 },
}
