-- The right of the screen: a button for each upgrade, and one that wipes the save.

local format = require("format")
local model = require("model")

local LEFT, TOP = 484, 60
local CARD_WIDTH, CARD_HEIGHT, ROW_HEIGHT = 300, 64, 74
local ROWS = 6 -- with more upgrades than this, the wheel scrolls
local WIPE = { x = 664, y = 548, width = 120, height = 36 }
local CONFIRM_SECONDS = 3
local WHITE, MUTED, GOLD = "#f4f8ff", "#9f9fd0", "#ffd866"

local scroll = 0.0 -- in rows
local confirm_until = 0.0
local flash = { id = "", alpha = 0.0 }

---@param x number
---@param y number
---@param width number
---@param height number
---@return boolean
local function hovering(x, y, width, height)
  local mouse_x, mouse_y = moon.input.mouse()
  return mouse_x >= x and mouse_x < x + width and mouse_y >= y and mouse_y < y + height
end

---Calls `fn` for each offer that is in view.
---@param fn fun(offer: clicker.Offer, y: number, hovered: boolean)
local function each_row(fn)
  local offers = model.offers:get()
  for row = 1, ROWS do
    local offer, y = offers[row + math.floor(scroll)], TOP + (row - 1) * ROW_HEIGHT
    if offer then
      fn(offer, y, hovering(LEFT, y, CARD_WIDTH, CARD_HEIGHT))
    end
  end
end

model.bought:on(function(id)
  flash.id, flash.alpha = id, 0.6
  moon.tween(flash, { alpha = 0 }, 0.3)
end)

moon.system("click_shop", {
  run = function()
    local _, wheel = moon.input.wheel()
    scroll = math.max(0, math.min(scroll - wheel, #model.offers:get() - ROWS))
    if not moon.input.pressed("mouse_left") then
      return
    end
    each_row(function(offer, _, hovered)
      if hovered then
        model.buy(offer.id)
      end
    end)
    if not hovering(WIPE.x, WIPE.y, WIPE.width, WIPE.height) then
      confirm_until = 0
    elseif moon.time() < confirm_until then
      confirm_until = 0
      model.wipe()
    else
      confirm_until = moon.time() + CONFIRM_SECONDS
    end
  end,
})

---@param upgrade clicker.Upgrade
---@return string
local function benefit(upgrade)
  if upgrade.per_second then
    return ("+%g a second"):format(upgrade.per_second)
  end
  return ("+%g a click"):format(upgrade.per_click or 0)
end

---@param offer clicker.Offer
---@param y number
---@param hovered boolean
local function draw_offer(offer, y, hovered)
  local upgrade, ready = offer.upgrade, model.affordable:get()[offer.id]
  local right = LEFT + CARD_WIDTH - 14
  local fill = ready and (hovered and "#5a4cc0" or "#42389a") or "#1c1a3c"
  moon.draw.image("art/card.png", LEFT, y, { width = CARD_WIDTH, height = CARD_HEIGHT, color = fill })
  if not ready then
    moon.draw.rect(LEFT + 66, y + 55, 220, 2, "#2c2958")
    moon.draw.rect(LEFT + 66, y + 55, 220 * model.dust:get() / offer.price, 2, "#b8994a")
  end
  local tint = { 1, 1, 1, ready and 1 or 0.45 }
  moon.draw.image(upgrade.icon or "art/spark.png", LEFT + 12, y + 10, { width = 44, color = tint })
  moon.draw.text(upgrade.name, LEFT + 66, y + 11, { weight = "bold", color = ready and WHITE or MUTED })
  moon.draw.text(benefit(upgrade), LEFT + 66, y + 34, { size = 13, color = MUTED })
  local price = format.amount(offer.price)
  moon.draw.text(price, right, y + 11, { weight = "bold", align = "right", color = ready and GOLD or MUTED })
  if offer.owned > 0 then
    moon.draw.text("×" .. offer.owned, right, y + 34, { size = 13, align = "right", color = WHITE })
  end
  if flash.id == offer.id then
    local color = { 1, 1, 1, flash.alpha }
    moon.draw.image("art/card.png", LEFT, y, { width = CARD_WIDTH, height = CARD_HEIGHT, color = color })
  end
end

moon.system("draw_shop", {
  phase = "draw",
  run = function()
    local width, height = moon.size()
    moon.draw.rect(LEFT - 16, 0, width - LEFT + 16, height, "#0d0c20")
    moon.draw.text("UPGRADES", LEFT, 22, { size = 13, weight = "bold", color = GOLD })
    each_row(draw_offer)
    if #model.offers:get() > ROWS then
      moon.draw.text("Scroll for more", LEFT + CARD_WIDTH, 22, { size = 13, align = "right", color = MUTED })
    end

    local confirming = moon.time() < confirm_until
    local fill = confirming and "#d63a5a" or "#3a1c38"
    moon.draw.text("Total clicks: " .. model.clicks:get(), LEFT, WIPE.y + 10, { size = 14, color = MUTED })
    moon.draw.image("art/button.png", WIPE.x, WIPE.y, { width = WIPE.width, height = WIPE.height, color = fill })
    local label = confirming and "Really wipe?" or "Wipe save"
    moon.draw.text(label, WIPE.x + WIPE.width / 2, WIPE.y + 10, { size = 14, align = "center", color = WHITE })
  end,
})
