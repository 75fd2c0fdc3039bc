-- A scene's camera as data, and how it moves in a tick. camera.lua is what scripts see.

local game = require("moon.game")
local host = require("moon.core.host")
local family = require("moon.world.family")

local rig = {}

local abs, max, min = math.abs, math.max, math.min

---@class moonlet.Follow
---@field id number
---@field smoothing number
---@field dead_zone number[] Its width and height.
---@field offset number[]

---@class moonlet.Rig
---@field x? number Nil for the middle of the screen, whatever its size.
---@field y? number
---@field zoom number
---@field rotation number
---@field bounds? { x: number, y: number, width: number, height: number }
---@field follow? moonlet.Follow
---@field shake { strength: number, seconds: number, left: number, seed: integer, x: number, y: number }
---@field before? number[] What it showed before the latest tick.
---@field stamp? number The host's `motion_stamp` at that time.

---@return moonlet.Rig
function rig.new()
  return { zoom = 1, rotation = 0, shake = { strength = 0, seconds = 0, left = 0, seed = 20240229, x = 0, y = 0 } }
end

---@param scene any
---@return moonlet.Rig
function rig.of(scene)
  scene.camera = scene.camera or rig.new()
  return scene.camera
end

---Half the size of the upright box around what the screen shows.
---@param zoom number
---@param rotation number
---@return number across
---@return number down
function rig.reach(zoom, rotation)
  local width, height = game.size()
  local sin, cos = abs(math.sin(rotation)), abs(math.cos(rotation))
  return (width * cos + height * sin) / 2 / zoom, (width * sin + height * cos) / 2 / zoom
end

---@param middle number
---@param reach number
---@param start number
---@param length number
---@return number
local function confine(middle, reach, start, length)
  return 2 * reach >= length and start + length / 2 or min(max(middle, start + reach), start + length - reach)
end

---The point in the middle of the screen, within the bounds and without shake.
---@param self moonlet.Rig
---@return number x
---@return number y
function rig.focus(self)
  local width, height = game.size()
  local x, y, bounds = self.x or width / 2, self.y or height / 2, self.bounds
  if bounds then
    local across, down = rig.reach(self.zoom, self.rotation)
    return confine(x, across, bounds.x, bounds.width), confine(y, down, bounds.y, bounds.height)
  end
  return x, y
end

---What the screen shows now: shaken, and between two ticks if Transforms are.
---@param self moonlet.Rig
---@return number x
---@return number y
---@return number zoom
---@return number rotation
function rig.shown(self)
  local x, y = rig.focus(self)
  local zoom, rotation, before, lag = self.zoom, self.rotation, self.before, host.motion_lag(host.address)
  x, y = x + self.shake.x / zoom, y + self.shake.y / zoom
  if not before or lag == 0 or self.stamp ~= host.motion_stamp(host.address) then
    return x, y, zoom, rotation
  end
  -- As for a Transform, a long move is a jump.
  local dx, dy, turn = x - before[1], y - before[2], (rotation - before[4] + math.pi) % (2 * math.pi) - math.pi
  if max(abs(dx), abs(dy)) > min(game.size()) / 2 then
    dx, dy = 0, 0
  end
  return x - dx * lag, y - dy * lag, zoom - (zoom - before[3]) * lag, rotation - turn * lag
end

---Call before a tick.
---@param self moonlet.Rig
function rig.remember(self)
  local before = self.before or {}
  self.before = nil
  before[1], before[2], before[3], before[4] = rig.shown(self)
  self.before, self.stamp = before, host.motion_stamp(host.address)
end

---@param from number
---@param to number
---@param slack number
---@return number
local function excess(from, to, slack)
  return to - from - min(max(to - from, -slack), slack)
end

---Moves towards the followed entity, or stops following one that is gone.
---@param self moonlet.Rig
---@param dt? number Nil goes all the way, to the middle of the dead zone.
function rig.pursue(self, dt)
  local follow = self.follow
  if not follow or host.slot(host.address, follow.id) == 0 then
    self.follow = nil
    return
  end
  local x, y = rig.focus(self)
  local goal_x, goal_y = family.world_transform(follow.id)
  local share = dt and follow.smoothing > 0 and 1 - math.exp(-dt / follow.smoothing) or 1
  local slack = dt and 0.5 or 0
  x = x + excess(x, goal_x + follow.offset[1], follow.dead_zone[1] * slack) * share
  y = y + excess(y, goal_y + follow.offset[2], follow.dead_zone[2] * slack) * share
  if x - x == 0 and y - y == 0 then
    self.x, self.y = x, y
  end
end

---@param self moonlet.Rig
---@return number
function rig.shaking(self)
  local shake = self.shake
  return shake.left > 1e-9 and shake.strength * shake.left / shake.seconds or 0
end

---The next of the camera's own random numbers (Park and Miller's), from -1 to 1.
---@param shake table
---@return number
local function jitter(shake)
  shake.seed = shake.seed * 48271 % 2147483647
  return shake.seed / 2147483647 * 2 - 1
end

---@param self moonlet.Rig
---@param dt number
function rig.step(self, dt)
  rig.pursue(self, dt)
  local shake, strength = self.shake, rig.shaking(self)
  if strength == 0 then
    shake.x, shake.y = 0, 0
  elseif dt > 0 then
    shake.x, shake.y, shake.left = jitter(shake) * strength, jitter(shake) * strength, shake.left - dt
  end
end

return rig
