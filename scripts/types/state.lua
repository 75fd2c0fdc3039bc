---@meta

---Who a listener or process ends with: an entity, the running scene or the whole game. By default it is the running
---scene, or the game for one made in top-level code or in `start`.
---@alias moon.Owner moon.Id|"scene"|"game"

---How to tell that a value is unchanged. By default it is `==`.
---@alias moon.Equality "shallow"|"deep"|fun(a: any, b: any): boolean

---@class moon.ListenOptions
---@field owner? moon.Owner
---@field throttle? number Call at most once in this many seconds of game time: at once, and then with the latest value.
---@field debounce? number Call only when this many seconds of game time have passed without another change.

---@class moon.SignalOptions
---@field persist? boolean Load the value before first use, and save it whenever it changes.
---@field equals? moon.Equality

---A named value that tells its subscribers when it changes.
---@class moon.Signal
---@field name string
---@field listeners integer How many subscribers it has.
local Signal = {}

---The value. A derived signal, an effect or a UI component that reads it follows its changes.
---@return any
function Signal:get() end

---Subscribers are told unless the value is unchanged.
---@param value any
function Signal:set(value) end

---Sets the value to what `fn` returns. For a table, `fn` may instead change it in place and return nothing.
---@param fn fun(value: any): any
function Signal:update(fn) end

---Calls `fn` after each change.
---@param fn fun(value: any, previous: any)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
function Signal:subscribe(fn, options) end

---Declares a named value that tells its subscribers when it changes.
---@param name string
---@param initial any
---@param options? moon.SignalOptions
---@return moon.Signal
function moon.signal(name, initial, options) end

---Every declared signal, by name.
---@type table<string, moon.Signal>
moon.signals = nil

---@class moon.DerivedOptions
---@field name? string For error messages.
---@field equals? moon.Equality

---A read-only signal, worked out from others.
---@class moon.Derived
local Derived = {}

---The value, brought up to date.
---@return any
function Derived:get() end

---Calls `fn` after each change.
---@param fn fun(value: any, previous: any)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
function Derived:subscribe(fn, options) end

---A read-only signal that is worked out from the signals and stores that `fn` reads.
---@param fn fun(): any
---@param options? moon.DerivedOptions
---@return moon.Derived
function moon.derived(fn, options) end

---Runs `fn` now, and again whenever a signal that it read changes. `fn` may return a function that cleans up after it.
---@param fn fun(): fun()?
---@param options? { owner: moon.Owner? }
---@return fun() stop
function moon.effect(fn, options) end

---Runs `fn`, and tells subscribers of its changes once, afterwards.
---@param fn fun(): any
---@return any result
function moon.batch(fn) end

---A named table of fields that tells its subscribers when any changes.
---@class moon.Store
---@field name string
---@field listeners integer
local Store = {}

---The current fields. Each `set` makes a new table.
---@return table
function Store:get() end

---Changes the given fields and keeps the rest.
---@param changes table
function Store:set(changes) end

---Changes the fields that `fn` returns. `fn` may instead change the state in place and return nothing.
---@param fn fun(state: table): table?
function Store:update(fn) end

---Calls `fn` after each change.
---@param fn fun(state: table, previous: table)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
function Store:subscribe(fn, options) end

---A derived signal of one part of the state, which changes only when that part does.
---@param selector fun(state: table): any
---@param options? moon.DerivedOptions
---@return moon.Derived
function Store:select(selector, options) end

---Declares a named table of fields that tells its subscribers when any changes. `set` takes only the fields of
---`initial`, unless that is empty.
---@param name string
---@param initial table
---@param options? moon.SignalOptions
---@return moon.Store
function moon.store(name, initial, options) end

---Every declared store, by name.
---@type table<string, moon.Store>
moon.stores = nil

---A named message, which any script can emit or listen to.
---@class moon.Event
---@field name string
---@field listeners integer
local Event = {}

---Calls every listener that is not on an entity, at once, with these arguments.
---@param ... any
function Event:emit(...) end

---Calls the listeners on the entity, on its ancestors, in its scene and of the game, with `id` and these arguments.
---@param id moon.Id
---@param ... any
function Event:emit_on(id, ...) end

---Listens to the event; with an id first, to it on that entity and its descendants.
---@param fn fun(...: any)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
---@overload fun(self: moon.Event, id: moon.Id, fn: fun(id: moon.Id, ...: any), options?: moon.ListenOptions): fun()
function Event:on(fn, options) end

---Like `on`, for the next time only.
---@param fn fun(...: any)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
---@overload fun(self: moon.Event, id: moon.Id, fn: fun(id: moon.Id, ...: any), options?: moon.ListenOptions): fun()
function Event:once(fn, options) end

---From a listener: the remaining listeners do not hear this one.
function Event:stop() end

---Declares an event.
---@param name string
---@return moon.Event
function moon.event(name) end

---Every declared event, by name.
---@type table<string, moon.Event>
moon.events = nil

---Registers a table under a name: for the game in top-level code or `start`, and otherwise for the running scene.
---A save slot keeps what its `serialize` method returns and gives that to `hydrate`, or else keeps its fields.
---@generic T: table
---@param name string
---@param state T
---@return T state
function moon.service(name, state) end

---Services by name: the running scene's, then those of the scenes under it, then the game's.
---@type table<string, any>
moon.services = nil
