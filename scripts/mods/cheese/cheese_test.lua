local test = moon.test

local function is_yellow()
  test.frames(1)
  return tonumber(test.pixel(234, 330):sub(6, 7), 16) < 0x70
end

describe("the cheese", function()
  it("takes the moon's place, until it is switched off", function()
    test.start()
    assert.is_true(is_yellow())
    moon.mod.disable("cheese")
    assert.is_false(is_yellow())
  end)
end)
