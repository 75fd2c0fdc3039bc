---@meta

---@class moon.Font
---@field path string
---@field family string The name that the file gives it.
---@field size? number The size that a BMFont was made at.

---Loads a TTF, an OTF or a BMFont. Its family's name can then be used, and it lends glyphs that other fonts lack.
---@param path string
---@return moon.Font
function moon.assets.font(path) end

---"sans", "mono", a font, its path, its family's name, or the name of a `moon.bitmap_font`.
---@alias moon.Family "sans"|"mono"|string|moon.Font
---@alias moon.Weight "thin"|"light"|"normal"|"medium"|"semibold"|"bold"|"black"|number

---@class moon.BitmapFontOptions
---@field family? moon.Family The font to bake. Default "sans".
---@field size? number Default 32. It is also the size of text that gives none.
---@field resolution? number Pixels per unit at that size. Default 2.

---Bakes a font under a name, to be given as a `family`. Its pixels stay square at any zoom.
---@param name string
---@param options? moon.BitmapFontOptions
---@return string name
function moon.bitmap_font(name, options) end

---@class moon.TextOptions
---@field family? moon.Family Default "sans".
---@field size? number Default 16, or a bitmap font's own.
---@field weight? moon.Weight A name, or from 1 to 1000. Default "normal", which is 400.
---@field style? "normal"|"italic"
---@field color? moon.Color Default white.
---@field alpha? number Fades the text with its outline and shadow. Default 1.
---@field letter_spacing? number Added between letters.
---@field line_height? number As a multiple of the size. Default 1.25, or a BMFont's own.
---@field align? "left"|"center"|"right" How lines line up; without `anchor_x`, also which of these `x` is.
---@field anchor_x? number The point that goes at `x`, from 0 (left) to 1 (right). Default: as `align` says.
---@field anchor_y? number From 0 (top, the default) to 1 (bottom).
---@field wrap? number The width at which lines break.
---@field max_width? number A wider line is cut, and ends in an ellipsis.
---@field max_lines? integer Further lines are left out, and the last ends in an ellipsis.
---@field outline? number Its width, outside the letters.
---@field outline_color? moon.Color Default black.
---@field shadow? number|number[]|{ x: number, y: number } Its offset. One number goes right and down.
---@field shadow_color? moon.Color Default "#000000a0".
---@field shadow_blur? number With no offset, this makes a glow.
---@field resolution? number Pixels per unit. Default: the screen's, or 1 with `bitmap`.
---@field bitmap? boolean Bakes this style, so that its pixels stay square at any zoom.

---Draws text, from its top-left corner unless `align` or an anchor says otherwise.
---@param text string|number
---@param x number
---@param y number
---@param options? moon.TextOptions
function moon.draw.text(text, x, y, options) end

---The size that text would take, without its outline and shadow. It works in any phase, and with no GPU.
---@param text string|number
---@param options? moon.TextOptions
---@return number width
---@return number height
---@return integer lines
function moon.draw.measure(text, options) end

---Text that follows the entity's Transform and the camera. Its style is that of `moon.TextOptions`, where a size
---or a limit that is 0, as they are by default, counts as not given.
---@class moon.Text
---@field text string|number
---@field family moon.Family
---@field size number
---@field weight moon.Weight
---@field style "normal"|"italic"
---@field color moon.Color
---@field alpha number
---@field letter_spacing number
---@field line_height number
---@field align "left"|"center"|"right"
---@field anchor_x? number
---@field anchor_y number
---@field wrap number
---@field max_width number
---@field max_lines number
---@field outline number
---@field outline_color moon.Color
---@field shadow number|number[]|{ x: number, y: number }
---@field shadow_color moon.Color
---@field shadow_blur number
---@field resolution number
---@field bitmap boolean
---@field layer number|string As a Sprite's.
---@field blend moon.Blend
---@field visible boolean Default true.

---@type moon.Component
moon.Text = nil
