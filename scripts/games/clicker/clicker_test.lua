local test = moon.test

local NOON, HOUR, DAY = 1700000000, 3600, 86400

local function dust()
  return moon.signals.dust:get()
end

local function click_moon()
  test.click(234, 330)
end

local function click_row(row)
  test.click(600, 90 + (row - 1) * 74)
end

local function click_wipe()
  test.click_widget("wipe")
end

local function buy_drone()
  moon.signals.dust:set(25)
  click_row(2)
end

describe("clicker", function()
  before_each(function()
    test.start { clock = NOON }
  end)

  it("mines when the moon is clicked, and not the sky", function()
    click_moon()
    click_moon()
    test.click(20, 20)
    assert.equal(2, dust())
    assert.equal(2, moon.signals.clicks:get())
    assert.equal(2, #test.played("sounds/mine.wav"))
  end)

  it("sells only what the player can pay for, at a rising price", function()
    moon.signals.dust:set(24)
    click_row(1)
    click_row(1)
    assert.equal(14, dust())
    click_moon()
    assert.equal(16, dust())
    click_row(1)
    assert.equal(1, dust())
    assert.same({ pick = 2 }, moon.signals.owned:get())
  end)

  it("mines by itself with a drone", function()
    buy_drone()
    test.seconds(10)
    assert.near(10, dust(), 0.05)
    assert.equal(0, moon.signals.clicks:get())
  end)

  it("keeps its progress across a restart", function()
    click_moon()
    buy_drone()
    moon.signals.dust:set(77)
    test.restart { clock = NOON }
    assert.equal(77, dust())
    assert.equal(1, moon.signals.clicks:get())
    assert.same({ drone = 1 }, moon.signals.owned:get())
  end)

  for _, case in ipairs {
    { "pays for an hour away", away = HOUR, earns = HOUR },
    { "pays for a day at most", away = 30 * DAY, earns = DAY },
    { "pays nothing for a clock set back", away = -HOUR, earns = 0 },
  } do
    it(case[1], function()
      buy_drone()
      test.restart { clock = NOON + case.away }
      assert.near(case.earns, dust(), 0.05)
    end)
  end

  it("wipes the save on a second click", function()
    click_moon()
    buy_drone()
    click_wipe()
    assert.equal(1, moon.signals.clicks:get())
    click_wipe()
    test.restart { clock = NOON + HOUR }
    assert.equal(0, dust())
    assert.equal(0, moon.signals.clicks:get())
    assert.same({}, moon.signals.owned:get())
  end)

  it("calls the wipe off after a wait, or a click elsewhere", function()
    click_moon()
    click_wipe()
    test.seconds(4)
    click_wipe()
    click_moon()
    click_wipe()
    assert.equal(2, dust())
  end)

  it("sells an upgrade that a mod adds, also after a reload", function()
    test.edit(
      "comet.lua",
      [[
        moon.signals.upgrades:update(function(upgrades)
          upgrades.comet = { name = "Comet", cost = 1e6, per_click = 99 }
        end)
      ]]
    )
    test.edit("main.lua", 'require("shop")', 'require("shop") require("comet")')
    test.start()
    assert(test.reload())
    moon.signals.dust:set(1e6)
    test.scroll_widget("offers", -10)
    test.click_widget("comet")
    click_moon()
    assert.equal(100, dust())
  end)

  it("plays on across a reload, and takes new prices at once", function()
    buy_drone()
    test.seconds(2)
    local before = dust()
    assert(test.reload())
    assert.equal(before, dust())
    test.edit("upgrades.lua", "cost = 10,", "cost = 1,")
    assert(test.reload())
    click_row(1)
    assert.same({ drone = 1, pick = 1 }, moon.signals.owned:get())
  end)

  it("takes a new price growth at once", function()
    buy_drone()
    test.edit("model.lua", "PRICE_GROWTH = 1.15", "PRICE_GROWTH = 1")
    assert(test.reload())
    buy_drone()
    assert.same({ drone = 2 }, moon.signals.owned:get())
  end)
end)
