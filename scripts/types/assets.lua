---@meta

---Files in the game's folder. A handle follows its file when that is saved again.
---@class moon.assets
moon.assets = {}

---A loaded picture, or a canvas.
---@class moon.Image
---@field path string
---@field width integer In pixels.
---@field height integer

---Loads a PNG or JPEG. A missing or broken file fails top-level code; in play it is reported and a placeholder shows.
---@param path string
---@return moon.Image
function moon.assets.image(path) end
