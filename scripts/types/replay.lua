---@meta
-- Rewinding, and recordings in tests.

---@class moon.ReplaySettings
---@field on_save? boolean Have each save play the input so far again, under the new code. F8 switches it.
---@field rewind_seconds? number How far F7 goes back. Default 5.

---@class moon.ReplayOptions
---@field frames? integer Stops after this many ticks. By default, it plays to the end.
---@field each? fun(tick: integer) Called after each tick.
---@field mods? string[]|boolean As for `moon.test.start`. Default: those that the recording names.
---@field game? string The game's first script. Default "main.lua".

---Starts the game with a recording's seed, saves, clock and mods, and plays its input under the code as it is now.
---@param path string A recording or a crash report, within the game's folder.
---@param options? moon.ReplayOptions
---@return integer? tick The first that differs from the recording; nil if none does.
function moon.test.replay(path, options) end
