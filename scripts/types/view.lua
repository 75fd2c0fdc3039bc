---@meta

---A retained tree of things to draw, for a game that keeps its state in plain models.
---@class moon.view
moon.view = {}

---A node. It also has the fields of the component of its name, apart from `layer`. Any field that is given a function
---when the node is made is bound to it, and read again each frame.
---@class moon.View
---@field name? string For `find`.
---@field x number Relative to its parent.
---@field y number
---@field rotation number
---@field scale number
---@field alpha number
---@field visible boolean
---@field blend? moon.Blend For it and its children.
---@field children moon.View[] Later ones cover earlier. Give it more with `add`.
---@field refresh? fun(self: moon.View) Called before each frame, in the draw phase.
---@field update? fun(self: moon.View, dt: number) Called as each tick begins, to pass input on to `on_*` bindings.
---@field [string] any
local View = {}

---Adds a child, over the others.
---@param child moon.View
---@return moon.View child
function View:add(child) end

---Removes a child.
---@param child moon.View
function View:remove(child) end

---Removes all its children.
function View:clear() end

---The first descendant with this name.
---@param name string
---@return moon.View?
function View:find(name) end

---A node that draws nothing itself, and moves, turns, scales and fades its children.
---@param fields? table Its fields, and its children as a list.
---@return moon.View
function moon.view.Container(fields) end

---A node that draws a rectangle, a circle, a polygon or a polyline.
---@param fields? table Those of `moon.Shape`.
---@return moon.View
function moon.view.Shape(fields) end

---A node that draws an image.
---@param fields? table `image`, and the options of `moon.draw.image`. It is centred by default.
---@return moon.View
function moon.view.Sprite(fields) end

---A node that draws text.
---@param fields? table `text`, and the options of `moon.draw.text`.
---@return moon.View
function moon.view.Text(fields) end

---A container with a child for each item of a list. An item keeps its child for as long as it is in the list.
---@param fields { items: (fun(): any[]), view: (fun(item: any): moon.View), [string]: any }
---@return moon.View
function moon.view.List(fields) end

---Shows the tree that `build` returns, until its owner ends. A reload that changes a script builds it again.
---@param build fun(): moon.View
---@param options? { layer: (number|string)?, owner: moon.Owner? } The layer is 0 by default.
---@return fun() unmount
function moon.view.mount(build, options) end

---Reads a tree's bindings and calls its `refresh` functions, as a frame does. For testing a view alone.
---@param root moon.View
function moon.view.refresh(root) end

---Calls a tree's `update` functions, as a tick does. For testing a view alone.
---@param root moon.View
---@param dt number
function moon.view.update(root, dt) end

---Gives a binding that reads one field of a model.
---@param model table
---@param field any
---@return fun(): any
function moon.view.bind(model, field) end

---Each poll fills the same tables again.
---@class moon.Watched
---@field first boolean Whether this is the first poll.
---@field changed boolean Since the poll before. True in the first.
---@field value any
---@field previous any

---Change detection: gives a function that reads each getter and tells which results differ from its last call.
---@param getters table<string, fun(): any>
---@return fun(): table<string, moon.Watched> poll
function moon.view.watch(getters) end
