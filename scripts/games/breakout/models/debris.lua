-- The chips of a broken brick. They hit nothing.

local data = require("data")

---@class breakout.Chip
---@field x number
---@field y number
---@field vx number
---@field vy number
---@field letter string Of its brick.
---@field life number Falls from 1 to 0.

local GRAVITY = 900
local SECONDS = 0.9

local Debris = {}

---@param debris breakout.Chip[]
---@param x number
---@param y number
---@param letter string
---@param count integer
function Debris.burst(debris, x, y, letter, count)
  for _ = 1, count do
    local offset = (math.random() - 0.5) * data.grid.width
    local vx, vy = offset * 4 + math.random(-40, 40), math.random(-240, 40)
    table.insert(debris, { x = x + offset, y = y, vx = vx, vy = vy, letter = letter, life = 0.6 + math.random() * 0.4 })
  end
end

---@param debris breakout.Chip[]
---@param dt number
function Debris.update(debris, dt)
  for index = #debris, 1, -1 do
    local chip = debris[index] --[[@as breakout.Chip]]
    chip.vy = chip.vy + GRAVITY * dt
    chip.x, chip.y, chip.life = chip.x + chip.vx * dt, chip.y + chip.vy * dt, chip.life - dt / SECONDS
    if chip.life <= 0 then
      table.remove(debris, index)
    end
  end
end

return Debris
