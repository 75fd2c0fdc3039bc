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
  it("crack a hard brick, and jolt it", function()
    local state = { kind = { hits = 3, color = "#b08cff" }, damage = 0 }
    local bindings = mock(state)
    function bindings.get_position()
      return 10, 20
    end
    local brick = require("views.brick")(bindings)
    view.update(brick, 0)
    view.refresh(brick)
    assert.same({ 10, 20, 1, false }, { brick.x, brick.y, brick.scale, brick:find("crack").visible })
    state.damage = 1
    view.update(brick, 0)
    view.refresh(brick)
    assert.is_true(brick:find("crack").visible and brick.scale > 1)
  end)

  it("leave a trail where the ball was", function()
    local state = { x = 1, y = 0 }
    local ball = require("views.ball")(mock(state))
    state.x = 9
    view.update(ball, 0)
    local dots = ball:find("trail").children
    assert.same({ 9, 1 }, { dots[1].x, dots[2].x })
  end)

  it("show lives, and a combo from the second brick", function()
    local state = { score = 0, best = 0, lives = 2, level = 1, combo = 1 }
    local scoreboard = require("views.scoreboard")(mock(state))
    view.refresh(scoreboard)
    assert.same({ "♥♥", false }, { scoreboard:find("lives").text, scoreboard:find("combo").visible })
    state.combo = 2
    view.refresh(scoreboard)
    assert.same({ "×2", true }, { scoreboard:find("combo").text, scoreboard:find("combo").visible })
  end)

  it("raise the note with the combo", function()
    local state = { events = { { name = "break", x = 400 } }, combo = 6, muted = false }
    view.update(require("views.cues")(mock(state)), 0)
    assert.equal(2, moon.test.played("sounds/brick.wav")[1].speed)
  end)
end)
