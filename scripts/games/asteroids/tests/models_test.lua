-- Models need no running game: make one, update it, and look.

local Game = require("models.game")
local Rock = require("models.rock")
local Ship = require("models.ship")
local Space = require("models.space")
local data = require("data")

local game

local function run(seconds)
  for _ = 1, seconds * 60 do
    game:update(1 / 60)
  end
end

local function still_rock(size, x, y)
  local rock = Rock.new(size, x, y, 1)
  rock.pace = 0
  return rock
end

local function shoot(size)
  game.rocks, game.ship.reload, game.controls.fire = { still_rock(size, 400, 150) }, 0, true
  game:update(1 / 60)
  game.controls.fire = false
  run(0.5)
end

local function crash()
  game.ship.shield = 0
  table.insert(game.rocks, still_rock("small", game.ship.x, game.ship.y))
  game:update(1 / 60)
end

describe("the ship", function()
  it("thrusts the way it points, and wraps around", function()
    local ship = Ship.new()
    ship.y = 1
    Ship.update(ship, { turn = 0, thrust = true }, 0.2)
    assert.near(400, ship.x, 0.001)
    assert.is_true(ship.vy < 0 and ship.y > 500)
  end)

  it("is near what lies just across an edge", function()
    assert.equal(10, Space.distance({ x = 795, y = 0 }, { x = 5, y = 0 }))
  end)
end)

describe("the rules", function()
  before_each(function()
    game = Game.new()
  end)

  it("split a large rock, and then a medium one", function()
    shoot("large")
    assert.same({ 2, "medium", 20, 0 }, { #game.rocks, game.rocks[1].size, game.score, #game.bullets })
    shoot("medium")
    assert.same({ 2, "small", 70 }, { #game.rocks, game.rocks[1].size, game.score })
  end)

  it("bring a bigger wave after the last rock", function()
    shoot("small")
    assert.equal("wave-clear", game.phase)
    run(data.seconds["wave-clear"])
    assert.same({ "playing", 2, 5, 0 }, { game.phase, game.wave, #game.rocks, #game.debris })
  end)

  it("take a life for a crash, and bring the ship back shielded", function()
    crash()
    assert.same({ "dying", 2 }, { game.phase, game.lives })
    run(1.5)
    assert.equal("respawning", game.phase)
    table.insert(game.rocks, still_rock("large", 400, 300))
    run(1)
    assert.same({ "playing", 2 }, { game.phase, game.lives })
  end)

  it("end with the last life, and wait a moment before starting again", function()
    game.lives = 1
    crash()
    run(1.5)
    game:start()
    assert.equal("game-over", game.phase)
    run(1)
    game:start()
    assert.same({ "playing", 3, 0, 100 }, { game.phase, game.lives, game.score, game.best })
  end)

  it("give an extra life for a high score", function()
    game.score = data.extra_life_score - 10
    shoot("large")
    assert.equal(4, game.lives)
  end)

  it("let the demo play on, scoring nothing", function()
    game = Game.new { demo = true }
    run(120)
    assert.is_true(game.wave > 1)
    assert.same({ 0, 3 }, { game.best, game.lives })
  end)
end)
