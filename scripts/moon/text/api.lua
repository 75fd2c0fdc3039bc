-- What text adds to `moon`.

require("moon.text.component")

return { draw = require("moon.text.text"), bitmap_font = require("moon.text.fonts").declare }
