-- What the overlay is drawn with: its measures, colours, panels and pointer. Lengths are in the overlay's own units,
-- each at least a pixel of the window, so that it reads the same over a game of any size.

local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local game = require("moon.game")
local host = require("moon.core.host")
local plain = require("moon.debug.plain")
local text = require("moon.text.text")

local kit = {}

local H = host.address

kit.PANEL, kit.EDGE, kit.WELL, kit.HOVER = "#12141df6", "#ffffff1c", "#ffffff0e", "#ffffff1e"
kit.TEXT, kit.DIM, kit.FAINT = "#e8ebf4", "#a0a8bf", "#69718a"
kit.BLUE, kit.GREEN, kit.AMBER, kit.RED, kit.VIOLET = "#6cb6ff", "#7ee7a8", "#ffc857", "#ff6b6b", "#c9a7ff"

---Beyond this size, in pixels, the overlay grows with the window.
local FULL_WIDTH, FULL_HEIGHT = 1100, 680

---Game units for each of the overlay's, the screen's size in those, and the measures that follow from it.
kit.unit, kit.width, kit.height, kit.compact = 1.0, 0.0, 0.0, false
---@type number, number, number, number
kit.margin, kit.padding, kit.font, kit.line = 8, 10, 11, 16

---The pointer and whether its button is held; and of this frame, where that was last pressed and first released, and
---how far the wheel has turned.
---@type { x: number, y: number, held: boolean, press: number[]|false, release: number[]|false, wheel: number }
kit.mouse = { x = -1, y = -1, held = false, press = false, release = false, wheel = 0 }

function kit.fit()
  local config, scale = game.config(), controls.state.scale
  scale = scale > 0 and scale or 1
  kit.unit = math.max(1 / scale, math.min(config.width / FULL_WIDTH, config.height / FULL_HEIGHT))
  kit.width, kit.height = config.width / kit.unit, config.height / kit.unit
  kit.compact = kit.width < 560 or kit.height < 340
  if kit.compact then
    kit.margin, kit.padding, kit.font, kit.line = 3, 5, 9, 11
  else
    kit.margin, kit.padding, kit.font, kit.line = 8, 10, 11, 16
  end
end

---Goes back to the overlay's units, on the screen.
function kit.reset_pen()
  host.reset_pen(H)
  draw.push(0, 0, 0, kit.unit)
end

---@param px number
---@param py number
---@param x number
---@param y number
---@param width number
---@param height number
---@return boolean
local function within(px, py, x, y, width, height)
  return px >= x and px < x + width and py >= y and py < y + height
end

---@param x number
---@param y number
---@param width number
---@param height number
---@return boolean
function kit.hovered(x, y, width, height)
  return within(kit.mouse.x, kit.mouse.y, x, y, width, height)
end

---Takes this frame's click, if it was here.
---@param x number
---@param y number
---@param width number
---@param height number
---@return boolean
function kit.clicked(x, y, width, height)
  local press = kit.mouse.press
  if press and within(press[1], press[2], x, y, width, height) then
    kit.mouse.press = false
    return true
  end
  return false
end

---@param x number
---@param y number
---@param width number
---@param height number
---@param color string
---@param radius? number
function kit.box(x, y, width, height, color, radius)
  draw.rect(x, y, math.max(width, 0), math.max(height, 0), color, { radius = radius or 3 })
end

---Draws a panel, which keeps the mouse from the game. Call `kit.clicked` over it last, so that no click goes through.
---@param x number
---@param y number
---@param width number
---@param height number
function kit.panel(x, y, width, height)
  draw.rect(x, y, width, height, kit.EDGE, { radius = kit.compact and 4 or 7, stroke = 1, fill = kit.PANEL })
  host.claim_panel(H, x * kit.unit, y * kit.unit, width * kit.unit, height * kit.unit)
end

---@class moonlet.Lettering
---@field color? any
---@field size? number
---@field mono? boolean
---@field bold? boolean
---@field right? boolean Whether it ends at `x`.
---@field room? number It is cut to this width.
---@field wrap? number

---@param style moonlet.Lettering
---@return table
local function options_of(style)
  return {
    family = style.mono and "mono" or "sans",
    size = style.size or kit.font,
    weight = style.bold and "bold" or nil,
    color = style.color or kit.TEXT,
    anchor_x = style.right and 1 or 0,
    anchor_y = style.wrap and 0 or 0.5,
    max_width = style.room and math.max(style.room, 1),
    wrap = style.wrap and math.max(style.wrap, 1),
  }
end

---A text as it fits on one line of a panel.
---@param words string
---@return string
function kit.tidy(words)
  return (plain.cut(words, 400):gsub("%c", " "))
end

---@param words string
---@param x number
---@param y number The middle of the line; or, if it wraps, its top.
---@param style moonlet.Lettering
function kit.text(words, x, y, style)
  text.text(words, x, y, options_of(style))
end

---@param words string
---@param style moonlet.Lettering
---@return number width
---@return number height
function kit.measure(words, style)
  local width, height = text.measure(words, options_of(style))
  return width, height
end

---@param x number
---@param y number Its middle.
---@param on boolean
function kit.checkbox(x, y, on)
  local side = kit.font - 1
  if on then
    kit.box(x, y - side / 2, side, side, kit.BLUE, 2)
    local tick = { x + side * 0.24, y, x + side * 0.43, y + side * 0.2, x + side * 0.77, y - side * 0.22 }
    draw.polyline(tick, "#12141d", { stroke = 1.5 })
  else
    draw.rect(x, y - side / 2, side, side, kit.FAINT, { radius = 2, stroke = 1 })
  end
end

---@param x number Its middle.
---@param y number
---@param folded? boolean
function kit.chevron(x, y, folded)
  local line = folded and { x - 1.5, y - 3, x + 1.5, y, x - 1.5, y + 3 }
    or { x - 3, y - 1.5, x, y + 1.5, x + 3, y - 1.5 }
  draw.polyline(line, kit.FAINT, { stroke = 1.4 })
end

---@param milliseconds number
---@return string
function kit.duration(milliseconds)
  return (milliseconds < 10 and "%.2f ms" or milliseconds < 100 and "%.1f ms" or "%.0f ms"):format(milliseconds)
end

---@param count number
---@return string text With commas between thousands.
function kit.count(count)
  return (("%.0f"):format(count):reverse():gsub("(%d%d%d)", "%1,"):gsub(",$", ""):reverse())
end

return kit
