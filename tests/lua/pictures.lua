-- What the tests of drawing share.

local support = require("support")

local pictures = {}

local function bytes(hex)
  return (hex:gsub("..", function(pair)
    return string.char(tonumber(pair, 16))
  end))
end

-- Two pixels by two: red and green, over blue and white.
pictures.FOUR = bytes(
  "89504e470d0a1a0a0000000d4948445200000002000000020802000000fdd49a73000000124944415478da63f8cfc0c000c2"
    .. "0cff8100001fee05fbf1abba770000000049454e44ae426082"
)
-- Three pixels by one: yellow, cyan and magenta.
pictures.THREE = bytes(
  "89504e470d0a1a0a0000000d4948445200000003000000010802000000948283e3000000114944415478da63f8ff9f81e13f"
    .. "90f80f001dec05fbfab7b49c0000000049454e44ae426082"
)

-- Starts a game of 100 by 100 with nearest filtering, which has `four.png`. `top` is its top-level code.
function pictures.start(top, files)
  moon.test.edit("four.png", pictures.FOUR)
  support.start('moon.game { width = 100, height = 100, filter = "nearest" }\n' .. (top or ""), files)
end

-- The same, with one draw system.
function pictures.draw(body, top)
  local system = '\nmoon.system("paint", { phase = "draw", run = function() local draw = moon.draw %s end })'
  pictures.start((top or "") .. system:format(body))
end

-- Takes x, y and a colour, any number of times.
function pictures.expect(x, y, color, ...)
  if x then
    local found = moon.test.pixel(x, y)
    assert(found == color, ("expected %s at %d, %d, got %s"):format(color, x, y, found))
    pictures.expect(...)
  end
end

return pictures
