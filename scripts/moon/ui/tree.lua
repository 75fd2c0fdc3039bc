-- Nodes: the living widgets and components, kept in step with the elements that describe them.
--
-- Only a component's own function runs inside its error boundary. What it returns has been checked, so matching that
-- with the nodes cannot stop half-way.

local box = require("moon.ui.box")
local check = require("moon.core.check")
local element = require("moon.ui.element")
local graph = require("moon.state.graph")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local props = require("moon.ui.props")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local tree = {}

---@class moonlet.UiNode
---@field root any
---@field element any
---@field children moonlet.UiNode[]
---@field kids moonlet.UiNode[] A widget's children with each component replaced by its widget.
---@field outer any The nearest widget around it.
---@field owner any The nearest component around it.
---@field kind any A component has none.
---@field look any The kind's defaults, then the theme's, then its own properties.
---@field [string] any

local H = host.address
local MAX_DEPTH, MAX_ROUNDS = 128, 50
local NONE = {}

local alive, flushes = 0, 0
---The component that has just nested too deep. If it holds itself twice, going on would use up every widget.
---@type function|false
local runaway = false
tree.counts = { renders = 0, layouts = 0, painted = 0 }

---Asks for a node to be looked at when its root is next flushed.
---@param node moonlet.UiNode
function tree.schedule(node)
  if not node.scheduled and not node.dead then
    node.scheduled = true
    table.insert(node.root.waiting, node)
  end
end

---@param node moonlet.UiNode
function tree.invalidate(node)
  node.stale = true
  tree.schedule(node)
end

---Reports an error in a component, which is then off until a reload.
---@param component moonlet.UiNode
---@param text string
local function blame(component, text)
  if not component.failed then
    local place = stack.definition(component.fn)
    guard.disable(component, { error = (place and place .. ": " or "") .. text, frames = {} })
  end
end

---@param node moonlet.UiNode
---@return moonlet.UiNode?
local function widget_of(node)
  while node and not node.kind do
    node = node.children[1]
  end
  return node
end

---Gives the host a widget's children, if they have changed.
---@param node moonlet.UiNode
local function link(node)
  local kids, changed = {}, false
  local ordered = not node.look.wrap and (node.look.direction or 0) < 2
  for _, child in ipairs(node.children) do
    local kid = widget_of(child)
    if kid then
      kids[#kids + 1], ordered = kid, ordered and kid.in_flow
      changed = changed or node.kids[#kids] ~= kid
    end
  end
  if changed or #kids ~= #node.kids then
    local boxes = {}
    for index, kid in ipairs(kids) do
      boxes[index] = kid.box
    end
    native.ui_children(node.box, boxes)
  end
  node.kids, node.ordered, node.unlinked = kids, ordered, false
end

---@param node moonlet.UiNode
local function unlink(node)
  if node.outer and not node.outer.unlinked then
    node.outer.unlinked = true
    table.insert(node.root.unlinked, node.outer)
  end
end

---Ends a node. Its box and its effects are dealt with when the root settles.
---@param node moonlet.UiNode
function tree.remove(node)
  node.dead, alive = true, alive - 1
  if node.kind then
    table.insert(node.root.spent, node.box)
    node.root.scrolling[node] = nil
  else
    graph.unlink(node)
  end
  for _, child in ipairs(node.children) do
    tree.remove(child)
  end
  for _, slot in ipairs(node.hooks or NONE) do
    if slot.clean then
      table.insert(node.root.effects, { node = node, slot = slot })
    end
  end
end

---@param node moonlet.UiNode
local function restyle(node)
  local kind, theme, given = node.kind, node.root.theme, node.element.values
  local look = props.join(kind.defaults and kind.defaults(theme, given) or NONE, theme[kind.name] or NONE, given)
  node.look, node.epoch = look, node.root.epoch
  local in_flow = not (look.position or look.top or look.left or look.bottom or look.right) and look.visible ~= false
  for _, side in ipairs(look.margin or NONE) do
    in_flow = in_flow and type(side) == "number" and side >= 0
  end
  if in_flow ~= node.in_flow then
    node.in_flow = in_flow
    unlink(node)
  end
  -- The look may name a font that a reload has taken away.
  node.broken = kind.prepare and not guard.call(node.owner, kind.prepare, node)
  box.style(node.box, look)
end

---@type any
local update

---@param parent moonlet.UiNode
---@param described table
---@return moonlet.UiNode?
local function create(parent, described)
  local owner = parent.kind and parent.owner or parent
  if described.fn and described.fn == runaway then
    return nil
  elseif parent.depth >= MAX_DEPTH then
    runaway = owner.fn or false
    return blame(owner, ("the UI is nested more than %d deep: does a component contain itself?"):format(MAX_DEPTH))
  elseif alive >= element.MAX_WIDGETS then
    return blame(owner, ("there can be at most %d widgets; for many rows use moon.ui.List"):format(element.MAX_WIDGETS))
  end
  alive = alive + 1
  local root = parent.root
  ---@type moonlet.UiNode
  local node = {
    root = root,
    element = NONE,
    kind = described.kind,
    look = NONE,
    depth = parent.depth + 1,
    outer = parent.kind and parent or parent.outer,
    owner = owner,
    children = NONE,
    kids = NONE,
  }
  if node.kind then
    node.box, node.scroll_x, node.scroll_y = host.ui_add(H), 0, 0
    root.scrolling[node] = node.kind.scrolls
    root.autofocus = root.autofocus or described.values.autofocus and node
  else
    node.fn, node.label, node.scene, node.hooks = described.fn, "This UI component", root.scene, {}
    node.inputs, node.react, node.revive = NONE, tree.schedule, tree.invalidate
  end
  return node
end

---@param node moonlet.UiNode
---@param elements table[]
---@param slots any[]
local function reconcile(node, elements, slots)
  local old, children = {}, {}
  for _, child in ipairs(node.children) do
    old[child.slot] = child
  end
  for index, described in ipairs(elements) do
    local slot = slots[index] or element.slot(described, index)
    ---@type moonlet.UiNode?
    local child = old[slot]
    if child and child.kind == described.kind and child.fn == described.fn then
      old[slot] = nil
    else
      child = create(node, described)
    end
    if child then
      child.slot, children[#children + 1] = slot, child
      update(child, described)
    end
  end
  for _, child in ipairs(node.children) do
    if old[child.slot] == child then
      tree.remove(child)
    end
  end
  node.children = children
end

---@param node moonlet.UiNode
---@return table|false element
local function run(node)
  local ok, result = graph.observe(node, node.fn, node.element.given)
  if not ok then
    error(result, 0)
  elseif node.cursor < #node.hooks and node.settled_epoch == node.root.epoch then
    check.fail("a component must call the same hooks on every render, but called fewer this time")
  end
  return result and element.of(result, "what a component returns") or false
end

---@param node moonlet.UiNode
local function render(node)
  local outer, before = element.author, widget_of(node)
  element.author, node.stale, node.cursor, node.epoch = node, false, 0, node.root.epoch
  tree.counts.renders = tree.counts.renders + 1
  local ok, result = guard.call(node, run, node)
  element.author = outer
  graph.link(node)
  if ok and not node.dead then
    node.settled_epoch = node.epoch
    while #node.hooks > node.cursor do
      table.insert(node.root.effects, { node = node, slot = table.remove(node.hooks) })
    end
    reconcile(node, result and { result } or NONE, NONE)
  end
  if widget_of(node) ~= before then
    unlink(node)
  end
end

---@param node moonlet.UiNode
local function expand(node)
  local elements, slots = node.element.children, node.element.slots
  if node.kind.parts and not node.broken then
    local given, given_slots = elements, slots
    elements, slots = node.kind.parts(node), {}
    for index, child in ipairs(given) do
      elements[#elements + 1] = child
      slots[#elements] = given_slots[index]
    end
  end
  node.stale = false
  if elements[1] or node.children[1] then
    node.unlinked = true
    reconcile(node, elements, slots)
    link(node)
  end
end

---@param node moonlet.UiNode
---@param described table
---@param changed? boolean The element is the same, with other contents.
function update(node, described, changed)
  local old = node.element
  changed = changed or node.epoch ~= node.root.epoch
  node.element, described.node = described, node
  if not node.kind then
    if not node.failed and (changed or node.stale or not values.shallow_equal(old.given, described.given)) then
      render(node)
    end
  elseif changed or old ~= described then
    local name, now = node.kind.value, described.values
    if name and now[name] ~= nil and (now.on_change or now[name] ~= node.given_value) then
      node.value, node.given_value, changed = now[name], now[name], changed or node.value ~= now[name]
    end
    if changed or not values.shallow_equal(old.values, now) then
      restyle(node)
    end
    expand(node)
  end
end
tree.update = update

---@param node moonlet.UiNode
local function revisit(node)
  node.rounds, node.flush = node.flush == flushes and node.rounds + 1 or 1, flushes
  if node.rounds > MAX_ROUNDS then
    local text = "a render loop: this component rendered %d times in a row. Does it set state as it renders, or in an "
    blame(node.kind and node.owner or node, text:format(MAX_ROUNDS) .. "effect that runs after every render?")
  elseif node.kind then
    expand(node)
  elseif not node.failed and (node.stale or select(2, guard.call(node, graph.outdated, node)) == true) then
    render(node)
  elseif not node.failed then
    -- A derived signal may have the same value and yet other inputs.
    graph.link(node)
  end
end

---@param a moonlet.UiNode
---@param b moonlet.UiNode
---@return boolean
local function outer_first(a, b)
  return a.depth < b.depth or a.depth == b.depth and a.turn < b.turn
end

---Tells the host of new children, and of the boxes that are no longer used.
---@param root table
function tree.commit(root)
  if root.unlinked[1] or root.spent[1] then
    for _, node in ipairs(root.unlinked) do
      if node.unlinked and not node.dead then
        link(node)
      end
    end
    for _, number in ipairs(root.spent) do
      host.ui_remove(H, number)
    end
    root.unlinked, root.spent = {}, {}
  end
end

---Renders what is waiting, once each.
---@param root table
function tree.render_waiting(root)
  local waiting = root.waiting
  root.waiting = {}
  for turn, node in ipairs(waiting) do
    node.turn = turn
  end
  table.sort(waiting, outer_first)
  for _, node in ipairs(waiting) do
    node.scheduled = false
    if not node.dead and not root.dead then
      revisit(node)
    end
  end
  tree.commit(root)
end

---Starts the count of renders that tells a loop.
function tree.begin_flush()
  flushes, runaway = flushes + 1, false
end

---The node at the top of a root.
---@param root table
---@param described table
---@return moonlet.UiNode?
function tree.plant(root, described)
  root.root, root.depth, runaway = root, 0, false
  local node = create(root, described)
  if node then
    update(node, described)
  end
  return node
end

table.insert(hooks.reset, function()
  alive, element.author, tree.counts = 0, false, { renders = 0, layouts = 0, painted = 0 }
  native.ui_reset()
end)

return tree
