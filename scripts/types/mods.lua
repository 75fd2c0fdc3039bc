---@meta

---@class moon.ModOptions
---@field start? fun() Runs after the game's `start`, and when the mod is switched on in play.
---@field enter? fun(scene: string, data: any) Runs after any scene's `enter`, and when the mod is switched on in it.
---@field after_restore? fun(data: any) Runs once a save slot has brought the mod's entities back.
---@field stop? fun() Runs when the mod is switched off, before what it has made is taken away.

---A mod that is running.
---@class moon.Mod
---@field id string
---@field name string
---@field version string
---@field exports any What its main.lua returned.
---@field settings table<string, any> What the player has chosen, by the names in its mod.toml. Read-only.

---A mod that is installed.
---@class moon.InstalledMod
---@field id string
---@field name string
---@field version? string Nil if its mod.toml cannot be read.
---@field description string
---@field enabled boolean Whether its switch is on.
---@field running boolean
---@field problem? string Why it is not running, though its switch is on.
---@field clashes string[] What it replaces and a later mod does too.
---@field settings table<string, any>

---A mod calls it, once with options and any number of times without, and gets itself. Its functions are for a game's
---own mod menu, and take effect at the end of the tick.
---@class moon.mod
---@overload fun(options?: moon.ModOptions): moon.Mod
moon.mod = {}

---Every mod that is installed for this game, by id. It is empty while the scripts load.
---@return moon.InstalledMod[]
function moon.mod.list() end

---Switches a mod on, and saves that choice. A mod cannot call it.
---@param id string
function moon.mod.enable(id) end

---Switches a mod off, and saves that choice. A mod cannot call it.
---@param id string
function moon.mod.disable(id) end

---Changes one of a mod's settings, and saves it. A mod cannot call it.
---@param id string
---@param setting string
---@param value boolean|number|string|nil Nil for the default.
function moon.mod.set(id, setting, value) end

---The running mods, by id. `pairs` gives them in load order.
---@type table<string, moon.Mod?>
moon.mods = nil

---A switch and the settings of each mod, as the pause menu shows them. Put it in a ScrollBox.
---@param properties? {}
---@return moon.Widget
function moon.ui.ModList(properties) end
