---@meta

---An upright rectangle, from its top-left corner.
---@class moon.Area
---@field x? number
---@field y? number
---@field width number
---@field height number

---The running scene's camera, through which layers in world space are seen. `moon.tween` can move its fields.
---@class moon.Camera
---@field x number The point of the world in the middle of the screen. Default: half the game's size.
---@field y number
---@field zoom number Default 1.
---@field rotation number
---@field bounds moon.Area? The camera shows nothing outside this, unless it is smaller than the view.
---@field target number? The entity being followed. Read only.
moon.camera = {}

---@class moon.FollowOptions
---@field smoothing? number Seconds in which it covers 63% of the way. Default 0.
---@field dead_zone? number[]|{ width: number?, height: number? } A box in which the entity moves freely.
---@field offset? number[]|{ x: number?, y: number? } From the entity to the point that is followed.

---Follows an entity after the `late` phase of each tick, for as long as it lives.
---@param id? number Nil stops following.
---@param options? moon.FollowOptions
function moon.camera.follow(id, options) end

---Jumps to the followed entity, if there is one, and shows no glide from where the camera was.
function moon.camera.snap() end

---Shakes the view, less and less. A weaker shake does not cut a stronger one short, but 0 stops any.
---@param strength number How far it moves at first, in units of the screen.
---@param seconds? number Default 0.3.
function moon.camera.shake(strength, seconds) end

---The point of the world that is seen at a point of the screen.
---@param x number
---@param y number
---@param layer? number|string For its space and parallax.
---@return number x
---@return number y
function moon.camera.to_world(x, y, layer) end

---Where on the screen a point of the world is seen.
---@param x number
---@param y number
---@param layer? number|string For its space and parallax.
---@return number x
---@return number y
function moon.camera.to_screen(x, y, layer) end

---The upright box around the part of the world that is on the screen.
---@param layer? number|string For its space and parallax.
---@return number x
---@return number y
---@return number width
---@return number height
function moon.camera.view(layer) end
