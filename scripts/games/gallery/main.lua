-- Every widget of moon.ui, one card for each family.

local cards = require("cards")
local ui = moon.ui

moon.game({
  title = "Widget gallery",
  description = "Every widget, ready to copy. Tab moves the focus and Escape pauses.",
  width = 900,
  height = 600,
  background = "#10121b",
  thumbnail_time = 0,
})

ui.pause_menu()

---@param children table
---@return moon.Widget
local function column(children)
  return ui.Panel({ grow = 1, basis = 0, min_width = 0, gap = 14, children })
end

ui.mount(function()
  return ui.Panel({
    width = "100%",
    height = "100%",
    padding = 20,
    gap = 14,
    ui.Panel({
      direction = "row",
      align = "center",
      justify = "space_between",
      ui.Text({ text = "Widget gallery", size = 24, weight = "bold" }),
      ui.Text({ text = "Tab and arrows move the focus  ·  Escape pauses", size = 13, muted = true }),
    }),
    ui.Panel({
      direction = "row",
      grow = 1,
      gap = 14,
      column({ cards.buttons, cards.text }),
      column({ cards.form, cards.ranges }),
      column({ cards.pictures, cards.scrolling }),
    }),
  })
end)
