---@meta

---The engine. Times are in seconds, angles in radians and lengths in game units, with y down.
---@class moon
---@field version string The engine's version, such as "0.1.0".
moon = {}

---`"#rrggbb"`, `"#rrggbbaa"`, `0xrrggbb`, or `{ r, g, b, a }` in 0..1. All are sRGB.
---@alias moon.Color string|integer|number[]|{ r: number, g: number, b: number, a: number? }

---@class moon.Limits
---@field seconds? number How long one callback may run before it is stopped. Default 2.
---@field memory_mb? number What scripts and entities together may take. Default 1024.

---@class moon.GameOptions
---@field title? string The window's title.
---@field description? string A line for the cabinet.
---@field thumbnail_time? number Seconds that the game is played for the cabinet's picture of it. Default 3.
---@field width? integer Default 800. The window may have any size: the game is scaled to fit.
---@field height? integer Default 600.
---@field background? moon.Color Default black.
---@field filter? moon.Filter How images are scaled unless they say otherwise. Default "smooth".
---@field integer_scale? boolean Show the game only at whole multiples of its size, where the window allows.
---@field theme? moon.Theme How widgets look.
---@field tick_rate? number Ticks a second. Default 60.
---@field pause_on_blur? boolean Stop ticking while the window does not have the focus.
---@field limits? moon.Limits
---@field physics? moon.PhysicsOptions
---@field replay? moon.ReplaySettings
---@field debug? moon.DebugOptions
---@field log? moon.LogOptions
---@field preload? fun() Loads assets, before `start`. `moonlet check` runs it too.
---@field start? fun() Creates the game's first entities. It runs once, and not again on a reload.
---@field after_restore? fun(data: any) Runs when a save slot has been loaded.
---@field version? integer The version of the game's saved data. Default 1.
---@field migrations? table<integer, fun(save: moon.SaveData)> Each changes saved data to the version of its key.
---@field slot_migrations? table<integer, fun(slot: table)> The same for save slots.

---Describes the game. Call it once, in top-level code.
---@param options moon.GameOptions
function moon.game(options) end

---The game's size, as given to `moon.game`.
---@return integer width
---@return integer height
function moon.size() end

---How many ticks have begun: 1 in the first, and 0 in `start` and in top-level code.
---@return integer
function moon.frame() end

---Game time: the sum of every tick's `dt`, this tick's included.
---@return number seconds
function moon.time() end

---Ends the game when this tick is over.
function moon.quit() end
