-- Views need no model: mock bindings stand in for it.

local view = moon.view

---Gives a `get_*` binding for each field of `state`.
local function mock(state)
  local bindings = {}
  for field in pairs(state) do
    bindings["get_" .. field] = function()
      return state[field]
    end
  end
  return bindings
end

describe("views", function()
  it("show the flame only while the ship thrusts", function()
    local state = { x = 5, y = 6, angle = 0, thrusting = false, shield = 0, presence = 1 }
    local ship = require("views.ship")(mock(state))
    view.refresh(ship)
    assert.same({ 5, 6, false }, { ship.x, ship.y, ship:find("flame").visible })
    state.thrusting = true
    view.refresh(ship)
    assert.is_true(ship:find("flame").visible)
  end)

  it("show a rock on both sides of an edge", function()
    local rock = require("views.rock")(mock { x = 790, y = 300, angle = 0, size = "large", seed = 1 })
    view.refresh(rock)
    assert.equal(-10, rock.x + rock.children[2].x)
  end)

  it("count lives, and swell the score when it changes", function()
    local state = { score = 0, best = 90, lives = 3, wave = 2 }
    local hud = require("views.hud")(mock(state))
    view.update(hud, 0)
    assert.same({ 3, 1 }, { #hud:find("lives").children, hud:find("score").scale })
    state.score, state.lives = 20, 2
    view.update(hud, 0)
    view.refresh(hud)
    assert.same({ 2, 20, "WAVE 2" }, { #hud:find("lives").children, hud:find("score").text, hud:find("wave").text })
    assert.is_true(hud:find("score").scale > 1)
  end)

  it("play a sound from the side where it happened", function()
    local state = { events = { { name = "small", x = 0 } }, thrusting = false, wave_time = 0, muted = false }
    view.update(require("views.feedback")(mock(state)), 0)
    assert.equal(-0.5, moon.test.played("sounds/boom.wav")[1].pan)
  end)
end)
