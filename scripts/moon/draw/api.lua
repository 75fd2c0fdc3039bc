-- What pictures add to `moon`.

local camera = require("moon.draw.camera")
local layer = require("moon.draw.layer")
local realm = require("moon.core.realm")

require("moon.draw.display")
require("moon.draw.sprite")
require("moon.draw.shape")
require("moon.draw.animation")

return { draw = require("moon.draw.draw"), camera = camera.api, layer = layer.declare, layers = realm.view("layer") }
