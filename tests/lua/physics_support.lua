local support = require("support")

local physics = {}

-- Starts an empty game with gravity. `code` is more top-level code.
function physics.start(code, gravity)
  support.start(("moon.game { physics = { gravity = %s } }\n%s"):format(gravity or "{ 0, 1000 }", code or ""))
end

-- Returns the id, the Transform and, given `body`, the Body.
function physics.put(x, y, collider, body)
  local id = moon.spawn(moon.Transform { x = x, y = y }, moon.Collider(collider))
  if body then
    moon.add(id, moon.Body(body))
  end
  return id, moon.get(id, moon.Transform), moon.get(id, moon.Body)
end

-- Its top is at y = 100.
function physics.floor()
  return physics.put(0, 110, { width = 2000, height = 20 })
end

function physics.near(expected, actual, slack)
  if not (math.abs(expected - actual) <= (slack or 0.1)) then -- luacheck: ignore 581
    error(("expected about %s, got %s"):format(expected, actual), 2)
  end
end

return physics
