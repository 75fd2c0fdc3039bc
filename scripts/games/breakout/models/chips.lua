-- The chips of a broken brick. They hit nothing.

local tuning = require("data.tuning")

---@class breakout.Chip
---@field x number
---@field y number
---@field vx number
---@field vy number
---@field letter string Of its brick.
---@field life number Falls from 1 to 0.

local GRAVITY = 900
local SECONDS = 0.9

local Chips = {}

---@param chips breakout.Chip[]
---@param x number
---@param y number
---@param letter string
---@param count integer
function Chips.burst(chips, x, y, letter, count)
  for _ = 1, count do
    local offset = (math.random() - 0.5) * tuning.grid.width
    local vx, vy = offset * 4 + math.random(-40, 40), math.random(-240, 40)
    table.insert(chips, { x = x + offset, y = y, vx = vx, vy = vy, letter = letter, life = 0.6 + math.random() * 0.4 })
  end
end

---@param chips breakout.Chip[]
---@param dt number
function Chips.update(chips, dt)
  for index = #chips, 1, -1 do
    local chip = chips[index] --[[@as breakout.Chip]]
    chip.vy = chip.vy + GRAVITY * dt
    chip.x, chip.y, chip.life = chip.x + chip.vx * dt, chip.y + chip.vy * dt, chip.life - dt / SECONDS
    if chip.life <= 0 then
      table.remove(chips, index)
    end
  end
end

return Chips
