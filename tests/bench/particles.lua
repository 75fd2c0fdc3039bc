local measure = require("measure")

-- A tick alone. particles.rs measures whole frames, which need a window.
it("simulating particles", function()
  measure.start([[function populate()
    moon.spawn(moon.Transform, moon.Particles { rate = 50000, lifetime = 2, gravity_y = 40, drag = 0.5 })
  end]])
  _G.populate()
  moon.test.seconds(2.5)
  measure.report("step", moon.particles.count(), moon.test.frames, 2)
end)
