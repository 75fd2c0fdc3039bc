---@meta

---A timer, tween, group or coroutine.
---@class moon.Process
---@field running boolean It has neither finished nor been cancelled.
---@field done boolean It has finished.
local Process = {}

---Ends it where it is. Cancelling a step of a group cancels the group.
function Process:cancel() end

---@class moon.ProcessOptions
---@field owner? moon.Owner
---@field on_done? fun() Called when it finishes, and not when it is cancelled.

---@class moon.LoopOptions: moon.ProcessOptions
---@field loop? integer|boolean How many times it runs; `true` is for ever.

---Calls `fn` once, after `seconds` of game time.
---@param seconds number
---@param fn fun()
---@param options? { owner: moon.Owner? }
---@return moon.Process
function moon.after(seconds, fn, options) end

---Calls `fn` every `seconds` of game time, for ever unless `loop` is given.
---@param seconds number
---@param fn fun()
---@param options? moon.LoopOptions
---@return moon.Process
function moon.every(seconds, fn, options) end

---@class moon.TweenOptions: moon.LoopOptions
---@field ease? string|fun(t: number): number A name in `moon.ease`, or a curve. Default "linear".
---@field delay? number
---@field yoyo? boolean Every second loop goes back. `loop` is then 2 by default.

---Moves number and colour fields to new values. It takes them over from older tweens, and one on a
---component ends with its entity.
---@param target any A table, or a component from `moon.get`.
---@param goals table<any, number|moon.Color>
---@param seconds number
---@param options? moon.TweenOptions
---@return moon.Process
function moon.tween(target, goals, seconds, options) end

---Easing curves: `linear`, and `in_`, `out_` and `in_out_` forms of `quad`, `cubic`, `quart`, `quint`, `sine`, `expo`,
---`circ`, `back`, `elastic` and `bounce`.
---@type table<string, fun(t: number): number>
moon.ease = nil

---A process that has just been made, seconds to wait, or a function. A function may return a process to wait for.
---@alias moon.Step moon.Process|number|fun(): any

---Runs steps one after another.
---@param steps moon.Step[]
---@param options? moon.LoopOptions
---@return moon.Process
function moon.sequence(steps, options) end

---Runs steps together, and finishes when all have.
---@param steps moon.Step[]
---@param options? moon.LoopOptions
---@return moon.Process
function moon.parallel(steps, options) end

---Runs `fn` now, up to its first `moon.wait`.
---@param fn fun()
---@param options? moon.ProcessOptions
---@return moon.Process
function moon.coroutine(fn, options) end

---Inside `moon.coroutine`: waits for seconds, an event (returning its arguments), a process (returning whether it
---finished), or a function to return something true (returning that). With nothing, it waits for the next tick.
---@param what? number|moon.Event|moon.Process|fun(): any
---@return any ...
function moon.wait(what) end
