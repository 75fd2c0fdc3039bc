---@meta

---Drawing for one frame, from a system in the draw phase.
---@class moon.draw
moon.draw = {}

---Fills a rectangle from its top-left corner.
---@param x number
---@param y number
---@param width number
---@param height number
---@param color? moon.Color Default white.
function moon.draw.rect(x, y, width, height, color) end

---@class moon.ImageOptions
---@field width? number Default: the image's own, or in proportion to `height`.
---@field height? number
---@field rotation? number About its middle.
---@field color? moon.Color A tint.

---Draws an image from its top-left corner.
---@param image string|moon.Image
---@param x number
---@param y number
---@param options? moon.ImageOptions
function moon.draw.image(image, x, y, options) end

---@class moon.TextOptions
---@field size? number Default 16.
---@field color? moon.Color Default white.
---@field align? "left"|"center"|"right" Whether `x` is the text's left, middle or right.
---@field wrap? number The width at which lines break.
---@field family? "sans"|"mono"
---@field weight? "normal"|"bold"

---Draws text; `y` is its top.
---@param text string|number
---@param x number
---@param y number
---@param options? moon.TextOptions
function moon.draw.text(text, x, y, options) end

---The size that text would take. It works in any phase, and with no GPU.
---@param text string|number
---@param options? moon.TextOptions
---@return number width
---@return number height
function moon.draw.measure(text, options) end

---Puts what this system draws next on a layer, just over that layer's sprites. By default it is over all sprites.
---@param layer? number
function moon.draw.layer(layer) end
