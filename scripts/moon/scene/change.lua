-- Changes to the scene stack. They wait for the end of the tick, so no system sees the world change under it, and
-- happen in the order asked for; one with a fade happens when the screen is covered.

local calls = require("moon.core.stack")
local check = require("moon.core.check")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local leftovers = require("moon.scene.leftovers")
local owner = require("moon.core.owner")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local stack = require("moon.scene.stack")

local change = {}

---@class moonlet.Change
---@field apply fun(request: moonlet.Change)
---@field growth? integer What it does to the depth of the stack.
---@field name? string
---@field data? any
---@field fade? number
---@field color? integer
---@field elapsed? number
---@field frames? moonlet.Frame[] Who asked.

---A change with a fade that has begun.
---@class moonlet.Fade: moonlet.Change
---@field fade number
---@field color integer
---@field elapsed number

local MAX_DEPTH = 64
local MAX_WAITING = 1000

---@type moonlet.Change[]
local waiting = {}
---The change whose second half, the fade back in, is showing.
---@type moonlet.Fade|false
local clearing = false

local NO_SCENE = {}

---What was declared for a scene. The root scene's hooks are the game's.
---@param instance moonlet.SceneInstance
---@return table
function change.declaration(instance)
  return instance.name and (realm.find("scene", instance.name) or NO_SCENE) or game.config()
end

---@param instance moonlet.SceneInstance
---@param hook string
---@param ... any
---@return boolean ok
function change.call(instance, hook, ...)
  local declaration = change.declaration(instance)
  local label = instance.name and ("The %s of scene '%s'"):format(hook, instance.name) or "The game's " .. hook
  local vital = hook == "start" or hook == "enter" or hook == "preload"
  local item = { label = label, scene = instance, mod = declaration.mod, vital = vital }
  return not declaration[hook] or guard.call(item, declaration[hook], ...)
end

---@param instance moonlet.SceneInstance
---@param earlier? table[] The leftovers of the last try, if that failed.
local function enter(instance, earlier)
  if instance.name then
    local mark = owner.mark()
    instance.broken = not (change.call(instance, "preload") and change.call(instance, "enter", instance.data))
    if earlier or instance.broken then
      local left = leftovers.replace(earlier or {}, mark)
      instance.leftovers = instance.broken and left or nil
    end
  else
    context.starting = true
    instance.broken = not (change.call(instance, "preload") and change.call(instance, "start"))
    context.starting = false
  end
  if not instance.broken then
    hooks.run(hooks.enter_scene, instance)
  end
end

---Ends the running scene.
---@param spared? table<number, any> Entities to leave alive.
function change.leave(spared)
  local instance = stack.top()
  if not instance.broken then
    change.call(instance, "exit")
  end
  owner.dispose(instance)
  entity.destroy_all(instance, spared)
  -- An effect's clean-up may have made more of either.
  owner.dispose(instance)
  entity.destroy_all(instance, spared)
  hooks.run(hooks.leave_scene, instance)
  stack.pop()
end

function change.start_game()
  enter(stack.top())
end

---@param request moonlet.Change
function change.push(request)
  change.call(stack.top(), "pause")
  enter(stack.push(request.name, request.data))
end

---@param request moonlet.Change
function change.replace(request)
  if #stack.list == 1 then
    return change.push(request)
  end
  local old = stack.top()
  change.leave()
  local new = stack.push(request.name, request.data)
  new.instead_of = realm.split(new.name) and (old.instead_of or { name = old.name, data = old.data }) or nil
  enter(new)
end

---@param request moonlet.Change
function change.pop(request)
  if #stack.list > 1 then
    change.leave()
    change.call(stack.top(), "resume", request.data)
  end
end

function change.restart()
  local instance = stack.top()
  if not instance.name then
    -- `start` is about to make its processes and listeners again.
    owner.dispose(owner.game)
  end
  change.leave()
  local again = stack.push(instance.name, instance.data)
  again.instead_of = instance.instead_of
  enter(again, instance.leftovers)
end

---Goes on from where the scenes of a mod that is gone were: in the scene that the lowest took the place of, or else
---in the one below.
---@param instead_of? { name: string, data: any }
function change.do_without(instead_of)
  if instead_of and realm.find("scene", instead_of.name) then
    enter(stack.push(instead_of.name, instead_of.data))
  else
    change.call(stack.top(), "resume")
  end
end

---Leaves a mod's scenes and all above them, and forgets the changes that would lead to one. A menu stays open.
---@param mod string
function change.remove_scenes_of(mod)
  for index = #waiting, 1, -1 do
    if realm.split(waiting[index].name) == mod then
      table.remove(waiting, index)
    end
  end
  local top = stack.top()
  for index, instance in ipairs(stack.list) do
    if realm.split(instance.name) == mod then
      while stack.list[index] do
        change.leave()
      end
      change.do_without(instance.instead_of)
      if change.declaration(top).transient and realm.split(top.name) ~= mod then
        change.push({ apply = change.push, name = top.name, data = top.data })
      end
      return
    end
  end
end

---@return integer depth What the stack's will be, once the waiting changes are made.
function change.depth()
  local depth = #stack.list
  for _, request in ipairs(waiting) do
    depth = math.max(depth + (request.growth or 0), 1)
  end
  return depth
end

---@return boolean
function change.waiting()
  return #waiting > 0
end

---Makes the changes that are due.
---@param seconds number Unscaled time since the last call.
function change.update(seconds)
  if clearing then
    clearing.elapsed = clearing.elapsed + seconds
    clearing = clearing.elapsed < clearing.fade - 1e-9 and clearing
  end
  for _ = 1, MAX_WAITING do
    local request = waiting[1]
    if not request then
      return
    end
    request.elapsed = (request.elapsed or 0) + seconds
    if request.elapsed < (request.fade or 0) / 2 - 1e-9 then
      return
    end
    table.remove(waiting, 1)
    clearing, seconds = (request.fade or 0) > 0 and request --[[@as moonlet.Fade]] or clearing, 0
    request.apply(request)
  end
  if waiting[1] then
    local text = "scenes changed more than %d times in one tick: does an `enter` replace its own scene?"
    report.fault("play", "The waiting changes were dropped", {
      error = text:format(MAX_WAITING),
      frames = waiting[1].frames --[[@as moonlet.Frame[] ]],
    })
    waiting = {}
  end
end

---@param request moonlet.Change
---@param what string
function change.request(request, what)
  -- A system that asks on every tick of a fade means one change, not thirty.
  local last = waiting[#waiting]
  if
    last
    and (last.fade or 0) > 0
    and last.fade == request.fade
    and last.apply == request.apply
    and last.name == request.name
  then
    return
  end
  if #waiting == MAX_WAITING or change.depth() + (request.growth or 0) > MAX_DEPTH then
    check.fail("%s: at most %d scenes can be on the stack, and %d changes can wait", what, MAX_DEPTH - 1, MAX_WAITING)
  end
  request.frames = calls.frames()
  waiting[#waiting + 1] = request
  if context.testing and context.depth == 1 and not context.busy then
    context.busy = true
    change.update(0)
    context.busy = false
  end
end

---@return integer? color The packed colour that a fade lays over the screen.
function change.veil()
  local request = waiting[1] and (waiting[1].elapsed or 0) > 0 and waiting[1] or clearing
  if request then
    ---@cast request moonlet.Fade
    local cover = math.max(1 - math.abs(2 * request.elapsed / request.fade - 1), 0)
    return bit.bor(bit.band(request.color, -256), math.floor(bit.band(request.color, 255) * cover + 0.5))
  end
end

function change.reset()
  waiting, clearing = {}, false
  while stack.top() do
    stack.pop()
  end
  stack.push()
end

return change
