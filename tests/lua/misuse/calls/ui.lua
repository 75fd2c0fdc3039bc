-- Right calls: widgets, mounting and hooks.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, join, nothing = book.call, book.each, book.join, book.nothing

local function text()
  return "a"
end

local RED = "#ff0000"
local WIDGET = {
  id = "a",
  key = 1,
  visible = true,
  alpha = 0.5,
  pass_through = false,
  width = 60,
  height = "50%",
  min_width = 9,
  min_height = 9,
  max_width = 90,
  max_height = 90,
  aspect = 2,
  margin = { 1, 1 },
  padding = { top = 1, right = 1, bottom = 1, left = 1, x = 1, y = 1 },
  grow = 1,
  shrink = 1,
  basis = 9,
  align_self = "start",
  position = "relative",
  top = 0,
  right = 0,
  bottom = 0,
  left = 0,
  background = RED,
  border = 1,
  border_color = RED,
  radius = 2,
}
local FLEX = { direction = "row", gap = 1, wrap = true, align = "center", justify = "center" }
local FONT = {
  color = RED,
  family = "mono",
  size = 12,
  weight = "bold",
  style = "italic",
  bitmap = false,
  letter_spacing = 1,
  line_height = 1.5,
  outline = 1,
  outline_color = RED,
  shadow = 1,
  shadow_color = RED,
  shadow_blur = 1,
}
local CONTROL = { disabled = false, autofocus = true, on_focus = nothing, on_blur = nothing }
-- The rest of what widgets share is read and laid out by the same code for all.
local SIZE = { width = 60, height = 30, padding = 1, radius = 2 }
local CHOICE = { options = { "a", { text = "b", value = 2 } }, value = 2, on_change = nothing }
local CHILDREN = { S.widget, "b", text }

local function widget(name, ...)
  call("moon.ui." .. name, join(SIZE, ...))
end

widget("Panel", WIDGET, FLEX, CHILDREN, { variant = "card", clip = true, on_click = nothing })
widget("Text", FONT, { text = "a b", align = "center", wrap = true, truncate = false, max_lines = 2, muted = true })
widget("Button", FLEX, FONT, CONTROL, {
  text = "a",
  icon = S.image,
  icon_size = 9,
  variant = "primary",
  hover_background = RED,
  pressed_background = RED,
  disabled_background = RED,
  image = "four.png",
  hover_image = "four.png",
  pressed_image = "four.png",
  disabled_image = "four.png",
  slice = 0,
  on_click = nothing,
})
widget("Image", { image = S.sheet, frame = 2, color = RED, on_click = nothing })
widget("NineSlice", FLEX, CHILDREN, { image = S.image, slice = { 0, 1, 0, 1 }, color = RED, on_click = nothing })
widget("ProgressBar", { value = 1, max = 2, color = RED })
widget("Checkbox", FONT, CONTROL, { text = "a", checked = true, on_change = nothing })
widget("Slider", CONTROL, { value = 1, min = 0, max = 2, step = 0.5, color = RED, on_change = nothing })
widget("TextInput", FONT, CONTROL, {
  value = "a",
  placeholder = "b",
  password = true,
  max_length = 9,
  on_change = nothing,
  on_submit = nothing,
})
widget("Select", FONT, CONTROL, CHOICE, { placeholder = "b" })
widget("RadioGroup", FLEX, FONT, CONTROL, CHOICE)
widget("ScrollBox", FLEX, CHILDREN)
widget("List", { count = 9, row_height = 9, row = text })
call("moon.ui.ModList", {}):with({ mod = true })
call("moon.ui.component", text, { key = 1, n = 1 })

call("widget:set", S.button, join(SIZE, { text = "b", disabled = true }))
call("widget:get", S.button, "text")
call("widget:add", S.panel, "b", 1)
call("widget:remove", S.panel, S.widget)
call("widget:clear", S.panel)
each("widget:", "bounds focus focused", S.button)
call("widget:scroll", S.scroller)
call("widget:scroll_to", S.scroller, 0, 9)

local THEME = { family = "mono", size = 12, bitmap = false, radius = 2, Button = { padding = 1 } }
for name in ("text muted accent on_accent surface control field border focus"):gmatch("%S+") do
  THEME[name] = RED
end

call("moon.ui.mount", function()
  return moon.ui.Button { text = "a" }
end, {
  anchor = "center",
  offset = { x = 1, y = 1 },
  layer = "sky",
  owner = S.body,
  theme = THEME,
  keyboard = true,
  menu = true,
  on_cancel = nothing,
})
call("moon.ui.mount", S.widget, { follow = S.body })
call("moon.ui.find", "ok"):with({ needs = S.button, use = nothing })
each("moon.ui.", "blur focused use_scene use_engine")
each("moon.ui.", "use_state use_ref", 1)
each("moon.ui.", "use_memo use_effect", nothing, { 1 })
call("moon.ui.use_store", S.store, text, "deep")
call("moon.ui.use_query", { S.component, S.without }, text, "shallow")
call("moon.ui.use_selector", text, nothing)
call("moon.ui.pause_menu", { title = "a", key = "space", extra = text, on_restart = nothing })
