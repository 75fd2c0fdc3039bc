-- `moon.camera`: the camera of whichever scene the calling code runs in.
--
-- It is a table with a metatable, and not a handle, so that `moon.tween` takes it as it would a script's own.

local check = require("moon.core.check")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local rig = require("moon.draw.rig")
local scenes = require("moon.scene.stack")
local values = require("moon.core.values")

local camera, functions, getters, setters = {}, {}, {}, {}

local FOLLOW = { smoothing = "number", dead_zone = "table", offset = "table" }
local BOUNDS = { x = "number", y = "number", width = "number", height = "number" }
local FAR, LEAST_ZOOM, MOST_ZOOM = 1e12, 0.0001, 10000

---@param what string
---@return moonlet.Rig
local function changing(what)
  check.unlocked(what)
  return rig.of(context.scene)
end

---What is shown in the draw phase; in a tick, the same without shake, which must not move the player's aim.
---@return number x
---@return number y
---@return number zoom
---@return number rotation
local function current()
  local self = rig.of(context.scene)
  if context.locked == "draw" then
    return rig.shown(self)
  end
  local x, y = rig.focus(self)
  return x, y, self.zoom, self.rotation
end

for position, key in ipairs({ "x", "y", "zoom", "rotation" }) do
  local what = "moon.camera." .. key
  getters[key] = function()
    -- `select` compiles only with a constant position.
    local x, y, zoom, rotation = current()
    return position == 1 and x or position == 2 and y or position == 3 and zoom or rotation
  end
  setters[key] = function(self, value)
    check.number(value, what, key == "zoom" and LEAST_ZOOM or -FAR, key == "zoom" and MOST_ZOOM or FAR)
    self[key] = value
  end
end

function getters.bounds()
  return values.copy(rig.of(context.scene).bounds)
end

function setters.bounds(self, given)
  if given == nil then
    self.bounds = nil
    return
  end
  check.options(given, BOUNDS, "moon.camera.bounds")
  local bounds = { x = given.x or 0, y = given.y or 0, width = given.width, height = given.height }
  for _, key in ipairs({ "x", "y", "width", "height" }) do
    check.number(bounds[key], "moon.camera.bounds: " .. key, #key == 1 and -FAR or 0, FAR)
  end
  self.bounds = bounds
end

function getters.target()
  local follow = rig.of(context.scene).follow
  return follow and entity.alive(follow.id) and follow.id or nil
end

---@param given any
---@param keys string[]
---@param least number
---@param what string
---@return number[]
local function read_pair(given, keys, least, what)
  ---@type table
  local kinds = { "number", "number", [keys[1]] = "number", [keys[2]] = "number" }
  given = check.options(given, kinds, what)
  local pair = {}
  for index, key in ipairs(keys) do
    pair[index] = given[index] or given[key] or 0
    check.number(pair[index], ("%s: %s"):format(what, key), least, FAR)
  end
  return pair
end

---@param id number
---@param options any
---@return moonlet.Follow
local function read_follow(id, options)
  options = check.options(options, FOLLOW, "moon.camera.follow")
  check.number(options.smoothing or 0, "moon.camera.follow: smoothing", 0)
  return {
    id = id,
    smoothing = options.smoothing or 0,
    dead_zone = read_pair(options.dead_zone, { "width", "height" }, 0, "moon.camera.follow: dead_zone"),
    offset = read_pair(options.offset, { "x", "y" }, -FAR, "moon.camera.follow: offset"),
  }
end

---@param id? number
---@param options? table
function functions.follow(id, options)
  local self = changing("moon.camera.follow")
  self.follow = id ~= nil and entity.slot(id, "moon.camera.follow") and read_follow(id, options) or nil
  -- A scene opens on its hero, and does not glide there.
  if not (self.x or self.y) then
    functions.snap()
  end
end

function functions.snap()
  local self = changing("moon.camera.snap")
  rig.pursue(self, nil)
  self.before = nil
end

---@param strength number
---@param seconds? number
function functions.shake(strength, seconds)
  local self = changing("moon.camera.shake")
  check.number(strength, "moon.camera.shake: the strength", 0, 1e6)
  check.number(seconds or 0, "moon.camera.shake: the duration in seconds", 0, 1e6)
  if strength >= rig.shaking(self) or strength == 0 then
    self.shake.strength, self.shake.seconds, self.shake.left = strength, seconds or 0.3, seconds or 0.3
  end
end

---The camera as a layer has it, by the same rule as `Camera::view` in the host.
---@param which any
---@param what string
---@return number middle_x
---@return number middle_y
---@return number x
---@return number y
---@return number zoom
---@return number rotation
local function seen_by(which, what)
  local settings, width, height = layer.settings(which, what), game.size()
  local middle_x, middle_y = width / 2, height / 2
  if settings.space == "screen" then
    return middle_x, middle_y, middle_x, middle_y, 1, 0
  end
  local x, y, zoom, rotation = current()
  x, y = middle_x + (x - middle_x) * settings.x, middle_y + (y - middle_y) * settings.y
  return middle_x, middle_y, x, y, zoom, rotation
end

---@param x number
---@param y number
---@param which? number|string
---@return number x
---@return number y
function functions.to_screen(x, y, which)
  check.type(x, "number", "moon.camera.to_screen: x")
  check.type(y, "number", "moon.camera.to_screen: y")
  local middle_x, middle_y, focus_x, focus_y, zoom, rotation = seen_by(which, "moon.camera.to_screen: the layer")
  local dx, dy, sin, cos = (x - focus_x) * zoom, (y - focus_y) * zoom, math.sin(rotation), math.cos(rotation)
  return middle_x + dx * cos + dy * sin, middle_y - dx * sin + dy * cos
end

---@param x number
---@param y number
---@param which? number|string
---@return number x
---@return number y
function functions.to_world(x, y, which)
  check.type(x, "number", "moon.camera.to_world: x")
  check.type(y, "number", "moon.camera.to_world: y")
  local middle_x, middle_y, focus_x, focus_y, zoom, rotation = seen_by(which, "moon.camera.to_world: the layer")
  local dx, dy, sin, cos = (x - middle_x) / zoom, (y - middle_y) / zoom, math.sin(rotation), math.cos(rotation)
  return focus_x + dx * cos - dy * sin, focus_y + dx * sin + dy * cos
end

---@param which? number|string
---@return number x
---@return number y
---@return number width
---@return number height
function functions.view(which)
  local _, _, x, y, zoom, rotation = seen_by(which, "moon.camera.view: the layer")
  local across, down = rig.reach(zoom, rotation)
  return x - across, y - down, 2 * across, 2 * down
end

local members = values.shallow_copy(functions)
for key in pairs(getters) do
  members[key] = true
end

camera.api = setmetatable(functions, {
  per_scene = true, -- for time/tracks.lua
  __index = function(_, key)
    if getters[key] then
      return (getters[key]())
    elseif type(key) == "string" then
      check.fail("moon.camera has no %s%s", check.quote(key), check.hint(key, members))
    end
  end,
  __newindex = function(_, key, value)
    if not setters[key] then
      check.fail("cannot assign to %s of moon.camera%s", check.quote(key), check.hint(key, setters))
    end
    setters[key](changing("Setting moon.camera." .. key), value)
  end,
})

---A scene's camera, for a save slot.
---@param scene moonlet.SceneInstance
---@return table
function camera.capture(scene)
  local data = values.copy(rig.of(scene))
  data.before, data.stamp = nil, nil
  return data
end

---@param data table
---@return moonlet.Rig
local function read_saved(data)
  local self = rig.new()
  for key, set in pairs(setters) do
    local _ = data[key] ~= nil and set(self, data[key])
  end
  if data.follow then
    check.number(data.follow.id, "the followed id")
    local saved = data.follow
    self.follow =
      read_follow(saved.id, { smoothing = saved.smoothing, dead_zone = saved.dead_zone, offset = saved.offset })
  end
  for key in pairs(self.shake) do
    check.number(data.shake[key], "shake." .. key, -FAR, FAR)
    rawset(self.shake, key, data.shake[key])
  end
  self.shake.left = math.min(self.shake.left, self.shake.seconds)
  return self
end

---Gives a scene the camera that `capture` described. Nil, or anything damaged, gives it the default one.
---@param scene any
---@param data any
---@return boolean sound False if the data was damaged.
function camera.restore(scene, data)
  local ok, restored = pcall(read_saved, data)
  scene.camera = ok and restored or nil
  return ok or data == nil
end

table.insert(hooks.before_tick, function()
  for _, scene in ipairs(scenes.list) do
    rig.remember(rig.of(scene))
  end
end)

table.insert(hooks.after_late, function(dt)
  rig.step(rig.of(scenes.top()), dt)
end)

-- First, because other hooks draw through it.
table.insert(hooks.draw_scene, 1, function(scene)
  host.set_camera(host.address, rig.shown(rig.of(scene)))
end)

table.insert(hooks.slot_parts, { name = "camera", capture = camera.capture, restore = camera.restore })

return camera
