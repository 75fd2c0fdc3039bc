---@meta

---An entity. Ids are never used twice.
---@alias moon.Id number

---A kind of component. Call it with fields to make a value for `moon.spawn` or `moon.add`.
---@class moon.Component
---@field name string
---@overload fun(fields?: table): moon.ComponentValue

---A component with its fields, such as `Velocity { x = 1 }`. It can be used any number of times.
---@class moon.ComponentValue

---What `moon.without` gives.
---@class moon.Without

---An entity's place. For a child it is relative to the parent.
---@class moon.Transform
---@field x number
---@field y number
---@field rotation number Clockwise.
---@field scale number Default 1.

---@type moon.Component
moon.Transform = nil

---Every declared component, by name.
---@type table<string, moon.Component>
moon.components = nil

---Declares a component. A number or boolean field keeps that type; any other field can hold any value.
---@param name string
---@param defaults? table<string, any> Leave them out for a marker.
---@return moon.Component
function moon.component(name, defaults) end

---Creates an entity in the running scene. A string as the first argument names it.
---@param ... string|moon.Component|moon.ComponentValue
---@return moon.Id
function moon.spawn(...) end

---Destroys an entity and its children. Doing so again is harmless.
---@param id moon.Id
function moon.destroy(id) end

---Whether the entity exists. False for nil.
---@param id? moon.Id
---@return boolean
function moon.alive(id) end

---The oldest entity in the running scene with this name.
---@param name string
---@return moon.Id?
function moon.find(name) end

---The name that an entity was spawned with.
---@param id moon.Id
---@return string?
function moon.name(id) end

---An entity's component, to read and write in place: nil if it has none, and `true` for a marker.
---It stays valid for as long as the entity has the component.
---@param id moon.Id
---@param component moon.Component
---@return any
function moon.get(id, component) end

---Whether the entity is alive and has the component.
---@param id moon.Id
---@param component moon.Component
---@return boolean
function moon.has(id, component) end

---Gives an entity components, replacing any of the same kind.
---@param id moon.Id
---@param ... moon.Component|moon.ComponentValue
function moon.add(id, ...) end

---Takes a component away, if the entity has it.
---@param id moon.Id
---@param component moon.Component
function moon.remove(id, component) end

---Loops over the running scene's entities that have all these components: `for id, a, b in moon.query(A, B) do`.
---@param ... moon.Component|moon.Without
---@return fun(): moon.Id, any, any, any, any, any, any
function moon.query(...) end

---How many of the running scene's entities have all these components.
---@param ... moon.Component|moon.Without
---@return integer
function moon.count(...) end

---As the last argument of `moon.query` or `moon.count`: leaves out entities that have any of these components.
---@param ... moon.Component
---@return moon.Without ...
function moon.without(...) end

---Makes an entity move with another and die with it. Its Transform is then relative to the parent's.
---@param id moon.Id
---@param parent? moon.Id Nil detaches it.
function moon.set_parent(id, parent) end

---The entity that this one is a child of, if any.
---@param id moon.Id
---@return moon.Id?
function moon.parent(id) end

---An entity's children, in the order in which they were attached.
---@param id moon.Id
---@return moon.Id[]
function moon.children(id) end

---An entity's Transform combined with those of its ancestors.
---@param id moon.Id
---@return number x
---@return number y
---@return number rotation
---@return number scale
function moon.world_transform(id) end

---After a jump: shows the entity at its new place at once, with no glide on a fast display.
---@param id moon.Id
function moon.snap(id) end
