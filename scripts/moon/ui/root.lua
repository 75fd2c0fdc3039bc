-- `moon.ui.mount`: roots, where they are, and bringing them up to date.

local box = require("moon.ui.box")
local camera = require("moon.draw.api").camera
local check = require("moon.core.check")
local component = require("moon.world.component")
local context = require("moon.core.context")
local element = require("moon.ui.element")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local listener = require("moon.state.listener")
local native = require("moon.native")
local owner = require("moon.core.owner")
local props = require("moon.ui.props")
local scenes = require("moon.scene.stack")
local theme = require("moon.ui.theme")
local tree = require("moon.ui.tree")
local use = require("moon.ui.use")

local roots = {}

local H, Transform = host.address, component.builtin.Transform
local Root = { kind = "ui", given = { "fn", "content", "on_cancel" } }
local VIEWPORT = { name = "Viewport" }
local OPTIONS = {
  anchor = "string",
  offset = "table",
  layer = "number or string",
  follow = "number",
  owner = owner.OPTION,
  theme = "table",
  keyboard = "boolean",
  menu = "boolean",
  on_cancel = "function",
}
-- How far across and down, in halves.
local ANCHORS = {
  top_left = { 0, 0 },
  top = { 1, 0 },
  top_right = { 2, 0 },
  left = { 0, 1 },
  center = { 1, 1 },
  right = { 2, 1 },
  bottom_left = { 0, 2 },
  bottom = { 1, 2 },
  bottom_right = { 2, 2 },
}
local MAX_PASSES = 1000

---From the back to the front. It may hold dead ones.
---@type any
roots.list = {}

---@param root table
---@return moonlet.SceneInstance scene The one that it is drawn with, and takes input in.
function roots.home(root)
  return root.scene or scenes.list[scenes.open()]
end

---Lays a root out if anything in it has changed, and finds where it is. It runs no script.
---@param root table
function roots.lay_out(root)
  if host.ui_dirty(H, root.top.box) then
    native.ui_lay_out(root.top.box)
    root.stamp, tree.counts.layouts = root.stamp + 1, tree.counts.layouts + 1
  end
  local settings = root.settings
  root.x, root.y = settings.offset[1], settings.offset[2]
  if settings.follow and entity.alive(settings.follow) and entity.has(settings.follow, Transform) then
    local x, y = family.world_transform(settings.follow)
    root.at_x, root.at_y = x - root.width * settings.anchor[1] / 2, y - root.height * settings.anchor[2] / 2
  end
  root.x, root.y = root.x + root.at_x, root.y + root.at_y
end

---@param root table
---@return table viewport The element that holds the root's tree, as large as the game.
local function describe(root)
  local anchor = root.settings.anchor
  root.width, root.height = game.size()
  root.theme, root.epoch, root.fonts = theme.resolve(root.settings.theme), root.epoch + 1, host.font_changes(H)
  local look = { width = root.width, height = root.height, align = anchor[1] + 1, justify = anchor[2] + 1 }
  return element.part(VIEWPORT, look, { element.of(root.fn or root.content, "moon.ui.mount: the tree") })
end

---Renders, lays out and runs effects until nothing is left to do.
---@param root table
function roots.flush(root)
  if root.flushing or root.dead then
    return
  end
  root.flushing = true
  tree.begin_flush()
  if root.outdated or root.fonts ~= host.font_changes(H) then
    root.outdated = false
    tree.update(root.top, describe(root))
  end
  for _ = 1, MAX_PASSES do
    if root.waiting[1] then
      tree.render_waiting(root)
    end
    tree.commit(root)
    if not root.dead then
      roots.lay_out(root)
      for node in pairs(root.scrolling) do
        if node.kind.review then
          node.kind.review(box.place(node))
        end
      end
    end
    if root.effects[1] then
      use.run_effects(root)
    elseif not root.waiting[1] then
      break
    end
  end
  root.flushing = false
  if root.dead then
    Root.retire(root)
  end
end

---@param root table
---@return number
local function order_of(root)
  local which = root.settings.layer
  return type(which) == "string" and root.settings.space.order or which or math.huge
end

---@param root table
function Root.begin(root)
  root.waiting, root.unlinked, root.spent, root.effects, root.watches, root.scrolling = {}, {}, {}, {}, {}, {}
  root.stamp, root.epoch, root.at_x, root.at_y, root.x, root.y, root.flushing = 0, 0, 0, 0, 0, 0, true
  root.top = tree.plant(root, describe(root))
  root.flushing = false
  if root.top and not root.dead then
    local list, index = listener.living(roots.list), 1
    while list[index] and order_of(list[index]) <= order_of(root) do
      index = index + 1
    end
    table.insert(list, index, root)
    roots.list, root.wants_focus = list, root.settings.menu
    roots.flush(root)
  else
    Root.retire(root)
  end
end

---One that is being flushed is taken down when that ends.
---@param root table
function Root.retire(root)
  root.dead = true
  owner.release(root)
  roots.list = listener.living(roots.list)
  if root.top and not root.top.dead and not root.flushing then
    tree.remove(root.top)
    tree.commit(root)
    use.run_effects(root)
  end
end

---@param old table
---@param new table
function Root.adopt(old, new)
  old.settings = new.settings
end

---@param content any
---@param options? table
---@return fun() unmount
function roots.mount(content, options)
  if type(content) ~= "function" and check.label(content) ~= "a widget" then
    check.wrong("moon.ui.mount: the first argument", "a function that returns a widget, or a widget", content)
  end
  options = check.options(options, OPTIONS, "moon.ui.mount")
  check.choice(options.anchor or "top_left", ANCHORS, "moon.ui.mount: anchor")
  if options.follow and not (entity.alive(options.follow) and entity.has(options.follow, Transform)) then
    check.fail("moon.ui.mount: the entity to follow must be alive and have a Transform")
  end
  listener.check_nesting("roots mount one another")
  local settings = props.join(options, {
    anchor = ANCHORS[options.anchor or "top_left"],
    offset = props.point(options.offset or {}, "moon.ui.mount: offset"),
    word = options.layer and layer.word(options.layer, "moon.ui.mount: layer") or layer.TOP,
    space = options.layer and layer.settings(options.layer, "moon.ui.mount: layer"),
    theme = theme.read(options.theme, "moon.ui.mount: theme"),
  })
  settings.in_world = settings.space and settings.space.space == "world"
  local root = { class = Root, label = "This UI", settings = settings, on_cancel = options.on_cancel }
  root[type(content) == "function" and "fn" or "content"] = content
  function root.handle()
    check.not_drawing("unmounting a UI")
    Root.retire(root)
  end
  owner.attach(root, options.owner or options.follow, "moon.ui.mount", "")
  if context.locked ~= "load" then
    Root.begin(root)
  end
  return root.handle
end

---A point of the screen in the space of a root's layer.
---@param root table
---@param x number
---@param y number
---@return number x
---@return number y
function roots.from_screen(root, x, y)
  if root.settings.in_world then
    x, y = camera.to_world(x, y, root.settings.layer)
  end
  return x, y
end

---The upright box around a node, on the screen.
---@param node moonlet.UiNode
---@return table area Its `x`, `y`, `width` and `height`.
function roots.on_screen(node)
  local x, y, width, height = box.bounds(node)
  if not node.root.settings.in_world then
    return { x = x, y = y, width = width, height = height }
  end
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  for corner = 0, 3 do
    local across, down = x + corner % 2 * width, y + math.floor(corner / 2) * height
    across, down = camera.to_screen(across, down, node.root.settings.layer)
    left, right = math.min(left, across), math.max(right, across)
    top, bottom = math.min(top, down), math.max(bottom, down)
  end
  return { x = left, y = top, width = right - left, height = bottom - top }
end

---Calls `visit` for each visible widget in order, until it returns something.
---@param node moonlet.UiNode
---@param visit fun(node: moonlet.UiNode): any
---@param hidden_too? boolean
---@return any
function roots.walk(node, visit, hidden_too)
  if node.look.visible == false and not hidden_too then
    return nil
  end
  local result = visit(node)
  for _, kid in ipairs(node.kids) do
    result = result or roots.walk(kid, visit, hidden_too)
  end
  return result
end

table.insert(hooks.new_code, function()
  for _, root in ipairs(roots.list) do
    root.outdated = true
    roots.flush(root)
  end
end)

table.insert(hooks.reset, function()
  for _, root in ipairs(roots.list) do
    root.dead, root.top.dead = true, true
  end
  roots.list = {}
end)

return roots
