-- The gallery's components. Edit one and save: it changes in place, and keeps its state.

local ui = moon.ui

local cards = {}

local stars = moon.signal("stars", 0)

local FRAME = "art/frame.png"
local PHASES = { "New", "Waxing crescent", "First quarter", "Waxing gibbous", "Full", "Waning gibbous", "Last quarter" }

---@param id string
---@param children table
---@return moon.Widget
local function card(id, children)
  local title = ui.Text({ text = id:upper(), size = 11, weight = "bold", letter_spacing = 1, muted = true })
  return ui.Panel({ id = id, variant = "card", grow = 1, gap = 10, title, children })
end

---@param children table
---@return moon.Widget
local function row(children)
  return ui.Panel({ direction = "row", align = "center", gap = 8, children })
end

local function add_star()
  stars:set(stars:get() + 1)
end

local function clear_stars()
  stars:set(0)
end

---@return moon.Widget
function cards.buttons()
  return card("buttons", {
    ui.Button({ text = "Add a star", icon = "art/star.png", variant = "primary", on_click = add_star }),
    row({
      ui.Button({ text = "Normal", grow = 1, on_click = add_star }),
      ui.Button({ text = "Clear", grow = 1, disabled = stars:get() == 0, on_click = clear_stars }),
    }),
    ui.Button({ text = "Quiet", variant = "quiet", on_click = add_star }),
    ui.Button({
      text = "Skinned",
      height = 44,
      color = "#ffe2a8",
      image = FRAME,
      hover_image = "art/frame_lit.png",
      slice = 14,
      on_click = add_star,
    }),
  })
end

---@return moon.Widget
function cards.text()
  return card("text", {
    ui.Text({ text = "Long text wraps to the width that the layout gives it." }),
    ui.Text({ text = "Or it is cut short where the room ends", truncate = true }),
    ui.Text({ text = "Ελληνικά · Русский · עברית", muted = true }),
    ui.Text({ text = "Bold, centred", weight = "bold", align = "center", color = "#ffd45e" }),
    ui.Text({ text = "bitmap mono", family = "mono", bitmap = true, align = "right" }),
  })
end

---@return moon.Widget
function cards.form()
  local name, set_name = ui.use_state("")
  return card("form", {
    ui.TextInput({ id = "name", placeholder = "Your name", value = name, max_length = 24, on_change = set_name }),
    ui.Text({ text = name == "" and "Who goes there?" or "Hello, " .. name, truncate = true, muted = true }),
    ui.TextInput({ value = "moonlet", password = true }),
    ui.Select({ id = "phase", options = PHASES, placeholder = "Pick a phase" }),
    row({ ui.Checkbox({ text = "Hints", checked = true, grow = 1 }), ui.Checkbox({ text = "Shake", grow = 1 }) }),
    ui.RadioGroup({ options = { "Easy", "Normal", "Hard" }, value = "Normal" }),
  })
end

---@return moon.Widget
function cards.ranges()
  local fuel, set_fuel = ui.use_state(60)
  return card("ranges", {
    row({ ui.Text({ text = "Fuel", grow = 1 }), ui.Text({ text = fuel .. "%", muted = true }) }),
    ui.Slider({ id = "fuel", max = 100, step = 1, value = fuel, on_change = set_fuel }),
    ui.ProgressBar({ value = fuel, max = 100, color = fuel < 25 and "#ef5f6b" or "#46c98b" }),
  })
end

---@return moon.Widget
function cards.pictures()
  return card("pictures", {
    row({
      ui.Image({ image = "art/star.png", width = 48 }),
      ui.NineSlice({
        image = FRAME,
        slice = 16,
        grow = 1,
        ui.Text({ text = "Stars: " .. stars:get(), color = "#ffe2a8", align = "center" }),
      }),
    }),
  })
end

---@param index integer
---@return moon.Widget
local function crater(index)
  return row({
    ui.Text({ text = "Crater " .. index, grow = 1, size = 14 }),
    ui.Text({ text = index * 37 % 90 + 3 .. " km", size = 14, muted = true }),
  })
end

---@return moon.Widget
function cards.scrolling()
  local chips = {}
  for index, phase in ipairs(PHASES) do
    chips[index] = ui.Button({ key = phase, text = phase, size = 13, shrink = 0 })
  end
  return card("scrolling", {
    ui.ScrollBox({ direction = "row", gap = 6, padding = { 3, 3, 12, 3 }, shrink = 0, chips }),
    ui.List({
      id = "craters",
      count = 10000,
      row_height = 28,
      row = crater,
      height = 260,
      padding = { x = 14, y = 4 },
      background = "#11141f",
      radius = 6,
    }),
  })
end

return cards
