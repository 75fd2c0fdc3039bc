-- `moon.assets.image`.

local assets = require("moon.assets")
local native = require("moon.native")

local image = {}

image.record_of, image.class = assets.define("image", native.load_image, { "width", "height" }, function(record)
  record.width, record.height = native.image_size(record.id)
end)

return image
