---@meta

---Groups tests.
---@param name string
---@param body fun()
function describe(name, body) end

---Declares a test. It begins in an empty world.
---@param name string
---@param body fun()
function it(name, body) end

---Runs before each test of the enclosing `describe`.
---@param body fun()
function before_each(body) end

---Runs after each test of the enclosing `describe`, also a failed one.
---@param body fun()
function after_each(body) end

---It exists only under `moonlet test`.
---@class moon.test
moon.test = {}

---@class moon.StartOptions
---@field seed? number Default 1.
---@field game? string The first script. Default "main.lua".
---@field clock? number What `os.time` begins at.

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

---How long this test may keep running the game. Default 60.
---@param seconds number
function moon.test.timeout(seconds) end

---Real time in seconds, for benchmarks.
---@return number
function moon.test.stopwatch() end
