-- `moon.assets.sound`.

local assets = require("moon.assets")
local native = require("moon.native")

local asset = {}

asset.record_of = assets.define("sound", native.load_sound, { "duration" }, function(record)
  record.duration = native.sound_duration(record.id)
end)

return asset
