local support = require("support")

local overlay = {}

-- Starts a game with the overlay open, and draws it once.
function overlay.start(source, settings, game)
  support.start(("moon.game { debug = { open = true, %s }, %s } %s"):format(settings or "", game or "", source or ""))
  moon.test.frames(1)
end

-- The first of the main panel's lines that has this text.
function overlay.line(text)
  for _, line in ipairs(moon.test.overlay().lines) do
    if line:find(text, 1, true) then
      return line
    end
  end
end

return overlay
