-- The root view. It alone sees the model, and gives each leaf view the bindings that it asks for.

local Banner = require("views.banner")
local Feedback = require("views.feedback")
local Hud = require("views.hud")
local Keyboard = require("views.keyboard")
local RockView = require("views.rock")
local ShipView = require("views.ship")
local Stars = require("views.stars")
local Streak = require("views.streak")
local data = require("data")

local bind, view = moon.view.bind, moon.view

---@param rock asteroids.Rock
---@return moon.View
local function rock_view(rock)
  return RockView {
    get_x = bind(rock, "x"),
    get_y = bind(rock, "y"),
    get_angle = bind(rock, "angle"),
    get_size = bind(rock, "size"),
    get_seed = bind(rock, "seed"),
  }
end

---@param bullet asteroids.Bullet
---@return moon.View
local function bullet_view(bullet)
  local bindings = { get_x = bind(bullet, "x"), get_y = bind(bullet, "y"), get_angle = bind(bullet, "angle") }
  return Streak(bindings, data.bullet.color)
end

---@param splinter asteroids.Splinter
---@return moon.View
local function splinter_view(splinter)
  return Streak({
    get_x = bind(splinter, "x"),
    get_y = bind(splinter, "y"),
    get_angle = bind(splinter, "angle"),
    get_life = bind(splinter, "life"),
  }, (data.rocks[splinter.source] or data.ship).color)
end

---@param game asteroids.Game
---@return string? headline
---@return string? hint
local function message(game)
  if game.demo then
    return "ASTEROIDS", "← →  turn      ↑  thrust      Space  fire\nPress Space to play"
  elseif game.phase == "wave-clear" then
    return "WAVE CLEAR", ("Here comes wave %d"):format(game.wave + 1)
  elseif game.phase == "game-over" then
    return "GAME OVER", (game.score == game.best and "Your best yet!\n" or "") .. "Press Space to fly again"
  end
end

---@param game asteroids.Game
---@return moon.View
return function(game)
  -- Each life has a new ship, so these bindings go through the game.
  local function ship(field)
    return function()
      return game.ship[field]
    end
  end
  local function is_thrusting()
    return game:is_flying() and game.ship.thrusting
  end
  return view.Container {
    Stars(),
    view.List { items = bind(game, "rocks"), view = rock_view },
    view.List { items = bind(game, "debris"), view = splinter_view },
    view.List { items = bind(game, "bullets"), view = bullet_view },
    ShipView {
      get_x = ship("x"),
      get_y = ship("y"),
      get_angle = ship("angle"),
      get_shield = ship("shield"),
      get_thrusting = is_thrusting,
      get_presence = function()
        return game:is_flying() and 1 or game.phase == "respawning" and game:phase_progress() or 0
      end,
    },
    Hud {
      get_score = bind(game, "score"),
      get_best = bind(game, "best"),
      get_lives = bind(game, "lives"),
      get_wave = bind(game, "wave"),
    },
    Banner {
      get_message = function()
        return message(game)
      end,
      get_age = function()
        return game.demo and moon.time() or game.phase_time
      end,
    },
    Feedback {
      get_events = bind(game, "events"),
      get_muted = bind(game, "demo"),
      get_thrusting = is_thrusting,
      get_wave_time = function()
        return game.phase == "playing" and game.phase_time or 0
      end,
    },
    Keyboard {
      on_controls = function(controls)
        game.controls = controls
      end,
      on_start = function()
        game:start()
      end,
    },
  }
end
