---@meta

---@class moon.SceneOptions
---@field preload? fun() Loads assets, before `enter` or `after_restore`.
---@field enter? fun(data: any) Creates the scene's entities.
---@field exit? fun() Runs just before its entities are destroyed.
---@field pause? fun() Another scene has been pushed over it.
---@field resume? fun(result: any) That scene has been popped.
---@field after_restore? fun(data: any) Runs in place of `enter` when a save slot brings the scene back.
---@field overlay? boolean The scene under it stays visible.
---@field modal? boolean Game-wide systems and processes stand still too while it is on the stack.
---@field transient? boolean Save slots leave it out.

---A screen or a level, with entities and systems of its own.
---@class moon.Scene
---@field name string
local Scene = {}

---Declares a system that runs only in this scene.
---@param name string
---@param options moon.SystemOptions
---@return moon.System
function Scene:system(name, options) end

---Declares a listener that hears the event while this scene is on the stack.
---@param event moon.Event
---@param fn fun(...: any)
---@param options? moon.ListenOptions
---@return fun() unsubscribe
function Scene:on(event, fn, options) end

---@class moon.Transition
---@field fade? number Seconds to fade out and in again.
---@field color? moon.Color What to fade through. Default black.

---Call it to declare a scene. Its functions change the stack, at the end of the tick.
---@class moon.scene
---@overload fun(name: string, options?: moon.SceneOptions): moon.Scene
moon.scene = {}

---Pauses the running scene and enters another.
---@param scene string|moon.Scene
---@param data? any For its `enter`.
---@param transition? moon.Transition
function moon.scene.push(scene, data, transition) end

---Ends the running scene and enters another.
---@param scene string|moon.Scene
---@param data? any
---@param transition? moon.Transition
function moon.scene.replace(scene, data, transition) end

---Ends the running scene and resumes the one under it.
---@param result? any For that one's `resume`.
---@param transition? moon.Transition
function moon.scene.pop(result, transition) end

---Ends the running scene and enters it again. With no scene pushed, `start` runs again in an empty world.
---@param transition? moon.Transition
function moon.scene.restart(transition) end

---The running scene's name; nil if none has been pushed.
---@return string?
function moon.scene.current() end

---The names of the scenes on the stack, lowest first.
---@return string[]
function moon.scene.stack() end

---Whether a change has been asked for and has not happened yet.
---@return boolean
function moon.scene.changing() end

---What `dt` is multiplied by while this scene runs.
---@return number
function moon.scene.time_scale() end

---Multiplies `dt` while this scene runs: 0.5 is slow motion and 0 stands still.
---@param scale number
function moon.scene.set_time_scale(scale) end

---Every declared scene, by name.
---@type table<string, moon.Scene>
moon.scenes = nil
