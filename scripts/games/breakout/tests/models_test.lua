-- Models need no running game: make one, update it, and look.

local Ball = require("models.ball")
local Game = require("models.game")
local Wall = require("models.wall")
local levels = require("data.levels")
local tuning = require("data.tuning")

local game

local function run(seconds)
  for _ = 1, seconds * 60 do
    game:update(1 / 60)
  end
end

local function throw(x, y, angle)
  game.phase, game.balls = "playing", { Ball.new(x, y, angle) }
  return game.balls[1]
end

local function catch(power)
  throw(400, 400, 0)
  game.drops = { { x = game.paddle.x, y = tuning.paddle.y, power = power } }
  run(0.3)
end

describe("a wall", function()
  it("has normal, hard and unbreakable bricks", function()
    local wall = Wall.new("r.HX")
    local normal, hard, steel = unpack(wall.bricks)
    assert.same({ "break", "clank" }, { Wall.hit(wall, normal), Wall.hit(wall, steel) })
    assert.same({ "crack", "crack" }, { Wall.hit(wall, hard), Wall.hit(wall, hard) })
    assert.is_false(Wall.is_cleared(wall))
    assert.equal("break", Wall.hit(wall, hard))
    assert.is_true(Wall.is_cleared(wall))
  end)
end)

describe("the rules", function()
  before_each(function()
    game = Game.new()
  end)

  it("carry the ball on the paddle, which stays in the court", function()
    game.controls.move = -1
    run(2)
    assert.same({ "serving", 68, 68 }, { game.phase, game.paddle.x, game.balls[1].x })
  end)

  it("send the ball the way of the end that it strikes", function()
    local ball = throw(360, 520, math.pi)
    run(0.2)
    assert.is_true(ball.dx < -0.5 and ball.dy < 0)
  end)

  it("let no ball through a brick, however long the tick", function()
    local ball = throw(430, 300, 0)
    game:update(0.5)
    assert.same({ 59, 10, true }, { #game.wall.bricks, game.score, ball.dy > 0 })
  end)

  it("pay more for each brick between two returns", function()
    game:strike(game.wall.bricks[1])
    game:strike(game.wall.bricks[1])
    assert.equal(150, game.score)
  end)

  it("give the power that is caught", function()
    catch("wide")
    catch("life")
    catch("split")
    assert.same({ true, 4, 3 }, { game.paddle.width > 160, game.lives, #game.balls })
  end)

  it("take a life for a miss, and end with the last", function()
    for _, phase in ipairs({ "serving", "serving", "game-over" }) do
      throw(50, 590, math.pi)
      run(1.2)
      assert.equal(phase, game.phase)
    end
    game.controls.serve = true
    game:update(0)
    assert.same({ "serving", 3 }, { game.phase, game.lives })
  end)

  it("let every level be cleared, and then go round again", function()
    game = Game.new { demo = true }
    for _ = 1, 200 do
      run(game.level <= #levels and 10 or 0)
    end
    assert.same({ #levels + 1, levels[1].name, 0 }, { game.level, game:current_level().name, game.best })
  end)
end)
