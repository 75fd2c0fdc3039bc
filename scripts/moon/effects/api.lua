-- What particles add to `moon`.

return { particles = require("moon.effects.particles") }
