-- `moon.view.mount`: keeps a view tree updated and on the screen.
--
-- A view holds no game state, so a reload that changes any script builds it again, and edits to its look show at once.

local check = require("moon.core.check")
local context = require("moon.core.context")
local draw = require("moon.draw.draw")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local listener = require("moon.state.listener")
local node = require("moon.view.node")
local owner = require("moon.core.owner")
local paint = require("moon.view.paint")
local scenes = require("moon.scene.stack")

local Mount = { kind = "view", given = { "fn" } }
local OPTIONS = { layer = "number or string", owner = owner.OPTION }

---Oldest first. It may hold dead ones.
local mounts = {}

---@param mount table
local function build(mount)
  mount.root = nil
  mount.root = node.build(mount.fn, "moon.view.mount: the result of its function")
end

---@param mount table
local function rebuild(mount)
  guard.call(mount, build, mount)
end

---@param mount table
function Mount.begin(mount)
  mounts[#mounts + 1] = mount
  rebuild(mount)
end

---@param mount table
function Mount.retire(mount)
  mount.dead, mount.root = true, nil
  owner.release(mount)
  mounts = listener.living(mounts)
end

---@param old table
---@param new table
function Mount.adopt(old, new)
  old.layer = new.layer
end

---@param mount table
local function show(mount)
  host.reset_pen(host.address)
  draw.layer(mount.layer)
  node.refresh(mount.root, 1)
  paint(mount.root, 1)
end

---@param mount table
---@param scene moonlet.SceneInstance
---@return boolean
local function serves(mount, scene)
  local home = mount.scene or scenes.list[scenes.open()]
  return home == scene and mount.root ~= nil and not mount.failed and not scene.broken
end

table.insert(hooks.before_tick, function(dt)
  for _, mount in ipairs(mounts) do
    if serves(mount, scenes.top()) then
      node.walk(guard.call, mount, node.update, mount.root, dt, 1)
    end
  end
end)

table.insert(hooks.draw_scene, function(scene)
  for _, mount in ipairs(mounts) do
    if serves(mount, scene) then
      node.walk(guard.call, mount, show, mount)
    end
  end
end)

table.insert(hooks.new_code, function()
  for _, mount in ipairs(listener.living(mounts)) do
    if not mount.dead then
      rebuild(mount)
    end
  end
end)

table.insert(hooks.reset, function()
  mounts = {}
end)

---@param fn function
---@param options? table
---@return fun() unmount
return function(fn, options)
  if type(fn) ~= "function" then
    check.wrong("moon.view.mount: the first argument", "a function that returns a view", fn)
  end
  options = check.options(options, OPTIONS, "moon.view.mount")
  layer.word(options.layer or 0, "moon.view.mount: layer")
  listener.check_nesting("views mount one another")
  local mount = { class = Mount, fn = fn, layer = options.layer or 0, label = "This view" }
  function mount.handle()
    check.not_drawing("unmounting a view")
    Mount.retire(mount)
  end
  owner.attach(mount, options.owner, "moon.view.mount", "")
  if context.locked ~= "load" then
    Mount.begin(mount)
  end
  return mount.handle
end
