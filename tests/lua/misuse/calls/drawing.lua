-- Right calls: drawing, text, the camera, effects and views.

local book = require("misuse.book")
local specimens = require("misuse.specimens")

local S, call, each, join, nothing = specimens.S, book.call, book.each, book.join, book.nothing

local RED, POINTS = "#ff0000", { 0, 0, 9, 0, 0, 9 }
local OUTLINE = { stroke = 1, fill = { 1, 0, 0, 1 } }
local SHOWN = { layer = "sky", alpha = 0.5, blend = "add", visible = true }
local PICTURE = {
  width = 9,
  height = 9,
  color = RED,
  anchor_x = 0.5,
  anchor_y = 0.5,
  flip_x = true,
  flip_y = true,
  filter = "nearest",
}
local FIGURE = { width = 9, height = 9, radius = 2, color = RED, stroke = 1, fill = RED, anchor_x = 0, anchor_y = 0 }
local STYLE = {
  family = "mono",
  size = 12,
  weight = 700,
  style = "italic",
  color = RED,
  letter_spacing = 1,
  line_height = 1.5,
  align = "center",
  anchor_x = 0,
  anchor_y = 0,
  wrap = 50,
  max_width = 40,
  max_lines = 2,
  outline = 1,
  outline_color = RED,
  shadow = { 1, 1 },
  shadow_color = RED,
  shadow_blur = 1,
  resolution = 1,
  bitmap = false,
}
local UNIFORMS = { height = 1, shift = { 1, 1 }, tint = RED }

-- The overlay's view draws as `moon.draw` does.
local function shape(name, ...)
  call("moon.draw." .. name, ...)
  call("debug view:" .. name, S.overlay, ...)
end

shape("rect", 1, 1, 9, 9, { r = 1, g = 0, b = 0, a = 1 }, join(OUTLINE, { radius = 2 }))
shape("circle", 9, 9, 5, 0xff0000, OUTLINE)
shape("line", 1, 1, 9, 9, RED, { stroke = 2, round = true })
shape("polygon", POINTS, RED, OUTLINE)
shape("polyline", POINTS, RED, { stroke = 2 })
shape("text", "a b", 1, 1, join(STYLE, { alpha = 0.5 }))
call("moon.draw.text", 12, 1, 1, { family = S.font, size = 8, shadow = 1, outline = 1 })
call("moon.draw.measure", "a b", STYLE)
call("moon.draw.image", S.image, 1, 1, join(PICTURE, { rotation = 1, alpha = 0.5, region = { 0, 0, 1, 1 } }))
call("moon.draw.image", S.sheet, 1, 1, { frame = 2 })
call("moon.draw.image", "four.png", 1, 1, { region = { x = 0, y = 0, width = 1, height = 1 } })

-- These change how things are drawn, so something has to be.
local function paint()
  moon.draw.rect(1, 1, 9, 9)
  moon.draw.polygon(POINTS, RED, { stroke = 1 })
  moon.draw.text("a", 1, 1)
end

local function pen(name, ...)
  call("moon.draw." .. name, ...):with({ follow = paint })
end

pen("layer", "sky")
pen("layer", 1)
pen("push", 1, 1, 1, 2, 0.5)
pen("blend", "add")
pen("clip", 1, 1, 9, 9)
pen("shader", S.shader, UNIFORMS)
pen("layer_shader", 0, "wave.wgsl", UNIFORMS)
pen("screen_shader", "bloom", { threshold = 0.5, strength = 1, radius = 4 })
call("moon.draw.pop"):with({ lead = moon.draw.push })
call("moon.draw.canvas", S.canvas, paint, { clear = RED })
call("moon.canvas", 4, 4)
call("moon.layer", S.name, { order = 1, space = "world", y_sort = true, parallax = { x = 1, y = 1 } }):with({
  use = function(layer)
    moon.spawn(moon.Transform, moon.Sprite { layer = layer.name })
  end,
})
call("moon.bitmap_font", S.name, { family = "mono", size = 8, resolution = 1 }):with({
  use = function(name)
    moon.spawn(moon.Transform, moon.Text { text = "a", family = name })
  end,
})

call("moon.assets.image", "four.png")
call("moon.assets.text", "notes.txt")
call("moon.assets.font", "dots.fnt")
call("moon.assets.shader", "wave.wgsl")
call("moon.assets.sheet", "four.png", {
  width = 1,
  height = 1,
  margin = 0,
  spacing = 0,
  duration = 0.1,
  animations = {
    run = { from = 1, to = 2, duration = { 0.1, 0.2 }, reverse = true, yoyo = true, loop = 2 },
    hop = { frames = { 1, 2 }, duration = 0.1 },
    sit = { 1 },
  },
})
call("sheet:frame_at", S.sheet, "run", 1)
call("sheet:duration", S.sheet, "run")

local animated = specimens.made_by("animated sprite", function(get)
  return moon.Sprite { image = get("sheet") }
end)

book.component("Sprite", join(PICTURE, SHOWN, { image = S.sheet, frame = 2 }))
book.component("Shape", join(FIGURE, SHOWN, { kind = "rect" }))
book.component("Shape", { points = POINTS, stroke = 1 })
book.component("Text", join(STYLE, SHOWN, { text = "a b" }))
book.component("Animation", { name = "run", speed = 1, loop = 2, paused = false, time = 0, done = false }, animated)
book.component("Shader", { shader = S.shader, uniforms = UNIFORMS, enabled = true }, moon.Sprite)
book.component("ScreenFollow", { target = S.body, offset_x = 1, offset_y = 1, outlive = true }, moon.Sprite)

local PARTICLES = join(SHOWN, {
  lifetime = { 0.1, 0.2 },
  speed = 9,
  direction = 1,
  spread = 1,
  width = 1,
  height = 1,
  radius = 1,
  gravity_x = 1,
  gravity_y = 1,
  drag = 1,
  rotation = { 0, 1 },
  spin = 1,
  align = true,
  size = 2,
  sizes = { 1, 2 },
  color = RED,
  colors = { RED, RED },
  shape = "rect",
  image = S.sheet,
  frame = { 1, 2 },
  animate = true,
  filter = "nearest",
  space = "world",
})
book.component("Particles", join(PARTICLES, { rate = 90, burst = 2, emitting = true }))
call("moon.particles.burst", 9, 9, 2, PARTICLES)
each("moon.particles.", "count clear", S.emitter)

book
  .assign("moon.camera", S.camera, {
    x = 1,
    y = 1,
    zoom = 2,
    rotation = 1,
    bounds = { x = 0, y = 0, width = 200, height = 200 },
  })
  :with({ needs = { S.body, S.level } })
call("moon.camera.follow", S.body, { smoothing = 0.1, dead_zone = { 9, 9 }, offset = { x = 1, y = 1 } })
call("moon.camera.follow", S.body, { dead_zone = { width = 9, height = 9 } })
call("moon.camera.snap")
call("moon.camera.shake", 2, 0.1)
each("moon.camera.", "to_world to_screen", 1, 1, "sky")
call("moon.camera.view", 1)

local function leaf()
  return moon.view.Shape { radius = 2 }
end

local function items()
  return { 1, 2 }
end

local function node(name, fields)
  call("moon.view." .. name, fields)
  local shown = specimens.made_by(("view.%s %d"):format(name, #book.calls["moon.view." .. name]), function()
    local made = moon.view[name](specimens.fill(fields))
    moon.view.mount(function()
      return made
    end)
    return made
  end)
  local assigned = join(fields, { children = { S.leaf } })
  assigned[1] = nil
  book.assign("moon.view." .. name, shown, assigned)
end

local NODE = {
  name = "a",
  x = 1,
  y = 1,
  rotation = 1,
  scale = 2,
  alpha = 0.5,
  visible = true,
  blend = "add",
  refresh = nothing,
  update = nothing,
}
node("Container", join(NODE, { S.leaf }))
node("List", join(NODE, { items = items, view = leaf }))
node("Shape", join(NODE, FIGURE, { kind = "rect" }))
node("Shape", { points = POINTS })
node("Sprite", join(NODE, PICTURE, { image = S.sheet, frame = 2 }))
node("Sprite", { image = "four.png", region = { 0, 0, 1, 1 } })
node("Text", join(NODE, STYLE, { text = "a b" }))
call("moon.view.mount", leaf, { layer = 1, owner = S.body })
call("moon.view.refresh", S.view)
call("moon.view.update", S.view, 0.1)
call("moon.view.bind", { n = 1 }, "n")
call("moon.view.watch", { n = items })
each("view node:", "add remove", S.view, S.leaf)
call("view node:clear", S.view)
call("view node:find", S.view, "leaf")
