local measure = require("measure")

local COUNT = 100000

local MOVE = [[
Velocity = moon.component("Velocity", { x = 0, y = 0 })
moon.system("move", { query = { moon.Transform, Velocity }, each = function(_, at, velocity, dt)
  at.x, at.y = at.x + velocity.x * dt, at.y + velocity.y * dt
  if at.x < 0 or at.x > 800 then velocity.x = -velocity.x end
  if at.y < 0 or at.y > 600 then velocity.y = -velocity.y end
end })
]]

local function initial(index)
  return { x = index * 37 % 800, y = index * 91 % 600 }, { x = index * 13 % 200 - 100, y = index * 29 % 200 - 100 }
end

local function populate()
  for index = 1, COUNT do
    local at, velocity = initial(index)
    moon.spawn(moon.Transform(at), _G.Velocity(velocity))
  end
end

it("a table for each entity", function()
  measure.start("")
  local entities = {}
  for index = 1, COUNT do
    local at, velocity = initial(index)
    entities[index] = { transform = at, velocity = velocity }
  end
  measure.report("tables", COUNT, function()
    local dt = 1 / 60
    for index = 1, #entities do
      local at, velocity = entities[index].transform, entities[index].velocity
      at.x, at.y = at.x + velocity.x * dt, at.y + velocity.y * dt
      if at.x < 0 or at.x > 800 then
        velocity.x = -velocity.x
      end
      if at.y < 0 or at.y > 600 then
        velocity.y = -velocity.y
      end
    end
  end)
end)

it("an each system", function()
  measure.start(MOVE)
  populate()
  measure.report("move", COUNT, moon.test.frames)
end)

it("the same among 30 others, each with a component and 100 entities of its own", function()
  local others = {}
  for index = 1, 30 do
    others[index] = ([[moon.system("s#", { query = { moon.component("C#", { value = 0 }) },
      each = function(_, own, dt) own.value = own.value + dt * # end })]]):gsub("#", index)
  end
  measure.start(table.concat(others, "\n", 1, 15) .. MOVE .. table.concat(others, "\n", 16))
  for index = 0, 2999 do
    moon.spawn(moon.components["C" .. index % 30 + 1])
  end
  populate()
  measure.report("move among 30 systems", COUNT, moon.test.frames)
end)

it("spawning and destroying", function()
  measure.start([[local Transform, Velocity, ids = moon.Transform, moon.component("Velocity", { x = 0, y = 0 }), {}
    moon.system("churn", { run = function()
      for index = 1, 10000 do ids[index] = moon.spawn(Transform { x = index, y = 1 }, Velocity { x = 2, y = index }) end
      for index = 1, 10000 do moon.destroy(ids[index]) end
    end })]])
  measure.report("spawn", 10000, moon.test.frames)
end)

-- The interpreter allocates 24 bytes for each component that it passes to `each`, and compiled code none.
for name, body in pairs({
  ["moon.get"] = "at.x = moon.get(id, Velocity).x",
  ["moon.has"] = "if moon.has(id, Velocity) then at.x = 1 end",
  ["moon.input.down"] = "if not moon.input.down('left') then at.x = 1 end",
  ["math.random"] = "at.x = math.random(800)",
  ["moon.draw.rect"] = "moon.draw.rect(at.x, at.y, 2, 2, '#ff8800')",
}) do
  it(name, function()
    measure.start(
      ([[Velocity = moon.component("Velocity", { x = 0, y = 0 })
      local Velocity = Velocity
      moon.system("s", { phase = %q, query = { moon.Transform }, each = function(id, at) %s end })]]):format(
        name:find("draw") and "draw" or "update",
        body
      )
    )
    populate()
    measure.report(name, COUNT, moon.test.frames, 2)
  end)
end
