---@meta

---@alias moon.Phase "input"|"update"|"late"|"draw"

---@class moon.SystemOptions
---@field run? fun(dt: number) Called once a tick.
---@field query? moon.Component[] With `each`, in place of `run`.
---@field each? fun(id: moon.Id, ...: any) Called for each entity with its id, its components in order, and `dt`.
---@field without? moon.Component[] Leaves out entities that have any of these.
---@field phase? moon.Phase Default "update".
---@field before? string|string[] Systems that this one runs before.
---@field after? string|string[]
---@field priority? number Lower runs first. Default 0.
---@field enabled? boolean Default true.

---@class moon.System
---@field name string
---@field phase moon.Phase
---@field priority number
---@field enabled boolean False too while it is off because of an error.
local System = {}

function System:enable() end

function System:disable() end

---Declares a system that runs in every scene. Systems run in the order of declaration unless told otherwise.
---@param name string
---@param options moon.SystemOptions
---@return moon.System
function moon.system(name, options) end

---Every declared system, by name. A scene's are under "scene.name".
---@type table<string, moon.System>
moon.systems = nil
