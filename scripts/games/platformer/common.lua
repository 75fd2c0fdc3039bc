-- What the parts of the game know of one another.

return {
  Level = moon.component("Level"),
  Hero = moon.component("Hero", { wish = 0, rising = false, airborne = false, stunned = 0, safe = 0 }),
  Slime = moon.component("Slime", { name = "", health = 2, home = 0, range = 0, heading = -1 }),

  run = moon.store("run", { level = 1, coins = 0, hearts = 3 }),

  coin_taken = moon.event("coin_taken"),
  ---A level has been entered, or has come back from a checkpoint.
  level_shown = moon.event("level_shown"),

  jump = moon.action("jump", { "space", "up", "w", "pad_a" }),
  drop = moon.action("drop", { "down", "s", "pad_down", "left_stick_down" }),
  move = moon.axis("move", {
    negative = { "left", "a", "pad_left" },
    positive = { "right", "d", "pad_right" },
    stick = "left_x",
  }),

  ---@param at { x: number, y: number }
  ---@param count integer
  ---@param color string
  sparkle = function(at, count, color)
    local look =
      { color = color, size = { 1, 3 }, shape = "rect", speed = { 20, 70 }, lifetime = { 0.2, 0.5 }, drag = 3 }
    moon.particles.burst(at.x, at.y, count, look)
  end,
}
