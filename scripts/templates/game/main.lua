-- Leave the game running while you edit this file. Each time you save, it changes and play goes on.

local Transform, Sprite = moon.Transform, moon.Sprite

local SPEED = 300 -- Try 900, and save.
local REACH = 30 -- How near a coin you must come. Try 100.

local score = moon.signal("score", 0) -- Add `{ persist = true }` after the 0 to keep it between runs.

moon.game {
  title = "My game",
  width = 800,
  height = 600,
  background = "#181c38", -- Try "#204030".
  start = function() -- This runs once, not on each save. Press F5 to run it again.
    moon.spawn("player", Transform { x = 400, y = 300 }, Sprite { color = "#58d0f5", width = 36, height = 36 })
    moon.spawn("coin", Transform { x = 600, y = 300 }, Sprite { color = "#ffd866", width = 20, height = 20 })
  end,
}

---The Transform of the entity with this name.
---@param name string
---@return moon.Transform
local function place_of(name)
  return moon.get(assert(moon.find(name)), Transform)
end

-- A system runs 60 times a second. `dt` is the time since it last did.
moon.system("move", {
  run = function(dt)
    local player, down = place_of("player"), moon.input.down
    local x = (down("right") and 1 or 0) - (down("left") and 1 or 0)
    local y = (down("down") and 1 or 0) - (down("up") and 1 or 0)
    player.x = math.max(0, math.min(player.x + x * SPEED * dt, 800))
    player.y = math.max(0, math.min(player.y + y * SPEED * dt, 600))
  end,
})

moon.system("collect", {
  run = function(dt)
    local player, coin = place_of("player"), place_of("coin")
    coin.rotation = coin.rotation + 3 * dt
    if math.abs(player.x - coin.x) < REACH and math.abs(player.y - coin.y) < REACH then
      score:set(score:get() + 1)
      coin.x, coin.y, coin.scale = math.random(40, 760), math.random(80, 560), 0
      moon.tween(coin, { scale = 1 }, 0.4, { ease = "out_back" }) -- Try "out_bounce".
    end
  end,
})

moon.system("hud", {
  phase = "draw",
  run = function()
    moon.draw.text("Coins: " .. score:get(), 20, 16, { size = 24, weight = "bold" })
    moon.draw.text("Arrow keys move. Edit main.lua and save!", 780, 22, { align = "right", color = "#9aa6d6" })
  end,
})
