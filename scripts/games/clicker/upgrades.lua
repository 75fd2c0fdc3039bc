-- What the shop sells, by id; it lists the cheapest first. Saves refer to the ids, so keep those.
-- A mod adds to it, or replaces an entry:
--
--   moon.signals.upgrades:update(function(upgrades)
--     upgrades.comet = { name = "Comet", cost = 900, per_second = 20 }
--   end)

---@class clicker.Upgrade
---@field name string
---@field cost number The price of the first one.
---@field growth? number What each purchase multiplies the price by. Default 1.15.
---@field per_click? number Dust that each one adds to a click.
---@field per_second? number Dust that each one mines by itself.
---@field icon? string|moon.Image

return moon.signal("upgrades", {
  pick = { name = "Sharper pick", cost = 10, growth = 1.5, per_click = 1, icon = "art/pick.png" },
  drone = { name = "Drone", cost = 25, per_second = 1, icon = "art/drone.png" },
  rover = { name = "Rover", cost = 250, per_second = 8, icon = "art/rover.png" },
  laser = { name = "Laser drill", cost = 1500, growth = 1.5, per_click = 25, icon = "art/laser.png" },
  base = { name = "Moon base", cost = 8000, per_second = 120, icon = "art/base.png" },
  wormhole = { name = "Wormhole", cost = 150000, per_second = 1800, icon = "art/wormhole.png" },
})
