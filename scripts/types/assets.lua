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

---A text file's content, as UTF-8 with line feeds. Saving the file reloads the game, so top-level code reads it again.
---@param path string
---@return string
function moon.assets.text(path) end
