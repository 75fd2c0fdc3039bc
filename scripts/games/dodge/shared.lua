-- What the game's files, and mods, have in common. A mod finds each by name, such as `moon.events.ship_damaged`.

return {
  -- Components
  Velocity = moon.component("Velocity", { x = 0, y = 0, spin = 0 }),
  Ship = moon.component("Ship", { speed = 1, size = 1 }), -- multipliers, for power-ups to change
  Rock = moon.component("Rock", { radius = 0, grazed = false }),
  -- The "collide" system puts this on a ship, and "damage" charges a life for it. A shield removes it in between.
  Hit = moon.component("Hit"),
  -- Rocks pass through a ship that has this.
  Invulnerable = moon.component("Invulnerable", { seconds = 0 }),

  -- Signals
  lives = moon.signal("lives", 0),
  score = moon.signal("score", 0),
  best = moon.signal("best", 0, { persist = true }),

  -- Events, with their arguments. An entity is still alive when it is passed to a listener.
  round_started = moon.event("round_started"), -- ship
  rock_spawned = moon.event("rock_spawned"), -- rock
  rock_dodged = moon.event("rock_dodged"), -- rock
  rock_grazed = moon.event("rock_grazed"), -- rock, points
  rock_smashed = moon.event("rock_smashed"), -- rock, ship
  ship_damaged = moon.event("ship_damaged"), -- ship
  game_over = moon.event("game_over"), -- ship
}
