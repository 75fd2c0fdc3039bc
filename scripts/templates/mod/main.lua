-- Start a game with `moonlet run GAME --mods THIS_FOLDER`, and leave it running while you edit this file.
--
-- This runs after the game's own scripts, so all that they declared is here to use or change. In dodge, try:
--
--   moon.systems.spawn_rocks:wrap(function(original, dt) original(dt * 3) end)
--   moon.events.rock_grazed:on(function() moon.signals.lives:set(3) end)
--   moon.systems.damage:disable()
--
-- `require` finds this mod's files and then the game's. A picture or sound at the same path as the game's replaces it.

local rounds = moon.signal("rounds", 0, { persist = true }) -- Saved apart from the game's own data.

local mod = moon.mod {
  start = function() -- This runs after the game's `start`. Spawn things here.
    rounds:set(rounds:get() + 1)
  end,
}

moon.system("greet", {
  phase = "draw",
  run = function()
    local width = moon.size()
    local text = ("%s Round %d."):format(mod.settings.greeting, rounds:get())
    moon.draw.text(text, width / 2, 60, { align = "center", color = "#ffd866" })
  end,
})

-- Other mods get this from `require("my_mod")`.
return { rounds = rounds }
