-- Plays as a person does: it looks at the game, and changes it only by pressing keys. Places are in tiles.

local test = moon.test

local TILE = 16
local PATIENCE = 900 -- ticks for one move

local player = {}

---@return any at
---@return any body
function player.hero()
  local id = assert(moon.find("hero"))
  return moon.get(id, moon.Transform), moon.get(id, moon.Character)
end

---@param key moon.Key
---@param down boolean
local function hold(key, down)
  (down and test.press or test.release)(key)
end

---Runs ticks until `done` says so, or the level is left.
---@param what string
---@param done fun(at: any, body: any): boolean?
local function until_done(what, done)
  for _ = 1, PATIENCE do
    if moon.scene.changing() or done(player.hero()) then
      hold("left", false)
      hold("right", false)
      return
    end
    test.frames(1)
  end
  local at = player.hero()
  error(("could not %s: the hero is at %.1f, %.1f"):format(what, at.x / TILE, at.y / TILE), 3)
end

---@param x number In pixels.
---@return boolean there
local function steer(x)
  local at, body = player.hero()
  local gap = x - at.x - body.velocity_x * 0.06
  hold("left", gap < -3)
  hold("right", gap > 3)
  return math.abs(x - at.x) < 6
end

---Walks, and hops over any danger on the way.
---@param column number
function player.walk(column)
  until_done("walk to " .. column, function(at, body)
    local danger = moon.physics.overlap_rect(at.x, at.y - 12, 30, 10, { layers = "danger", sensors = true })
    hold("space", body.velocity_y < 0 or body.grounded and #danger > 0 and not moon.input.down("space"))
    return steer((column + 0.5) * TILE) and body.grounded
  end)
end

---Jumps as high as it can, towards a column or a lift, and lands.
---@param goal number|string
function player.leap(goal)
  hold("space", false)
  test.frames(1)
  hold("space", true)
  test.frames(1)
  until_done("leap to " .. goal, function(_, body)
    steer(
      type(goal) == "number" and (goal + 0.5) * TILE or moon.get(assert(moon.find(tostring(goal))), moon.Transform).x
    )
    return body.grounded
  end)
  hold("space", false)
end

---Stands until a lift is near a place.
---@param lift string
---@param column number
---@param row number
function player.await(lift, column, row)
  local at = moon.get(assert(moon.find(lift)), moon.Transform)
  until_done("wait for " .. lift, function()
    return math.abs(at.x - column * TILE) + math.abs(at.y - row * TILE) < 4
  end)
end

---Takes the first choice on the title.
function player.begin()
  test.frames(2)
  test.tap("enter")
  test.seconds(1)
end

function player.hills_to_lantern()
  player.walk(32)
  player.leap(36)
  player.walk(37)
  player.leap(41)
  player.walk(42)
  player.leap(45)
  player.walk(56)
  player.await("ferry", 58.5, 15)
  player.leap("ferry")
  player.await("ferry", 66.5, 15)
  player.leap(69)
  player.walk(71)
end

function player.hills_from_lantern()
  player.walk(84)
  player.walk(99)
  player.leap(103)
  player.walk(104)
  player.leap(108)
  player.walk(109)
  player.leap(113)
  player.walk(129)
end

function player.ruins()
  player.walk(13)
  player.leap(17)
  player.walk(20)
  player.leap(24)
  player.walk(35)
  player.await("hoist", 37.5, 22)
  player.leap("hoist")
  player.await("hoist", 37.5, 14)
  player.leap(41)
  player.walk(53)
  player.leap(57)
  player.walk(58)
  player.await("first", 60.5, 17)
  player.leap("first")
  player.await("first", 65.5, 17)
  player.leap(69)
  player.await("second", 72.5, 17)
  player.leap("second")
  player.await("second", 78.5, 14)
  player.leap(82)
  player.walk(90)
  player.leap(90)
  player.leap(91)
  player.leap(94)
  player.walk(97)
  player.leap(101)
  player.walk(102)
  player.leap(106)
  player.walk(107)
  player.leap(111)
  player.walk(126)
end

return player
