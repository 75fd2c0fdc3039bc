-- `moon.scene`: declaring scenes, and asking for the stack to change.

local calls = require("moon.core.stack")
local change = require("moon.scene.change")
local check = require("moon.core.check")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local event = require("moon.state.event")
local handle = require("moon.core.handle")
local listener = require("moon.state.listener")
local realm = require("moon.core.realm")
local stack = require("moon.scene.stack")
local system = require("moon.world.system")
local time = require("moon.time.time")

local scene = {}

local Scene = handle.class("scene")
Scene.given = { "preload", "enter", "exit", "pause", "resume", "after_restore" }

local FLAGS = { "overlay", "modal", "transient" }
local OPTIONS = {}
for _, hook in ipairs(Scene.given) do
  OPTIONS[hook] = "function"
end
for _, flag in ipairs(FLAGS) do
  OPTIONS[flag] = "boolean"
end
local CHANGE_OPTIONS = { fade = "number", color = "string, number or table" }

---@param name string
---@param spec? table
---@return table scene
function scene.declare(name, spec)
  check.name(name, "moon.scene: the name")
  spec = check.options(spec, OPTIONS, ("scene '%s'"):format(name))
  local record = {}
  for key in pairs(OPTIONS) do
    record[key] = spec[key]
  end
  return (realm.declare(Scene, name, record))
end

---@param old table
---@param new table
function Scene.adopt(old, new)
  for _, flag in ipairs(FLAGS) do
    old[flag] = new[flag]
  end
end

---A copy that is on the stack goes on, without hooks.
---@param record table
function Scene.retire(record)
  record.dead = true
end

---@param self table
---@param name string
---@param spec table
---@return table system
function Scene.methods.system(self, name, spec)
  return (system.declare_for(name, spec, Scene.of(self, "scene:system").name))
end

---@param self table
---@param which table
---@param fn function
---@param options? table
---@return fun() unsubscribe
function Scene.methods.on(self, which, fn, options)
  local name = Scene.of(self, "scene:on").name
  if context.locked ~= "load" then
    check.fail("scene:on declares a listener, in top-level code; inside a scene, event:on ends with it anyway")
  end
  return (
    listener.add(event.class.of(which, "scene:on's first argument"), fn, options, "scene:on", { scene_name = name })
  )
end

---@param record table
---@return string
function Scene.properties.name(record)
  return record.name
end

---@param which any A name or a scene.
---@param what string
---@return string
local function name_of(which, what)
  local name = type(which) == "string" and which or Scene.of(which, what).name
  local record = realm.resolve("scene", name, type(which) == "string" and calls.author())
  if not record then
    check.fail("%s: there is no scene '%s'%s", what, name, check.hint(name, realm.all("scene")))
  end
  return record.name
end

---@param what string
---@param request moonlet.Change
---@param options any
local function request_change(what, request, options)
  options = check.options(options, CHANGE_OPTIONS, what)
  check.number(options.fade or 0, what .. ": fade", 0)
  request.fade, request.color = options.fade or 0, color.pack(options.color or "#000000", what .. ": color")
  change.request(request, what)
end

scene.api = {}

---@param which any
---@param data? any
---@param options? table
function scene.api.push(which, data, options)
  check.unlocked("moon.scene.push")
  local request = { apply = change.push, name = name_of(which, "moon.scene.push"), data = data, growth = 1 }
  request_change("moon.scene.push", request, options)
end

---@param which any
---@param data? any
---@param options? table
function scene.api.replace(which, data, options)
  check.unlocked("moon.scene.replace")
  local request = { apply = change.replace, name = name_of(which, "moon.scene.replace"), data = data }
  request.growth = change.depth() == 1 and 1 or 0
  request_change("moon.scene.replace", request, options)
end

---@param result? any
---@param options? table
function scene.api.pop(result, options)
  check.unlocked("moon.scene.pop")
  if change.depth() == 1 and not change.waiting() then
    check.fail("moon.scene.pop: no scene has been pushed")
  end
  request_change("moon.scene.pop", { apply = change.pop, data = result, growth = -1 }, options)
end

---@param options? table
function scene.api.restart(options)
  check.unlocked("moon.scene.restart")
  request_change("moon.scene.restart", { apply = change.restart, growth = 0 }, options)
end

---@return string? name
function scene.api.current()
  return context.locked ~= "load" and select(2, realm.split(stack.top().name)) or nil
end

---@return string[] names
function scene.api.stack()
  local names = {}
  for index = 2, context.locked ~= "load" and #stack.list or 0 do
    names[index - 1] = select(2, realm.split(stack.list[index].name))
  end
  return names
end

---@return boolean
function scene.api.changing()
  return change.waiting()
end

---@return number
function scene.api.time_scale()
  return context.scene.time_scale
end

---@param scale number
function scene.api.set_time_scale(scale)
  check.unlocked("moon.scene.set_time_scale")
  check.number(scale, "moon.scene.set_time_scale: the scale", 0, time.MAX_SCALE)
  context.scene.time_scale = scale
end

return scene
