---@meta

---@class moon.DebugOptions
---@field open? boolean Start with the overlay open.
---@field paused? boolean Start with the manual clock paused.
---@field toggle_key? moon.Key|false Default "backquote".
---@field pause_key? moon.Key|false Default "comma".
---@field step_key? moon.Key|false Default "period".
---@field console_key? moon.Key|false Default "slash".
---@field flags? table<string, boolean> By full name, such as "physics.colliders".
---@field max_shapes? integer How many shapes the game's contributors may draw in a frame. Default 1024.
---@field max_lines? integer How many lines they may add. Default 32.
---@field samples? integer How many samples each statistic keeps. Default 120.

---Draws in the world, through the running scene's camera. Outlines and text keep their size whatever the zoom.
---Each method that draws returns false once `max_shapes` is used up.
---@class moon.DebugView
---@field zoom number The camera's.
local DebugView = {}

---Whether a flag is on.
---@param flag string One of this contributor's.
---@return boolean
function DebugView:flag(flag) end

---Draws a rectangle.
---@param x number
---@param y number
---@param width number
---@param height number
---@param color? moon.Color
---@param options? table As for `moon.draw.rect`. Without any, it is a thin outline.
---@return boolean drawn
function DebugView:rect(x, y, width, height, color, options) end

---Draws a circle.
---@param x number
---@param y number
---@param radius number
---@param color? moon.Color
---@param options? table As for `moon.draw.circle`. Without any, it is a thin outline.
---@return boolean drawn
function DebugView:circle(x, y, radius, color, options) end

---Draws a line.
---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param color? moon.Color
---@param options? table As for `moon.draw.line`.
---@return boolean drawn
function DebugView:line(x1, y1, x2, y2, color, options) end

---Draws a closed outline.
---@param points number[]
---@param color? moon.Color
---@param options? table As for `moon.draw.polygon`. Without any, it is a thin outline.
---@return boolean drawn
function DebugView:polygon(points, color, options) end

---Draws a line through points.
---@param points number[]
---@param color? moon.Color
---@param options? table As for `moon.draw.polyline`.
---@return boolean drawn
function DebugView:polyline(points, color, options) end

---Draws upright text at a point of the world.
---@param text string|number
---@param x number
---@param y number
---@param options? table As for `moon.draw.text`. Without any, it is a small label.
---@return boolean drawn
function DebugView:text(text, x, y, options) end

---Adds to the overlay's panel. Each method that adds returns false once `max_lines` is used up.
---@class moon.DebugHud
---@field width number The game's.
---@field height number
local DebugHud = {}

---Whether a flag is on.
---@param flag string One of this contributor's.
---@return boolean
function DebugHud:flag(flag) end

---A line of text.
---@param text string|number
---@param color? moon.Color
---@return boolean added
function DebugHud:line(text, color) end

---A line with a label on the left and a value on the right.
---@param label string|number
---@param value any
---@param share? number From 0 to 1: the length of a bar behind it.
---@return boolean added
function DebugHud:row(label, value, share) end

---The callbacks run in each draw phase while the overlay is open, and must not change the game.
---@class moon.ContributorOptions
---@field flags? table<string, boolean> Each flag, and whether it is on at first.
---@field world? fun(view: moon.DebugView)
---@field hud? fun(hud: moon.DebugHud)

---@class moon.Contributor
---@field name string
local Contributor = {}

---Takes it off the overlay, until it is declared again.
function Contributor:remove() end

---The overlay and the manual clock. In a packed game they are off, and what would work them does nothing.
---@class moon.debug
---@field available boolean False in a packed game.
moon.debug = {}

---Declares something that the overlay shows.
---@param name string
---@param options moon.ContributorOptions
---@return moon.Contributor
function moon.debug.contributor(name, options) end

---Whether a flag is on.
---@param name string A contributor's name, a dot and a flag's: "physics.colliders".
---@return boolean
function moon.debug.flag(name) end

---Turns a flag on or off, as its check box does.
---@param name string
---@param on boolean
function moon.debug.set_flag(name, on) end

---Shows the overlay.
function moon.debug.open() end

---Hides the overlay.
function moon.debug.close() end

---Whether the overlay shows. It is no part of a recording: let no play depend on it.
---@return boolean
function moon.debug.is_open() end

---Stops the ticks after this one. Tests and `--headless --frames` keep their own clock, and go on.
function moon.debug.pause() end

---Lets the ticks go on.
function moon.debug.resume() end

---Pauses, and lets some ticks run before the next frame.
---@param ticks? integer Default 1.
function moon.debug.step(ticks) end

---Whether the manual clock is paused. It is no part of a recording either.
---@return boolean
function moon.debug.is_paused() end

---Rolling figures by name, each of which the overlay graphs. One with no samples reads as nil.
---@class moon.debug.stats
moon.debug.stats = {}

---Adds a sample, in place of the oldest once there are `debug.samples`.
---@param name string
---@param value number
function moon.debug.stats.push(name, value) end

---Calls `fn`, and pushes the milliseconds that it took. They differ from run to run: let no play depend on them.
---@param name string
---@param fn function
---@param ... any
---@return any ... What `fn` returns.
function moon.debug.stats.time(name, fn, ...) end

---The latest sample.
---@param name string
---@return number?
function moon.debug.stats.latest(name) end

---The mean of the samples.
---@param name string
---@return number?
function moon.debug.stats.average(name) end

---The least of the samples.
---@param name string
---@return number?
function moon.debug.stats.min(name) end

---The greatest of the samples.
---@param name string
---@return number?
function moon.debug.stats.max(name) end

---@class moon.OverlayText
---@field lines string[] The main panel's. A row reads "label: value", and a flag "[x] name".
---@field selected? moon.Id
---@field entity string[] The lines of the selected entity's panel.
---@field console string[] What the console has been given and has said, with the log's entries.

---What the overlay said when it was last drawn; nil while it is closed.
---@return moon.OverlayText?
function moon.test.overlay() end
