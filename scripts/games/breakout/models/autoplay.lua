-- Moves the paddle behind the title, with the same controls that a player has.

---@param game breakout.Game
---@return breakout.Controls
return function(game)
  local goal, lowest = game.paddle.x, -math.huge
  for _, ball in ipairs(game.balls) do
    if ball.y * ball.dy > lowest then
      -- A little off centre, so that the returns vary.
      goal, lowest = ball.x + math.sin(game.phase_time) * game.paddle.width * 0.3, ball.y * ball.dy
    end
  end
  return { move = math.max(-1, math.min((goal - game.paddle.x) / 16, 1)), serve = game:phase_is_over() }
end
