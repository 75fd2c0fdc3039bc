-- What the engine puts in the place of this file.

---@class cabinet.Entry
---@field id string
---@field title? string This and the rest arrive with the thumbnail.
---@field description? string
---@field width? integer
---@field height? integer
---@field thumbnail? string An image's path.
---@field problem? string Why the game does not load.

---@type { games: cabinet.Entry[], selected: integer }
return { games = { { id = "example" } }, selected = 1 }
