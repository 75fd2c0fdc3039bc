---@meta

---A picture that holds many frames.
---@class moon.Sheet
---@field path string
---@field width integer Of a frame, in pixels.
---@field height integer
---@field frames integer How many it has.
---@field animations string[] Their names, sorted.
local Sheet = {}

---The frame that an animation shows some time after it began.
---@param name? string Nil is all of the sheet's frames.
---@param time number
---@return integer frame
function Sheet:frame_at(name, time) end

---How long an animation lasts; for an endless one, how long until it starts again.
---@param name? string Nil is all of the sheet's frames.
---@return number seconds
function Sheet:duration(name) end

---@class moon.GridAnimation
---@field from? integer Default 1.
---@field to? integer Default: the sheet's last frame.
---@field frames? integer[] In place of `from` and `to`.
---@field duration? number|number[] Of each frame. Default: the sheet's.
---@field reverse? boolean
---@field yoyo? boolean Turns round at each end.
---@field loop? boolean|integer For ever, which is the default; once; or so many times from end to end.

---@class moon.GridOptions
---@field width? integer Of a frame. Default: the image's, if `height` is given.
---@field height? integer
---@field margin? integer Pixels before the first row and column.
---@field spacing? integer Pixels between frames.
---@field duration? number Of each frame. Default 0.1.
---@field animations? table<string, moon.GridAnimation|integer[]>

---Loads the JSON that Aseprite exports; or, given options, cuts an image into frames, numbered row by row from 1.
---@param path string
---@param options? moon.GridOptions
---@return moon.Sheet
function moon.assets.sheet(path, options) end

---Plays an animation of the sheet that the entity's Sprite shows, by setting its frame after the `late` phase.
---@class moon.Animation
---@field name? string Nil plays all the frames. Another name starts from the beginning.
---@field speed number Default 1.
---@field loop? boolean|integer For ever, once, or so many times from end to end. Default: as the sheet says.
---@field paused boolean
---@field time number Seconds played. Set it to 0 to start again.
---@field done boolean Whether it had reached its end when it was last stepped.

---@type moon.Component
moon.Animation = nil
