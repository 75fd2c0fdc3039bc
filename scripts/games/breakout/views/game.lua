-- The root view. It alone sees the model, and gives each leaf view the bindings that it asks for.

local BallView = require("views.ball")
local Banner = require("views.banner")
local BrickView = require("views.brick")
local ChipView = require("views.chip")
local Controls = require("views.controls")
local Court = require("views.court")
local Cues = require("views.cues")
local DropView = require("views.drop")
local PaddleView = require("views.paddle")
local Scoreboard = require("views.scoreboard")
local Wall = require("models.wall")

local bind, view = moon.view.bind, moon.view

---@param brick breakout.Brick
---@return moon.View
local function brick_view(brick)
  return BrickView {
    get_kind = function()
      return Wall.kind(brick.letter)
    end,
    get_damage = bind(brick, "damage"),
    get_position = function()
      return Wall.position(brick)
    end,
  }
end

---@param chip breakout.Chip
---@return moon.View
local function chip_view(chip)
  return ChipView {
    get_x = bind(chip, "x"),
    get_y = bind(chip, "y"),
    get_life = bind(chip, "life"),
    get_color = bind(Wall.kind(chip.letter), "color"),
  }
end

---@param drop breakout.Drop
---@return moon.View
local function drop_view(drop)
  return DropView { get_x = bind(drop, "x"), get_y = bind(drop, "y"), get_power = bind(drop, "power") }
end

---@param ball breakout.Ball
---@return moon.View
local function ball_view(ball)
  return BallView { get_x = bind(ball, "x"), get_y = bind(ball, "y") }
end

---@param game breakout.Game
---@return string? headline
---@return string? hint
local function message(game)
  if game.demo then
    return "BREAKOUT", "Move with ← → or the mouse\nPress Space to play"
  elseif game.phase == "serving" then
    return game:current_level().name:upper(), "Space or a click serves"
  elseif game.phase == "level-clear" then
    return "CLEARED"
  elseif game.phase == "game-over" then
    local record = game.score > 0 and game.score == game.best
    return "GAME OVER", (record and "Your best yet!\n" or "") .. "Press Space to play again"
  end
end

---@param game breakout.Game
---@return moon.View
return function(game)
  return view.Container {
    Court(),
    view.List {
      items = function()
        return game.wall.bricks
      end,
      view = brick_view,
    },
    view.List { items = bind(game, "chips"), view = chip_view },
    view.List { items = bind(game, "drops"), view = drop_view },
    PaddleView {
      get_x = bind(game.paddle, "x"),
      get_width = bind(game.paddle, "width"),
      get_rally = bind(game, "rally"),
    },
    view.List { items = bind(game, "balls"), view = ball_view },
    Scoreboard {
      get_score = bind(game, "score"),
      get_best = bind(game, "best"),
      get_lives = bind(game, "lives"),
      get_level = bind(game, "level"),
      get_combo = bind(game, "combo"),
    },
    Banner {
      get_message = function()
        return message(game)
      end,
      get_age = function()
        return game.demo and moon.time() or game.phase_time
      end,
    },
    Cues { get_events = bind(game, "events"), get_combo = bind(game, "combo"), get_muted = bind(game, "demo") },
    Controls {
      on_controls = function(controls)
        game.controls = controls
      end,
    },
  }
end
