---@meta

---@class moon.SceneInfo
---@field name? string The root scene, which is always the first, has none.
---@field entities integer
---@field paused boolean Whether another scene lies on top of it.
---@field broken boolean Whether its `enter` failed.
---@field time_scale number

---@class moon.EntityInfo
---@field id moon.Id
---@field name? string
---@field parent? moon.Id
---@field tags string[] Its components that have no fields.
---@field components string[] All of them, by name.
---@field position? { x: number, y: number } In the world.

---@class moon.EntityDetails: moon.EntityInfo
---@field scene? string
---@field data table<string, table> The fields of each component that has any.

---@class moon.SystemInfo
---@field name string
---@field phase moon.Phase
---@field priority number
---@field enabled boolean
---@field failed boolean Whether an error has turned it off.
---@field scene? string
---@field place? string The file and line that declare it.
---@field milliseconds? number Its average time, while the overlay is open.
---@field uncompiled? { place: string, reason: string } Why its hot loop is not compiled, while the overlay is open.

---@class moon.ErrorInfo
---@field kind "load"|"play"|"mod"|"asset"|"stale" "mod" is for one that does not load.
---@field message string
---@field detail string The source line and the stack.
---@field title string What became of the game.

---@class moon.SignalInfo
---@field name string
---@field kind "signal"|"store"
---@field value any
---@field persist boolean
---@field listeners integer

---@class moon.GameInfo
---@field title string
---@field frame integer
---@field time number
---@field paused boolean Whether the manual clock is.
---@field scenes moon.SceneInfo[]
---@field counts table<string, integer> Of entities, systems, components, signals, stores and events.
---@field errors moon.ErrorInfo[]

---@class moon.InspectOptions
---@field with? moon.Component|string Only entities that have this.
---@field scene? string|integer A name, or a place in the stack. Default: the running scene.
---@field limit? integer Default 1000.
---@field offset? integer How many to skip.

---The running game as plain data. Each result is a copy. In a packed game each list is empty, and all else is nil.
---@class moon.inspect
moon.inspect = {}

---The frame, the scene stack, counts and errors.
---@return moon.GameInfo?
function moon.inspect.snapshot() end

---The scene stack, from the bottom.
---@return moon.SceneInfo[]
function moon.inspect.scenes() end

---Lists a scene's entities.
---@param options? moon.InspectOptions
---@return moon.EntityInfo[] entities
---@return integer? total How many there are, whatever the limit and offset.
function moon.inspect.entities(options) end

---One entity with its data. A name is looked for in the running scene first, and then in those below.
---@param entity string|moon.Id
---@return moon.EntityDetails?
function moon.inspect.entity(entity) end

---Where an entity is in the world; nil if there is no such entity, or it has no Transform.
---@param entity string|moon.Id
---@return { x: number, y: number }?
function moon.inspect.position(entity) end

---Whether there is such an entity, and it has the component.
---@param entity string|moon.Id
---@param component moon.Component|string
---@return boolean?
function moon.inspect.has(entity, component) end

---The fields of one of an entity's components.
---@param entity string|moon.Id
---@param component moon.Component|string
---@return table?
function moon.inspect.component(entity, component) end

---Every system, in running order.
---@return moon.SystemInfo[]
function moon.inspect.systems() end

---What is broken now.
---@return moon.ErrorInfo[]
function moon.inspect.errors() end

---Every signal and then every store, by name.
---@return moon.SignalInfo[]
function moon.inspect.signals() end
