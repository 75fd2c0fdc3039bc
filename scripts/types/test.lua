---@meta

---It exists only under `moonlet test`.
---@class moon.test
moon.test = {}

---@class moon.StartOptions
---@field seed? number Default 1.
---@field game? string The first script. Default "main.lua".
---@field clock? number What `os.time` begins at.
---@field mods? string[]|boolean The only mods to load, with those that they need; false for none. Default all.
---@field systems? string|string[] Only these run, in an empty world: the game's `preload` and `start` are left out.

---Loads the game afresh, with no saved data, and runs its `start`.
---@param options? moon.StartOptions
function moon.test.start(options) end

---Quits the game and starts it again, keeping what it saved.
---@param options? moon.StartOptions
function moon.test.restart(options) end

---Restarts the running scene, as F5 does.
function moon.test.restart_scene() end

---Runs ticks, each followed by the draw phase. An error in the game fails the test.
---@param count? integer Default 1.
function moon.test.frames(count) end

---Runs the whole number of ticks nearest to this time.
---@param seconds number
function moon.test.seconds(seconds) end

---Moves timers, tweens and coroutines on in one step, and runs no system.
---@param seconds number
function moon.test.advance(seconds) end

---Moves a plain model through time in slices that add up to `seconds`. It runs no tick.
---@param model fun(dt: number)|table A function, or a table with an `update(dt)` or `:update(dt)`.
---@param seconds number
---@param slice? number Default one tick.
function moon.test.step(model, seconds, slice) end

---Holds a key from the next tick on.
---@param key moon.Key
function moon.test.press(key) end

---@param key moon.Key
function moon.test.release(key) end

---Holds a key for one tick, and runs a second with it released.
---@param key moon.Key
function moon.test.tap(key) end

---@param x number
---@param y number
function moon.test.move_mouse(x, y) end

---Clicks at a point, and runs the tick that sees it.
---@param x number
---@param y number
---@param button? moon.Key Default "mouse_left".
function moon.test.click(x, y, button) end

---Turns the mouse wheel in the next tick.
---@param x number
---@param y number
function moon.test.scroll(x, y) end

---Gives the window the focus, or takes it away, from the next tick on.
---@param focused boolean
function moon.test.focus(focused) end

---Sets what `os.time` tells. It then moves on with the ticks.
---@param seconds number Since 1970.
function moon.test.set_clock(seconds) end

---Draws a frame and gives one pixel's colour. It needs a graphics adapter; a software one serves.
---@param x number
---@param y number
---@return string color "#rrggbb"
function moon.test.pixel(x, y) end

---@alias moon.DrawnKind "rect"|"circle"|"polygon"|"path"|"image"|"text"

---Something on the screen. `x`, `y`, `width` and `height` give the upright box around it, after the camera.
---@class moon.Drawn
---@field kind moon.DrawnKind A line is a turned "rect", and a polyline a "path".
---@field x number
---@field y number
---@field width number
---@field height number
---@field rotation number
---@field color string "#rrggbb"
---@field alpha number
---@field stroke? number The width of an outline.
---@field text? string
---@field image? string The path of its image or sheet.
---@field region? { x: integer, y: integer, width: integer, height: integer } The part of the picture, if not all of it.

---@class moon.DrawnFilter
---@field kind? moon.DrawnKind
---@field text? string
---@field image? string|moon.Image|moon.Sheet
---@field color? moon.Color Its alpha does not count.
---@field at? { x: number, y: number } A point within its box.

---Draws a frame and lists what shows, back to front. It needs no graphics adapter.
---@param filter? moon.DrawnFilter
---@return moon.Drawn[]
function moon.test.drawn(filter) end

---Edits a file for this test only: gives it `text`, deletes it if that is false, or replaces `text` in it.
---@param path string
---@param text string|false
---@param replacement? string
function moon.test.edit(path, text, replacement) end

---Reloads the game as saving a file does.
---@return boolean ok
---@return string|string[] result The error; or, if it loaded, the warnings about old code that still runs.
function moon.test.reload() end

---Runs `fn`, and gives the errors that the engine caught meanwhile, which then do not fail the test.
---@param fn fun()
---@return string[] messages
function moon.test.errors(fn) end

---The engine's warnings since the last call.
---@return string[] messages
function moon.test.warnings() end

---Whether the game has called `moon.quit`.
---@return boolean
function moon.test.has_quit() end

---How long this test may take in real time. By default 60, and 5 for its own code at a stretch.
---@param seconds number
function moon.test.timeout(seconds) end

---Real time in seconds, for benchmarks.
---@return number
function moon.test.stopwatch() end
