-- The bricks. Each keeps only its cell, letter and damage, so that an edit to tuning.lua reaches those that stand.

local tuning = require("data.tuning")

---@class breakout.Brick
---@field column number Of its middle, from the middle of the court.
---@field row integer
---@field letter string
---@field damage integer

---@class breakout.Wall
---@field plan string The drawing that it was built from.
---@field bricks breakout.Brick[]

local Wall = {}

---@param plan string A drawing, as in levels.lua.
---@return breakout.Wall
function Wall.new(plan)
  local bricks, row = {}, 0
  for line in plan:gmatch("%S+") do
    row = row + 1
    for column = 1, #line do
      local letter = line:sub(column, column)
      if letter ~= "." then
        table.insert(bricks, { column = column - (#line + 1) / 2, row = row, letter = letter, damage = 0 })
      end
    end
  end
  return { plan = plan, bricks = bricks }
end

---@param letter string
---@return breakout.BrickKind
function Wall.kind(letter)
  return tuning.bricks[letter] or tuning.plain_brick
end

---@param brick breakout.Brick
---@return number x Of its middle.
---@return number y
function Wall.position(brick)
  return tuning.width / 2 + brick.column * tuning.grid.width, tuning.grid.top + (brick.row - 0.5) * tuning.grid.height
end

---@param wall breakout.Wall
---@param ball breakout.Ball
---@return breakout.Brick? brick The nearest that the ball overlaps.
function Wall.touching(wall, ball)
  local found, deepest = nil, 0.0
  for _, brick in ipairs(wall.bricks) do
    local x, y = Wall.position(brick)
    local across = tuning.grid.width / 2 + tuning.ball.radius - math.abs(ball.x - x)
    local down = tuning.grid.height / 2 + tuning.ball.radius - math.abs(ball.y - y)
    if across > 0 and across * down > deepest then
      found, deepest = brick, across * down
    end
  end
  return found
end

---@param wall breakout.Wall
---@param brick breakout.Brick
---@return "clank"|"crack"|"break" outcome
function Wall.hit(wall, brick)
  local hits = Wall.kind(brick.letter).hits
  if not hits then
    return "clank"
  end
  brick.damage = brick.damage + 1
  if brick.damage < hits then
    return "crack"
  end
  for index, other in ipairs(wall.bricks) do
    if other == brick then
      table.remove(wall.bricks, index)
      break
    end
  end
  return "break"
end

---@param wall breakout.Wall
---@return boolean cleared Nothing breakable is left.
function Wall.is_cleared(wall)
  for _, brick in ipairs(wall.bricks) do
    if Wall.kind(brick.letter).hits then
      return false
    end
  end
  return true
end

return Wall
