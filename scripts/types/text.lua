---@meta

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
