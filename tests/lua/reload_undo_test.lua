-- A valid but mistaken edit, once undone, has cost nothing.

local support = require("support")

local MAIN = [[
inventory = require("inventory")
player = { hp = 10, bag = { keys = 0 } }
Stats = moon.component("Stats", { mana = 10 })
best = moon.signal("best", 0, { persist = true })
purse = moon.store("purse", { coins = 0, ticks = 0 }, { persist = true })
moon.every(0.1, function() purse:set { ticks = purse:get().ticks + 1 } end)
]]
local INVENTORY = "local M, opened = { gold = 0 }, 0 function M.open() opened = opened + 1 return opened end return M"

for _, slip in ipairs({
  { "player =", "playr =" },
  { "hp = 10", "hpp = 10" },
  { "mana = 10", "manna = 10" },
  { "mana = 10", "mana = 'ten'" },
  { '"best", 0', '"best", ""' },
  { "coins = 0", "conis = 0" },
  { "coins = 0", "coins = ''" },
  { 'inventory = require("inventory")', "-- gone" },
  { "return M", "-- gone", "inventory.lua" },
}) do
  it(("%s to %s and back"):format(slip[1], slip[2]), function()
    support.start(MAIN, { ["inventory.lua"] = INVENTORY })
    local id = moon.spawn(_G.Stats { mana = 3 })
    _G.player.hp, _G.player.bag.keys, _G.inventory.gold = 3, 2, 99
    _G.inventory.open()
    _G.best:set(500)
    _G.purse:set({ coins = 7 })
    support.edit(slip[1], slip[2], slip[3])
    moon.test.seconds(0.5)
    support.edit(slip[2], slip[1], slip[3])
    moon.test.seconds(0.5)
    assert.same({ hp = 3, bag = { keys = 2 } }, _G.player)
    assert.same({ 99, 2, 3 }, { _G.inventory.gold, _G.inventory.open(), moon.get(id, _G.Stats).mana })
    assert.same({ 500, 7 }, { _G.best:get(), _G.purse:get().coins })
    moon.test.restart()
    assert.same({ 500, 7 }, { _G.best:get(), _G.purse:get().coins })
  end)
end
