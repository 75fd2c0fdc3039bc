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

---Puts what this system draws next on a layer, just over that layer's sprites. By default it is over all sprites.
---@param layer? number
function moon.draw.layer(layer) end

---A picture or a plain rectangle, centred on the entity's Transform and drawn by the host.
---@class moon.Sprite
---@field image? string|moon.Image
---@field color moon.Color The rectangle's colour, or the image's tint. Default white.
---@field width number 0, the default, is the image's own, or in proportion to `height`.
---@field height number
---@field layer number Higher layers cover lower ones; within a layer, newer entities cover older. Default 0.
---@field alpha number Default 1.
---@field visible boolean Default true.

---@type moon.Component
moon.Sprite = nil
