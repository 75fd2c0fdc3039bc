-- The scenes that exist now. The first is the root scene, where a game that declares none lives; the last is running.

local clock = require("moon.time.clock")
local context = require("moon.core.context")
local realm = require("moon.core.realm")

local stack = {}

---@class moonlet.SceneInstance: moonlet.Owner
---@field index integer The host's number for it: its place in the stack, from 0.
---@field name? string The root scene has none.
---@field data any What it was entered with.
---@field time_scale number
---@field services table<string, table>
---@field names table<string, { first: any, last: any }> Its named entities.
---@field restored? table<string, any> What a save slot held for its services, while `after_restore` runs.
---@field instead_of? { name: string, data: any } For a mod's scene, the one that it replaced.
---@field broken? boolean Its `enter` failed, so its systems wait for a fix.
---@field leftovers? table[] What that `enter` gave to the game. See leftovers.lua.

---@type moonlet.SceneInstance[]
stack.list = {}

---@param name? string
---@param data? any
---@return moonlet.SceneInstance
function stack.push(name, data)
  local instance = {
    index = #stack.list,
    name = name,
    data = data,
    time_scale = 1,
    owned = {},
    clock = clock.for_scene(#stack.list),
    services = {},
    names = {},
  }
  instance.scene = instance
  stack.list[#stack.list + 1] = instance
  context.enter(instance)
  return instance
end

---@return moonlet.SceneInstance
function stack.top()
  return stack.list[#stack.list]
end

function stack.pop()
  stack.list[#stack.list] = nil
  if stack.top() then
    context.enter(stack.top())
  end
end

---@return integer count How many scenes, from the bottom, the game's own systems and processes serve.
function stack.open()
  for index, instance in ipairs(stack.list) do
    local declared = instance.name and realm.find("scene", instance.name)
    if declared and declared.modal then
      return index - 1
    end
  end
  return #stack.list
end

---@param name string
---@return moonlet.SceneInstance[]
function stack.named(name)
  local found = {}
  for _, instance in ipairs(stack.list) do
    found[#found + 1] = instance.name == name and instance or nil
  end
  return found
end

stack.push()

return stack
