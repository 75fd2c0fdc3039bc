-- The game's state and rules. It knows nothing of the mouse or the screen.

local upgrades = require("upgrades")

local PRICE_GROWTH = 1.15
local MAX_AWAY_SECONDS = 24 * 60 * 60

local model = {}

-- All that is saved. Everything else is derived from it.
local dust = moon.signal("dust", 0, { persist = true })
local clicks = moon.signal("clicks", 0, { persist = true })
local owned = moon.signal("owned", {}, { persist = true }) -- how many of each upgrade, by id
local last_seen = moon.signal("last_seen", 0, { persist = true })

model.dust, model.clicks = dust, clicks
model.mined = moon.event("mined") -- amount
model.bought = moon.event("bought") -- id
model.returned = moon.event("returned") -- amount earned while away, seconds that counted

---@param field "per_click"|"per_second"
---@return number sum Over everything that the player owns.
local function total(field)
  local sum = 0.0
  for id, upgrade in pairs(upgrades:get()) do
    sum = sum + (upgrade[field] or 0) * (owned:get()[id] or 0)
  end
  return sum
end

model.per_click = moon.derived(function()
  return 1 + total("per_click")
end)

model.per_second = moon.derived(function()
  return total("per_second")
end)

---@class clicker.Offer
---@field id string
---@field upgrade clicker.Upgrade
---@field owned integer
---@field price number Of the next one.

---The shop, as a list of `clicker.Offer`.
model.offers = moon.derived(function()
  local offers = {}
  for id, upgrade in pairs(upgrades:get()) do
    local count = owned:get()[id] or 0
    local price = math.ceil(upgrade.cost * (upgrade.growth or PRICE_GROWTH) ^ count)
    table.insert(offers, { id = id, upgrade = upgrade, owned = count, price = price })
  end
  table.sort(offers, function(a, b)
    if a.upgrade.cost == b.upgrade.cost then
      return a.id < b.id
    end
    return a.upgrade.cost < b.upgrade.cost
  end)
  return offers
end)

---The offers that the player can pay for, by id. Dust changes every tick; this changes only when a button should.
model.affordable = moon.derived(function()
  local affordable = {}
  for _, offer in ipairs(model.offers:get()) do
    affordable[offer.id] = dust:get() >= offer.price and offer or nil
  end
  return affordable
end, { equals = "shallow" })

---One click on the moon.
function model.mine()
  local amount = model.per_click:get()
  dust:set(dust:get() + amount)
  clicks:set(clicks:get() + 1)
  model.mined:emit(amount)
end

---Buys an upgrade, if the player can pay for it.
---@param id string
function model.buy(id)
  local offer = model.affordable:get()[id]
  if offer then
    moon.batch(function()
      dust:set(dust:get() - offer.price)
      owned:update(function(counts)
        counts[id] = offer.owned + 1
      end)
    end)
    model.bought:emit(id)
  end
end

---Forgets all progress.
function model.wipe()
  moon.save.wipe()
end

---Pays for the time since the game last ran. A clock that was set back earns nothing.
function model.catch_up()
  local seconds = math.min(os.time() - last_seen:get(), MAX_AWAY_SECONDS)
  local amount = seconds * model.per_second:get()
  if amount > 0 and last_seen:get() > 0 then
    dust:set(dust:get() + amount)
    model.returned:emit(amount, seconds)
  end
  last_seen:set(os.time())
end

moon.system("auto_mine", {
  run = function(dt)
    dust:set(dust:get() + model.per_second:get() * dt)
    last_seen:set(os.time())
  end,
})

return model
