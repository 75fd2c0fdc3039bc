---@meta

---Makes an entity move under physics. It needs a Transform. Fields can be read and written at any time.
---@class moon.Body
---@field kind "dynamic"|"kinematic"|"static" Default "dynamic". A kinematic body follows its Transform and velocity.
---@field velocity_x number
---@field velocity_y number
---@field angular_velocity number Clockwise.
---@field gravity_scale number Default 1.
---@field damping number How quickly it slows by itself.
---@field angular_damping number
---@field mass number With the default, 0, it follows from the colliders' areas and densities.
---@field fixed_rotation boolean
---@field continuous boolean Never pass through moving bodies, however fast. Static ones always stop it.
---@field can_sleep boolean Default true.

---@type moon.Component
moon.Body = nil

---A layer's name, or a list of them.
---@alias moon.CollisionLayers string|string[]

---A shape, centred on the Transform. It is part of the entity's or its nearest ancestor's body, or else static.
---@class moon.Collider
---@field shape? "box"|"circle"|"capsule"|"polygon"|"chain" By default, what the other fields suggest.
---@field width number Of a box or a capsule.
---@field height number
---@field radius number Of a circle.
---@field points? number[] `{ x1, y1, x2, y2, ... }` for a polygon or a chain. Assign the list again to change it.
---@field loop boolean Join a chain's last point to its first.
---@field offset_x number
---@field offset_y number
---@field friction number Default 0.5.
---@field restitution number Bounciness: 1 loses no speed.
---@field density number Mass of a square metre. Default 1.
---@field sensor boolean Stop nothing, and emit trigger events.
---@field one_way boolean Stop only what comes from above.
---@field enabled boolean Default true.
---@field layer string Default "default".
---@field collides_with? moon.CollisionLayers Default all.
---@field ignores? moon.CollisionLayers

---@type moon.Component
moon.Collider = nil

---Moves an entity's Collider by a velocity and gravity, over slopes, steps and platforms. It needs no Body.
---@class moon.Character
---@field velocity_x number
---@field velocity_y number
---@field gravity_scale number Default 1.
---@field max_fall_speed number Default 2000.
---@field max_slope number The steepest ground. Default 50 degrees, in radians.
---@field step_height number Default 4.
---@field snap_distance number How far down it follows the ground. Default 4.
---@field push_force number The most with which it pushes dynamic bodies. Default 2000.
---@field drop boolean Set it to fall through a one-way platform. Each step clears it.
---@field grounded boolean This and the fields below are set by each step.
---@field ground moon.Id What it stands on, or 0.
---@field normal_x number The ground's normal.
---@field normal_y number
---@field wall number -1 against a wall on the left, 1 on the right, or 0.
---@field ceiling boolean Whether it has just hit its head.
---@field air_time number Seconds since it stood.

---@type moon.Component
moon.Character = nil

---Ties two entities together until one of them dies.
---@class moon.Joint
---@field kind "fixed"|"revolute"|"prismatic"|"rope"|"spring" Default "fixed".
---@field a moon.Id With the default, 0, the joint's own entity.
---@field b moon.Id With the default, 0, the world.
---@field a_x number The anchor, relative to `a`.
---@field a_y number
---@field b_x number The anchor, relative to `b`.
---@field b_y number
---@field angle number The rotation of `a` relative to `b` that counts as none.
---@field fit boolean Default true: the next step sets `b_x`, `b_y` and `angle`, or a `length` of 0, and clears this.
---@field axis_x number Which way a prismatic joint slides, relative to `a`. Default 1.
---@field axis_y number
---@field min number How far a revolute joint turns or a prismatic one slides. Default no limit.
---@field max number
---@field motor_speed number
---@field motor_force number The motor's greatest force or torque. With the default, 0, it is off.
---@field length number A rope's greatest length, or a spring's at rest.
---@field stiffness number A spring's force for each unit of stretch. Default 50.
---@field damping number A spring's. Default 1.
---@field collide boolean Whether the two still collide.

---@type moon.Component
moon.Joint = nil

---@class moon.PhysicsOptions
---@field gravity? number[]|{ x: number?, y: number? } Game units a second squared. Default none.
---@field meter? number Game units in a metre, which tolerances and masses follow. Default 50.

---Each is emitted on both entities, with `id, other`. `other` may have been destroyed.
---@class moon.PhysicsEvents
---@field collision_enter moon.Event Also gives `normal_x, normal_y`: the way in which `other` pushes `id`.
---@field collision_exit moon.Event
---@field trigger_enter moon.Event
---@field trigger_exit moon.Event

---@class moon.PhysicsQueryOptions
---@field layers? moon.CollisionLayers Default all.
---@field ignore? moon.Id An entity to leave out, with the rest of its body.
---@field sensors? boolean Find sensors too.

---Forces on bodies, and questions about the running scene's colliders.
---@class moon.physics
---@field events moon.PhysicsEvents
moon.physics = {}

---Pushes a dynamic body during the next step, at its centre of mass or at a point in the world.
---@param id moon.Id
---@param x number
---@param y number
---@param at_x? number
---@param at_y? number
function moon.physics.apply_force(id, x, y, at_x, at_y) end

---Changes a dynamic body's velocity at once, by the impulse over its mass.
---@param id moon.Id
---@param x number
---@param y number
---@param at_x? number
---@param at_y? number
function moon.physics.apply_impulse(id, x, y, at_x, at_y) end

---Turns a dynamic body clockwise during the next step.
---@param id moon.Id
---@param amount number
function moon.physics.apply_torque(id, amount) end

---Changes a dynamic body's angular velocity at once.
---@param id moon.Id
---@param amount number
function moon.physics.apply_angular_impulse(id, amount) end

---A body's mass, whether given or worked out.
---@param id moon.Id
---@return number
function moon.physics.mass(id) end

---The first collider between two points, and where. Those that the ray starts inside do not count.
---@param x number
---@param y number
---@param to_x number
---@param to_y number
---@param options? moon.PhysicsQueryOptions
---@return moon.Id? id
---@return number? x
---@return number? y
---@return number? normal_x
---@return number? normal_y
function moon.physics.raycast(x, y, to_x, to_y, options) end

---The colliders at a point, in order of id.
---@param x number
---@param y number
---@param options? moon.PhysicsQueryOptions
---@return moon.Id[]
function moon.physics.overlap_point(x, y, options) end

---The colliders that overlap a circle, in order of id.
---@param x number
---@param y number
---@param radius number
---@param options? moon.PhysicsQueryOptions
---@return moon.Id[]
function moon.physics.overlap_circle(x, y, radius, options) end

---The colliders that overlap a rectangle, given by its top left corner, in order of id.
---@param x number
---@param y number
---@param width number
---@param height number
---@param options? moon.PhysicsQueryOptions
---@return moon.Id[]
function moon.physics.overlap_rect(x, y, width, height, options) end

---What an entity's collider touched in the latest step, sensors included, in order of id.
---@param id moon.Id
---@return moon.Id[]
function moon.physics.touching(id) end
