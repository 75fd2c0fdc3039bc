local physics = require("physics_support")
local put, floor, near, frames = physics.put, physics.floor, physics.near, moon.test.frames

for _, shape in ipairs({ "box", "capsule" }) do
  describe("a " .. shape .. " character", function()
    local id, at, hero

    -- Returns how many ticks it spent off the ground.
    local function walk(speed, ticks)
      local airborne = 0
      for _ = 1, ticks do
        hero.velocity_x = speed
        frames(1)
        airborne = airborne + (hero.grounded and 0 or 1)
      end
      hero.velocity_x = 0
      return airborne
    end

    before_each(function()
      physics.start()
      id, at = put(0, 90, { shape = shape, width = 12, height = 20 })
      moon.add(id, moon.Character)
      hero = moon.get(id, moon.Character)
    end)

    it("crosses the seams between tiles at full speed, and stops at a wall", function()
      for index = 0, 30 do
        put(index * 16, 108, { width = 16, height = 16 })
      end
      put(410, 0, { width = 20, height = 400 })
      assert.equal(0, walk(120, 120))
      near(240, at.x, 0.01)
      near(90, at.y)
      walk(120, 120)
      near(394, at.x)
      assert.equal(1, hero.wall)
    end)

    it("keeps to the ground over a hill, and stands still on it", function()
      put(0, 0, { shape = "chain", points = { -50, 100, 50, 100, 150, 0, 200, 0, 300, 100, 900, 100 } })
      assert.equal(0, walk(200, 30))
      local x, y = at.x, at.y
      frames(60)
      near(x, at.x, 0.001)
      near(y, at.y, 0.01)
      assert.equal(0, walk(200, 120))
      near(500, at.x, 1)
      assert.equal(0, walk(-200, 150))
    end)

    it("cannot climb what is too steep", function()
      put(0, 0, { shape = "chain", points = { -50, 100, 50, 100, 100, 0 } })
      walk(200, 120)
      assert.is_true(at.y > 85)
    end)

    it("takes low steps, slowly too, and not high ones", function()
      floor()
      put(100, 100, { width = 100, height = 7 })
      put(300, 100, { width = 100, height = 11 })
      assert.equal(0, walk(20, 300))
      near(86.5, at.y)
      assert.equal(0, walk(200, 120))
      near(244, at.x, 0.5)
      near(90, at.y)
    end)

    it("jumps as high as it should, and bumps its head", function()
      floor()
      frames(2)
      hero.velocity_y = -400
      frames(24)
      near(10, at.y, 0.2)
      frames(30)
      put(0, 50, { width = 100, height = 20 })
      hero.velocity_y = -400
      frames(4)
      assert.is_true(hero.ceiling)
      assert.equal(0, hero.velocity_y)
    end)

    it("jumps up through a one-way platform, and drops through it", function()
      floor()
      local ledge = put(0, 55, { width = 100, height = 10, one_way = true })
      hero.velocity_y = -400
      frames(60)
      near(40, at.y)
      assert.equal(ledge, hero.ground)
      hero.drop = true
      frames(60)
      near(90, at.y)
    end)

    it("rides platforms", function()
      for _, one_way in ipairs({ false, true }) do
        at.x, at.y = 0, 90
        local lift, deck, body = put(0, 105, { width = 60, height = 10, one_way = one_way }, { kind = "kinematic" })
        frames(2)
        for _, speed in ipairs({ -300, 400 }) do
          body.velocity_x, body.velocity_y = 100, speed
          assert.equal(0, walk(0, 30))
          near(deck.x, at.x)
          near(deck.y - 15, at.y)
        end
        moon.destroy(lift)
      end
    end)

    it("is caught by a one-way platform that rises to meet it", function()
      local _, deck = put(0, 200, { width = 60, height = 4, one_way = true }, { kind = "kinematic", velocity_y = -300 })
      frames(60)
      near(deck.y - 12, at.y)
    end)

    it("is not driven through the ground by what falls or presses on it", function()
      put(0, 0, { shape = "chain", points = { -500, 100, 500, 100 } })
      put(0, -100, { width = 40, height = 40 }, { velocity_y = 1500, mass = 100 })
      frames(60)
      near(90, at.y)
      put(0, 0, { width = 400, height = 40 }, { kind = "kinematic", velocity_y = 100 })
      frames(45)
      near(90, at.y)
    end)

    it("gets out of the ground that it was put in", function()
      for index = -3, 3 do
        put(index * 16 + 3, 108, { width = 16, height = 16 })
      end
      at.y = 93
      frames(5)
      near(90, at.y)
    end)

    it("pushes crates, sets off sensors and is hit by rays", function()
      local ground, seen = floor(), {}
      local coin = put(20, 90, { radius = 4, sensor = true })
      local crate, crate_at = put(60, 90, { width = 20, height = 20 }, {})
      for _, name in ipairs({ "collision_enter", "trigger_enter" }) do
        moon.physics.events[name]:on(id, function(_, other)
          seen[#seen + 1] = other
        end)
      end
      walk(100, 120)
      assert.same({ ground, coin, crate }, seen)
      assert.is_true(crate_at.x > 180)
      assert.equal(id, (moon.physics.raycast(at.x, 0, at.x, 200)))
    end)
  end)
end
