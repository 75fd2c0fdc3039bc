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

---Lets it run.
function System:enable() end

---Keeps it from running until it is enabled.
function System:disable() end

---Runs something else in its place. It keeps its name, and its query and place in the order unless they are given.
---@param with moon.SystemOptions|fun(...: any) A function stands for `run` or `each`, whichever the system has.
---@param options? { owner: moon.Owner? }
---@return fun() undo
function System:replace(with, options) end

---Puts a function around it. That is called with the system's own function, and then what `run` or `each` would get.
---@param wrapper fun(original: fun(...: any), ...: any)
---@param options? { owner: moon.Owner? }
---@return fun() undo
function System:wrap(wrapper, options) end

---Declares a system that runs in every scene. Systems run in the order of declaration unless told otherwise.
---@param name string
---@param options moon.SystemOptions
---@return moon.System
function moon.system(name, options) end

---Every declared system, by name. A scene's are under "scene.name".
---@type table<string, moon.System>
moon.systems = nil
