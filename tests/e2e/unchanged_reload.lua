-- Plays the game beside this file twice with the same random input, once with reloads at random ticks.

local TICKS = 900
local KEYS = { "left", "right", "up", "down", "space", "enter" }

local function text_of(value, depth)
  if type(value) ~= "table" and type(value) ~= "cdata" or getmetatable(value) == "image" then
    return type(value) == "function" and "function"
      or type(value) == "number" and ("%.17g"):format(value)
      or tostring(value)
  end
  local parts = {}
  for key, item in pairs(depth < 6 and value or {}) do
    parts[#parts + 1] = text_of(key, depth + 1) .. "=" .. text_of(item, depth + 1)
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

local function state()
  local parts = { math.random(), moon.scene.current() or "", text_of(moon.services, 0) }
  for name, component in pairs(moon.components) do
    for id, fields in moon.query(component) do
      parts[#parts + 1] = name .. id .. text_of(fields, 0)
    end
  end
  for _, named in ipairs({ moon.signals, moon.stores }) do
    for name, signal in pairs(named) do
      parts[#parts + 1] = name .. text_of(signal:get(), 0)
    end
  end
  return table.concat(parts, "\n")
end

local function play(seed, on_tick)
  -- Not math.random: that is the game's.
  local noise = seed
  local function roll(sides)
    noise = noise * 16807 % 2147483647
    return noise % sides + 1
  end
  moon.test.timeout(600)
  moon.test.start { seed = seed }
  local width, height = moon.size()
  for tick = 1, TICKS do
    if roll(6) == 1 then
      moon.test[roll(2) == 1 and "press" or "release"](KEYS[roll(#KEYS)])
    end
    if roll(4) == 1 then
      moon.test.click(roll(width), roll(height))
    else
      moon.test.frames(1)
    end
    on_tick(tick, roll(40) == 1)
  end
end

for seed = 1, 4 do
  it("for seed " .. seed, function()
    local expected, reloads = {}, 0
    play(seed, function(tick)
      expected[tick] = tick % 10 == 0 and state()
    end)
    local last_pixel = moon.test.pixel(300, 200)
    play(seed, function(tick, reload)
      if reload then
        reloads = reloads + 1
        assert.same({ true, {} }, { moon.test.reload() })
      end
      assert.equal(expected[tick], tick % 10 == 0 and state(), "tick " .. tick)
    end)
    assert.equal(last_pixel, moon.test.pixel(300, 200))
    assert.is_true(reloads > 10 and expected[10] ~= expected[TICKS])
  end)
end
