local support = require("support")

local test = moon.test
local GAME = [[
  moon.action("jump", { "space", "w", "pad_a", "wheel_up" })
  moon.action("fire", "right_trigger")
  moon.axis("move", { left = "a", right = { "d", "pad_right" }, down = "s", stick = "left" })
  moon.axis("turn", { negative = "q", positive = "e", stick = "right_x" })
  moon.scene("other")
]]
local jump, move

local function state(player, action)
  action = action or jump
  return (action:down(player) and "D" or "-")
    .. (action:pressed(player) and "P" or "-")
    .. (action:released(player) and "R" or "-")
end

local function step(player, action)
  test.frames(1)
  return state(player, action)
end

local function vector(player)
  test.frames(1)
  return ("%.2f %.2f"):format(move:value(player))
end

before_each(function()
  support.start(GAME)
  jump, move = moon.actions.jump, moon.axes.move
end)

describe("an action", function()
  it("has one press and one release, however its bindings overlap", function()
    test.press("space")
    assert.equal("DP-", step())
    test.press_pad("pad_a", 2)
    assert.same({ "D--", "DP-" }, { step(), state(2) })
    test.release("space")
    assert.same({ "D--", "--R" }, { step(), state(1) })
    test.release_pad("pad_a", 2)
    assert.same({ "--R", "---" }, { step(), step() })
  end)

  it("does not lose a tap shorter than a tick, from any source", function()
    for _, calls in ipairs({
      { test.press, test.release, "w" },
      { test.press_pad, test.release_pad, "pad_a" },
      { test.set_action, test.set_action, "jump", true, false },
    }) do
      calls[1](calls[3], calls[4])
      calls[2](calls[3], calls[5])
      assert.same({ "DPR", 1, "---" }, { step(), jump:value(), step() })
    end
    test.scroll(0, 1)
    assert.same({ "DPR", "---" }, { step(), step() })
  end)

  it("follows a trigger without trembling", function()
    local seen = {}
    for index, value in ipairs({ 0.1, 0.31, 0.28, 0.6, 0.2 }) do
      test.move_trigger("right", value)
      seen[index] = ("%s %.1f"):format(step(nil, moon.actions.fire), moon.actions.fire:value())
    end
    assert.same({ "--- 0.0", "DP- 0.1", "D-- 0.1", "D-- 0.5", "--R 0.0" }, seen)
  end)

  it("gives the keyboard to the player who is assigned it", function()
    moon.input.assign_keyboard(2)
    test.press("space")
    assert.same({ "---", "DP-" }, { step(1), state(2) })
  end)

  it("stays held through a reload, and takes new defaults", function()
    test.press("space")
    step()
    support.edit('"w"', '"k"')
    assert.equal("D--", step())
    support.edit('"space", ', "")
    assert.same({ "--R", { "k", "wheel_up", "pad_a" } }, { step(), jump:bindings() })
  end)

  it("is read in compiled loops, with no garbage", function()
    test.edit("main.lua", GAME .. [[moon.system("s", { query = { moon.Transform }, each = function(_, at)
        local x, y = moon.axes.move:value(1)
        at.x = x + y + moon.actions.jump:value() + moon.pad.stick("left") + (moon.pad.down("pad_a") and 1 or 0)
      end })]])
    test.start()
    for _ = 1, 20000 do
      moon.spawn(moon.Transform())
    end
    test.move_stick("left", 1, 0)
    assert(support.garbage(test.frames) < 20)
  end)
end)

describe("an axis", function()
  it("cancels opposite keys, and keeps diagonals to length 1", function()
    test.press("d")
    test.press("s")
    assert.equal("0.71 0.71", vector())
    test.press("a")
    assert.equal("0.00 1.00", vector())
  end)

  it("has a round dead zone, and is not bent by drift", function()
    test.move_stick("left", 0.14, -0.14)
    assert.equal("0.00 0.00", vector())
    test.press("d")
    assert.equal("1.00 0.00", vector())
    test.move_stick("left", 0.36, -0.48, 2)
    assert.same({ "0.30 -0.40", "1.00 0.00" }, { vector(2), vector() })
  end)

  it("of one dimension gives one number", function()
    test.move_stick("right", -1, 1)
    test.set_axis(moon.axes.turn, 0.5, nil, 2)
    test.frames(1)
    assert.same({ { -1 }, { 0.5 } }, { { moon.axes.turn:value() }, { moon.axes.turn:value(2) } })
  end)
end)

describe("a pad", function()
  it("is noticed coming and going, and going releases it", function()
    assert.same({}, moon.pad.list())
    test.connect_pad(3, "Arcade")
    test.press_pad("pad_a", 3)
    test.move_stick("left", 1, 0, 3)
    assert.same({ "DP-", true, "Arcade", { 3 } }, { step(), moon.pad.plugged(3), moon.pad.name(3), moon.pad.list() })
    test.disconnect_pad(3)
    assert.same({ "--R", true, false }, { step(), moon.pad.unplugged(3), moon.pad.connected(3) })
    assert.equal("0.00 0.00", vector())
  end)

  it("is released and unheard without the focus", function()
    test.press_pad("pad_a")
    step()
    test.focus(false)
    assert.same({ "--R", true }, { step(), moon.pad.released("pad_a") })
    test.move_stick("left", 1, 0)
    assert.equal("0.00 0.00", vector())
    test.focus(true)
    assert.equal("---", step())
    test.release_pad("pad_a")
    test.press_pad("pad_a")
    assert.equal("DP-", step())
  end)
end)

describe("rebinding", function()
  it("catches the next press, which triggers nothing", function()
    for _, case in ipairs({ { test.press, test.release, "k" }, { test.press_pad, test.release_pad, "pad_y" } }) do
      moon.input.listen(function(binding)
        jump:rebind(binding)
      end)
      case[1](case[3])
      assert.same({ "---", "---", false }, { step(), step(), moon.input.listening() })
      case[2](case[3])
      assert.equal("---", step())
      case[1](case[3])
      assert.equal("DP-", step())
      case[2](case[3])
      step()
    end
    assert.same({ "k", "pad_y" }, jump:bindings())
  end)

  it("can be narrowed, cancelled and stopped, and ends with its scene", function()
    local heard = {}
    local function hear(binding, player)
      heard[#heard + 1] = tostring(binding) .. player
    end
    moon.input.listen(hear, { device = "pad", player = 2 })
    test.press_pad("pad_a")
    test.tap("k")
    test.move_stick("right", 0, -1, 2)
    step()
    moon.input.listen(hear, { device = "pad" })
    test.tap("escape")
    moon.input.listen(hear)()
    test.tap("k")
    moon.scene.push("other")
    step()
    moon.input.listen(hear)
    moon.scene.pop()
    step()
    test.tap("k")
    assert.same({ "right_stick_up2", "nil1" }, heard)
  end)

  it("reports a callback that fails", function()
    moon.input.listen(function()
      error("oops")
    end)
    test.press("k")
    support.reports(step, "oops")
  end)

  it("persists, and what was left alone follows new defaults", function()
    jump:rebind("k")
    move:rebind("left", {})
    support.edit('"pad_a"', '"pad_b"')
    assert.same({ "k", "pad_b" }, jump:bindings())
    test.restart()
    assert.same({ { "k", "pad_b" }, {} }, { jump:bindings(), move:bindings("left") })
    jump:reset()
    test.restart()
    assert.same({ "space", "w", "wheel_up" }, jump:bindings("keyboard"))
    moon.input.reset_bindings()
    assert.same({ { "a", "left_stick_left" }, {} }, { move:bindings("left"), moon.save.keys() })
  end)

  it("is undone by wiping the save", function()
    jump:rebind("k")
    moon.save.wipe()
    test.press("space")
    assert.equal("DP-", step())
  end)

  it("falls back from damage with a warning", function()
    for _, saved in ipairs({ 7, { "k" }, { pad = "x" }, { pad = { "k" } }, { pad = { [2] = "pad_b" } } }) do
      moon.save.set("moon.action.jump", saved)
      test.restart()
      assert.same({ "pad_a" }, jump:bindings("pad"))
      support.contains(test.warnings()[1], "action 'jump'", "damaged")
    end
  end)
end)

describe("bad input", function()
  it("is explained", function()
    for text, call in pairs({
      ["did you mean 'escape'"] = { moon.action, "a", "esc" },
      ["did you mean 'left_trigger'"] = { moon.action, "a", { "left_triger" } },
      ["either one dimension"] = { moon.axis, "a", { negative = "a", stick = "left" } },
      ["from 0 to 0.95"] = { moon.axis, "a", { stick = "left", dead_zone = 1 } },
      ["from 1 to 8"] = { jump.down, jump, 9 },
      ["with a colon"] = { jump.down },
      ["did you mean 'jump'"] = { test.set_action, "jmup", true },
    }) do
      support.fails(function()
        call[1](unpack(call, 2))
      end, text)
    end
  end)

  it("never fails inside the engine", function()
    local odd = { 0 / 0, 1e300, -1, 1.5, 1, "left", "pad_a", "\255", {}, { {} }, true, false, type, jump, move }
    local calls = { moon.action, moon.axis, moon.input.listen, moon.input.assign_keyboard, test.set_action }
    for _, list in ipairs({
      moon.pad,
      { test.set_axis, test.connect_pad, test.press_pad, test.move_stick, test.move_trigger },
      { jump.value, jump.rebind, jump.bindings, jump.reset, move.value, move.rebind, move.bindings },
    }) do
      for _, call in pairs(list) do
        calls[#calls + 1] = call
      end
    end
    for _, call in ipairs(calls) do
      for index = 0, 16 ^ 3 - 1, 3 do
        local ok, problem = pcall(call, odd[index % 16], odd[math.floor(index / 16) % 16], odd[math.floor(index / 256)])
        assert(ok or tostring(problem):find("actions_test.lua:%d+: "), problem)
      end
      test.frames(1)
    end
  end)
end)
