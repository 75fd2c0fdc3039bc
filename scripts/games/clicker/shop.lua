-- The right of the screen: a button for each upgrade, and one that wipes the save.

local format = require("format")
local model = require("model")

local ui = moon.ui

local CONFIRM_SECONDS = 3
local WHITE, MUTED, GOLD = "#f4f8ff", "#9f9fd0", "#ffd866"

---@param upgrade clicker.Upgrade
---@return string
local function benefit(upgrade)
  if upgrade.per_second then
    return ("+%g a second"):format(upgrade.per_second)
  end
  return ("+%g a click"):format(upgrade.per_click or 0)
end

---The only part that follows the dust, and so the only one that renders as it rises.
---@param props { price: number }
---@return moon.Widget
local function Saving(props)
  return ui.ProgressBar { value = model.dust:get(), max = props.price, height = 3, color = "#b8994a" }
end

---@param props { offer: clicker.Offer }
---@return moon.Widget
local function Offer(props)
  local offer, upgrade = props.offer, props.offer.upgrade
  local ready = model.affordable:get()[offer.id]
  return ui.Button {
    id = offer.id,
    disabled = not ready,
    on_click = function()
      model.buy(offer.id)
    end,
    height = 64,
    direction = "row",
    gap = 10,
    padding = { 0, 12 },
    radius = 10,
    background = "#42389a",
    hover_background = "#5a4cc0",
    pressed_background = "#8577f0",
    disabled_background = "#1c1a3c",
    ui.Image { image = upgrade.icon or "art/spark.png", width = 44, alpha = ready and 1 or 0.45 },
    ui.Panel {
      grow = 1,
      gap = 3,
      ui.Panel {
        direction = "row",
        justify = "space_between",
        ui.Text { text = upgrade.name, weight = "bold", truncate = true, color = ready and WHITE or MUTED },
        ui.Text { text = format.amount(offer.price), weight = "bold", wrap = false, color = ready and GOLD or MUTED },
      },
      ui.Panel {
        direction = "row",
        justify = "space_between",
        ui.Text { text = benefit(upgrade), size = 13, color = MUTED },
        offer.owned > 0 and ui.Text { text = "×" .. offer.owned, size = 13, color = WHITE },
      },
      not ready and ui.component(Saving, { price = offer.price }),
    },
  }
end

---Asks to be clicked again. A wait, or a click on the moon, calls it off.
---@return moon.Widget
local function Footer()
  local clicks = model.clicks:get()
  local asked_at, set_asked_at = ui.use_state(false)
  local confirming = asked_at == clicks
  ui.use_effect(function()
    local timer = moon.after(CONFIRM_SECONDS, function()
      set_asked_at(false)
    end)
    return function()
      timer:cancel()
    end
  end, { asked_at })
  return ui.Panel {
    direction = "row",
    align = "center",
    justify = "space_between",
    ui.Text { text = "Total clicks: " .. clicks, size = 14, color = MUTED },
    ui.Button {
      id = "wipe",
      text = confirming and "Really wipe?" or "Wipe save",
      size = 14,
      width = 128,
      background = confirming and "#d63a5a" or "#3a1c38",
      on_click = function()
        set_asked_at(not confirming and clicks)
        if confirming then
          model.wipe()
        end
      end,
    },
  }
end

ui.mount(function()
  local offers = {}
  for index, offer in ipairs(model.offers:get()) do
    offers[index] = ui.component(Offer, { key = offer.id, offer = offer })
  end
  return ui.Panel {
    width = 332,
    height = "100%",
    padding = 16,
    gap = 16,
    radius = 0,
    background = "#0d0c20",
    ui.Text { text = "UPGRADES", size = 13, weight = "bold", color = GOLD, margin = { top = 6 } },
    ui.ScrollBox { id = "offers", grow = 1, basis = 0, gap = 10, offers },
    Footer,
  }
end, { anchor = "right" })
