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

local function tables()
  local entities = {}
  for index = 1, COUNT do
    local at, velocity = initial(index)
    entities[index] = { transform = at, velocity = velocity }
  end
  return entities
end

it("a table for each entity", function()
  measure.start("")
  local entities = tables()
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

it("moving with an array for each field", function()
  measure.start("")
  local fields = { {}, {}, {}, {} }
  for index = 1, COUNT do
    local at, velocity = initial(index)
    fields[1][index], fields[2][index], fields[3][index], fields[4][index] = at.x, at.y, velocity.x, velocity.y
  end
  measure.report("arrays", COUNT, function()
    local dt, xs, ys, dxs, dys = 1 / 60, fields[1], fields[2], fields[3], fields[4]
    for index = 1, COUNT do
      local x, y = xs[index] + dxs[index] * dt, ys[index] + dys[index] * dt
      xs[index], ys[index] = x, y
      if x < 0 or x > 800 then
        dxs[index] = -dxs[index]
      end
      if y < 0 or y > 600 then
        dys[index] = -dys[index]
      end
    end
  end)
end)

it("moving with an each system", function()
  measure.start(MOVE)
  populate()
  measure.report("move", COUNT, moon.test.frames)
end)

it("moving among 30 other systems, each with a component and 100 entities of its own", function()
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

it("moving after a million have been replaced at random, with 20 makeups", function()
  measure.start(MOVE .. [[for index = 1, 5 do moon.component("C" .. index, { value = 0 }) end]])
  local ids = {}
  local function spawn(index)
    local at, velocity = initial(index)
    local id, makeup = moon.spawn(moon.Transform(at), _G.Velocity(velocity)), math.random(20)
    for extra = 1, 5 do
      if math.floor(makeup / 2 ^ (extra - 1)) % 2 == 1 then
        moon.add(id, moon.components["C" .. extra])
      end
    end
    ids[index] = id
  end
  for index = 1, COUNT do
    spawn(index)
  end
  for _ = 1, 100 do
    for _ = 1, COUNT / 10 do
      local index = math.random(COUNT)
      moon.destroy(ids[index])
      spawn(index)
    end
    moon.test.frames(1)
  end
  measure.report("churned", COUNT, moon.test.frames)
end)

-- The matches are spread evenly. A query keeps its list until one of its components is added or removed.
for name, change in pairs({ query = "", changing = "moon.remove(Last, Rare) moon.add(Last, Rare)" }) do
  for _, count in ipairs({ 100, COUNT }) do
    it("a query that matches 100", function()
      measure.start(([[local Rare = moon.component("Rare")
        moon.system("s", { run = function(dt)
          for _ = 1, 100 do
            %s
            for _, at in moon.query(moon.Transform, Rare) do at.x = at.x + dt end
          end
        end })]]):format(change))
      for index = 1, count do
        _G.Last = moon.spawn(moon.Transform)
        if index % (count / 100) == 0 then
          moon.add(_G.Last, moon.components.Rare)
        end
      end
      measure.report(name .. " " .. count, 100, moon.test.frames)
    end)
  end
end

it("adding and removing a marker", function()
  measure.start([[local Marker = moon.component("Marker")
    Ids = {}
    moon.system("mark", { run = function()
      local ids = Ids
      for index = 1, #ids do moon.add(ids[index], Marker) end
      for index = 1, #ids do moon.remove(ids[index], Marker) end
    end })]])
  for index = 1, 10000 do
    _G.Ids[index] = moon.spawn(moon.Transform)
  end
  measure.report("marker", 10000, moon.test.frames)
end)

-- LuaJIT never compiles code that makes a closure.
local UNCOMPILED = [[
Velocity = moon.component("Velocity", { x = 0, y = 0 })
function Each(_, at, velocity, dt)
  local function outside(value, most) return value < 0 or value > most end
  at.x, at.y = at.x + velocity.x * dt, at.y + velocity.y * dt
  if outside(at.x, 800) then velocity.x = -velocity.x end
  if outside(at.y, 600) then velocity.y = -velocity.y end
end
moon.system("move", { query = { moon.Transform, Velocity }, each = Each })
]]

it("a system that does not compile", function()
  measure.start(UNCOMPILED)
  populate()
  measure.report("closure", COUNT, moon.test.frames, 1)
end)

it("the same code on tables", function()
  measure.start(UNCOMPILED)
  local entities, each = tables(), _G.Each
  measure.report("closure tables", COUNT, function()
    for index = 1, #entities do
      each(index, entities[index].transform, entities[index].velocity, 1 / 60)
    end
  end, 1)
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
