-- What pictures add to `moon`.

require("moon.draw.sprite")

return { draw = require("moon.draw.draw") }
