-- The short cuts that the engine adds to LuaJIT change no result.

local support = require("support")

local Crate = moon.component("Crate", { x = 0, y = 0, solid = false, name = "" })

describe("next over a table literal in compiled code", function()
  it("meets each key that has a value, once", function()
    local function sum(fields)
      local a, first = next(fields)
      local b, second = next(fields, a)
      if b == nil then
        return first * #a
      end
      local c, third = next(fields, b)
      return first * #a + second * #b + (c and third * #c or 0)
    end
    local function grow(fields, index)
      if index % 7 == 0 then
        fields.dddd = 1000
      end
      return fields
    end
    for index = 1, 5000 do
      local some = index % 3 == 0 and index or nil
      assert(sum({ a = 1, bb = some, ccc = 5 }) == 16 + 2 * (some or 0))
    end
    for index = 1, 5000 do
      assert(sum(grow({ a = index, bb = 2 }, index)) == index + 4 + (index % 7 == 0 and 4000 or 0))
    end
    for index = 1, 5000 do
      local fields = { a = 1, bb = 2, ccc = 3 }
      fields[index % 2 == 0 and "a" or "ccc"] = nil
      assert(sum(fields) == (index % 2 == 0 and 13 or 5))
    end
  end)

  it("still finds a misspelt field that appears late", function()
    support.fails(function()
      for index = 1, 5000 do
        moon.spawn(Crate { x = index, z = index == 4000 and 1 or nil })
      end
    end, "Crate has no field 'z'")
    assert.equal(3999, moon.count(Crate))
  end)

  it("lets a loop give components their values with no garbage", function()
    local id = moon.spawn()
    local function fill()
      for index = 1, 20000 do
        moon.add(id, Crate { x = index, y = 2 })
      end
    end
    assert.is_true(support.garbage(fill) < 100)
  end)
end)

describe("interpreted code", function()
  it("reads and writes a component's fields, and is refused other types", function()
    local body, key = moon.get(moon.spawn(Crate), Crate), "y"
    body.x, body[key], body.solid, body.name = 1.5, -math.huge, true, "a"
    assert.same({ 1.5, -math.huge, true, "a" }, { body.x, body[key], body.solid, body.name })
    body.x, body.solid = 0 / 0, false
    assert.same({ true, false }, { body.x ~= body.x, body.solid })
    for field, value in pairs({ x = true, y = "1", solid = 1, z = 1, [1] = 1 }) do
      support.fails(function()
        body[field] = value
      end, "Crate")
    end
    support.fails(function()
      return body[1]
    end, "Crate has no field")
  end)
end)
