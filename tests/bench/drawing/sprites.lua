local Velocity = moon.component("Velocity", { x = 0, y = 0 })

moon.game {
  -- A software rasteriser takes a tenth of a second here. At this rate a frame has one tick, as it has on a GPU at 60.
  tick_rate = 19,
  start = function()
    for index = 1, 100000 do
      moon.spawn(
        moon.Transform { x = index * 37 % 800, y = index * 91 % 600 },
        Velocity { x = index * 13 % 200 - 100, y = index * 29 % 200 - 100 },
        moon.Sprite { image = "dot.png" }
      )
    end
  end,
}

moon.system("move", {
  query = { moon.Transform, Velocity },
  each = function(_, at, velocity, dt)
    at.x, at.y = at.x + velocity.x * dt, at.y + velocity.y * dt
    if at.x < 0 or at.x > 800 then
      velocity.x = -velocity.x
    end
    if at.y < 0 or at.y > 600 then
      velocity.y = -velocity.y
    end
  end,
})
