---@meta

---Drawing for one frame, from a system in the draw phase. Each system starts on the screen, over everything, with
---nothing pushed.
---@class moon.draw
moon.draw = {}

---How a colour is mixed with what is under it.
---@alias moon.Blend "alpha"|"add"|"multiply"|"screen"

---How an image is scaled: "nearest" keeps its pixels square.
---@alias moon.Filter "smooth"|"nearest"

---@class moon.ShapeOptions
---@field stroke? number Draws an outline this wide, in place of filling the shape.
---@field fill? moon.Color What is inside the outline. Default nothing.

---@class moon.RectOptions: moon.ShapeOptions
---@field radius? number Of its corners.

---Draws a rectangle from its top-left corner. An outline lies inside the edge.
---@param x number
---@param y number
---@param width number
---@param height number
---@param color? moon.Color Default white.
---@param options? moon.RectOptions
function moon.draw.rect(x, y, width, height, color, options) end

---Draws a circle around a point. An outline lies inside the edge.
---@param x number
---@param y number
---@param radius number
---@param color? moon.Color Default white.
---@param options? moon.ShapeOptions
function moon.draw.circle(x, y, radius, color, options) end

---@class moon.LineOptions
---@field stroke? number Its width. Default 1.
---@field round? boolean Gives it round ends, which reach past the points.

---Draws a straight line between two points.
---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param color? moon.Color Default white.
---@param options? moon.LineOptions
function moon.draw.line(x1, y1, x2, y2, color, options) end

---Draws a polygon, which may be concave or cross itself. An outline is centred on the edges.
---@param points number[] `{ x1, y1, x2, y2, ... }`
---@param color? moon.Color Default white.
---@param options? moon.ShapeOptions
function moon.draw.polygon(points, color, options) end

---Draws a line through some points, with round joins and ends.
---@param points number[] `{ x1, y1, x2, y2, ... }`
---@param color? moon.Color Default white.
---@param options? { stroke?: number } Its width. Default 1.
function moon.draw.polyline(points, color, options) end

---@class moon.ImageOptions
---@field width? number Default: the image's own, or in proportion to `height`.
---@field height? number
---@field rotation? number About its anchor; without one, about its middle.
---@field color? moon.Color A tint.
---@field alpha? number
---@field anchor_x? number The point of the image that goes at `x` and `y`, from 0 (left) to 1 (right).
---@field anchor_y? number
---@field flip_x? boolean About its anchor; without one, in place.
---@field flip_y? boolean
---@field filter? moon.Filter Default: the game's.
---@field frame? integer Of a sheet. Default 1.
---@field region? integer[]|moon.Area Of an image: `{ x, y, width, height }` in pixels.

---Draws an image, or a frame of a sheet, from its top-left corner.
---@param image string|moon.Image|moon.Sheet
---@param x number
---@param y number
---@param options? moon.ImageOptions
function moon.draw.image(image, x, y, options) end

---Puts what is drawn next on a layer, in that layer's space and just over its entities.
---@param layer? number|string Nil is the screen, over everything.
function moon.draw.layer(layer) end

---Saves the transform, alpha, layer, blend mode, shader and clip; then moves, turns, scales and fades what follows.
---@param x? number
---@param y? number
---@param rotation? number
---@param scale? number
---@param alpha? number
function moon.draw.push(x, y, rotation, scale, alpha) end

---Brings back what the latest `push` saved.
function moon.draw.pop() end

---Sets how what is drawn next is mixed with what is under it.
---@param mode? moon.Blend Default "alpha".
function moon.draw.blend(mode) end

---Hides what is drawn next outside a rectangle, as well as outside any earlier clip, until `pop`. A rectangle that is
---turned clips to the upright box around it.
---@param x number
---@param y number
---@param width number
---@param height number
function moon.draw.clip(x, y, width, height) end

---@class moon.LayerOptions
---@field order? number Its place among the numbered layers. Default 0, or 1000 in screen space.
---@field space? "world"|"screen" The camera moves only the world, which is the default.
---@field y_sort? boolean Entities that are lower on the screen cover those above them.
---@field parallax? number|number[]|{ x: number?, y: number? } How far it moves as the camera does. Default 1.

---@class moon.Layer
---@field name string
---@field order number
---@field space "world"|"screen"
---@field y_sort boolean
---@field parallax { x: number, y: number }

---Declares a layer, whose name can then be used wherever a layer's number can.
---@param name string
---@param options? moon.LayerOptions
---@return moon.Layer
function moon.layer(name, options) end

---Every declared layer, by name.
---@type table<string, moon.Layer>
moon.layers = nil

---A picture or a plain rectangle at the entity's Transform, drawn by the host.
---@class moon.Sprite
---@field image? string|moon.Image|moon.Sheet A path that ends in ".json" is a sheet's.
---@field frame number Of a sheet, from 1. Past either end it goes round again.
---@field color moon.Color The rectangle's colour, or the image's tint. Default white.
---@field width number 0, the default, is the image's own, or in proportion to `height`.
---@field height number
---@field anchor_x number The point that is at the Transform, from 0 (left) to 1 (right). Default 0.5.
---@field anchor_y number
---@field flip_x boolean Mirrors it about the anchor.
---@field flip_y boolean
---@field layer number|string Higher layers cover lower ones; within a layer, newer entities cover older. Default 0.
---@field alpha number Default 1.
---@field blend moon.Blend Default "alpha".
---@field filter? moon.Filter Default: the game's.
---@field visible boolean Default true.

---@type moon.Component
moon.Sprite = nil

---An anti-aliased shape at the entity's Transform. It sorts with sprites, and covers the entity's own.
---@class moon.Shape
---@field kind? "rect"|"circle"|"polygon"|"polyline" Default: a polygon if it has points, a rect if a size, or a circle.
---@field width number
---@field height number
---@field radius number Of a circle, or of a rect's corners.
---@field points? number[] `{ x1, y1, x2, y2, ... }`, from the Transform.
---@field color moon.Color Default white.
---@field stroke number Above 0, draws an outline this wide in place of filling the shape.
---@field fill moon.Color What is inside the outline. Default clear.
---@field anchor_x number Of a rect or a circle. Default 0.5.
---@field anchor_y number
---@field layer number|string Default 0.
---@field alpha number Default 1.
---@field blend moon.Blend Default "alpha".
---@field visible boolean Default true.

---@type moon.Component
moon.Shape = nil
