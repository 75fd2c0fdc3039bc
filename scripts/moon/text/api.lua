-- What text adds to `moon`.

return { draw = require("moon.text.text") }
