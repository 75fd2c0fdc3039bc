local pictures = require("pictures")
local support = require("support")

local expect, Transform, Sprite, Shader = pictures.expect, moon.Transform, moon.Sprite, moon.Shader
local RED, GREEN, BLUE, WHITE, BLACK = "#ff0000", "#00ff00", "#0000ff", "#ffffff", "#000000"

local function wgsl(path, body, top)
  moon.test.edit(path, (top or "") .. "\nfn fragment(pixel: Pixel) -> vec4f {\n" .. body .. "\n}\n")
end

local function red(x, y)
  return tonumber(moon.test.pixel(x, y):sub(2, 3), 16)
end

describe("shaders", function()
  before_each(function()
    wgsl("turn.wgsl", "return pixel.color.brga;")
  end)

  it("have uniforms for each entity, which can be tweened", function()
    pictures.start()
    local flash = Shader { shader = "flash", uniforms = { amount = 1, color = GREEN } }
    local first = moon.spawn(Transform { x = 20, y = 20 }, Sprite { color = RED }, flash)
    moon.spawn(Transform { x = 70, y = 20 }, moon.Shape { radius = 10, color = RED }, flash)
    moon.spawn(Transform { x = 20, y = 70 }, Sprite { color = RED })
    expect(20, 20, GREEN, 70, 20, GREEN, 61, 11, BLACK, 20, 70, RED)
    moon.tween(moon.get(first, Shader).uniforms, { amount = 0 }, 0.1)
    moon.test.seconds(0.2)
    expect(20, 20, RED, 70, 20, GREEN)
  end)

  it("apply to immediate drawing until pop", function()
    wgsl("mirror.wgsl", "return source(vec2f(1.0 - pixel.uv.x, pixel.uv.y));")
    pictures.draw([[draw.push() draw.shader("mirror.wgsl") draw.image("four.png", 0, 0, { width = 50 }) draw.pop()
      draw.image("four.png", 50, 0, { width = 50 })]])
    expect(5, 5, GREEN, 45, 5, RED, 55, 5, RED)
  end)

  it("apply to one layer, and to the screen in a chain", function()
    pictures.draw([[draw.layer_shader(1, "turn.wgsl") draw.layer(1) draw.rect(0, 90, 10, 10, "#ff0000")
      if chain then draw.screen_shader("flash", { color = "#ff0000" }) draw.screen_shader("turn.wgsl") end]])
    for layer = 0, 2 do
      moon.spawn(Transform { x = 20 + 20 * layer, y = 20 }, Sprite { color = RED, layer = layer })
    end
    expect(10, 20, RED, 30, 20, GREEN, 50, 20, RED, 5, 95, GREEN, 90, 90, BLACK)
    _G.chain = true
    moon.test.frames(1)
    expect(10, 20, GREEN, 90, 90, GREEN)
  end)

  it("take vectors, integers, arrays and images, and know the time and place", function()
    wgsl(
      "all.wgsl",
      [[if pixel.position.y < 20.0 { return sample(uniforms.b, uniforms.at); }
        if pixel.position.y < 40.0 { return uniforms.list[uniforms.n]; }
        if pixel.position.y < 60.0 { return sample(uniforms.a, pixel.uv); }
        return vec4f(pixel.time, pixel.resolution.x / 100.0, 0.0, 1.0);]],
      "struct Uniforms { at: vec2f, n: i32, a: Image, b: Image, list: array<vec4f, 3> }"
    )
    pictures.draw(
      [[draw.screen_shader("all.wgsl", { at = { 0, 1 }, b = "four.png", n = 1, list = { 0, { 0, 1, 0 } } })]]
    )
    moon.test.seconds(1)
    expect(50, 10, BLUE, 50, 30, GREEN, 50, 50, WHITE, 50, 80, "#ffff00")
  end)

  it("reload, and keep the old one when broken", function()
    pictures.draw([[draw.shader("turn.wgsl") draw.rect(0, 0, 9, 9, "#ff0000")]])
    expect(0, 0, GREEN)
    wgsl("turn.wgsl", "return pixel.color.gbra;")
    moon.test.reload()
    expect(0, 0, BLUE)
    wgsl("turn.wgsl", "return pixel.colour;")
    support.reports(moon.test.reload, "turn.wgsl:3:", "colour")
    expect(0, 0, BLUE)
  end)

  it("end endless loops", function()
    wgsl("loop.wgsl", "var n = 0.0; loop { while true { n += 1.0; } } return vec4f(n / 1023.0, 0.0, 0.0, 1.0);")
    pictures.draw([[draw.shader("loop.wgsl") draw.rect(0, 0, 9, 9)]])
    expect(0, 0, RED)
  end)

  it("read as people save them, and leave the engine's names free", function()
    local text =
      "\239\187\191// caf\195\169\r\nstruct Uniforms {\r\n c: vec4f, // = #00ff00\r\n}\r\nconst view = 1; /* { */\r\n"
    wgsl("Art/Odd.wgsl", "return uniforms.c * saturate();", text .. "fn saturate() -> f32 { return 1.0; }")
    pictures.draw([[draw.screen_shader("art\\odd.WGSL")]])
    expect(0, 0, GREEN)
  end)

  it("name the author's line", function()
    local doubling = "fn g0() {}"
    for n = 1, 40 do
      doubling = doubling .. (" fn g%d() { g%d(); g%d(); }"):format(n, n - 1, n - 1)
    end
    local fine = "return pixel.color;"
    for index, case in ipairs({
      { "return 1.0 +;", "", ":3:" },
      { "let a = 1.0;\nreturn vec2f(a);", "", ":4:" },
      { "if true {\n" .. fine, "", "never closed" },
      { "return vec4f(" .. ("1.0+"):rep(9000) .. "1.0);", "", ":3: this statement is too long" },
      { "return " .. ("("):rep(900) .. "1" .. (")"):rep(900) .. ";", "", ":3: brackets" },
      { "let a = 1u + 1.0f;" .. fine, "", "(a u32) and (a f32)" },
      { "var a: array<f32, 100000000>;" .. fine, "", "too large" },
      { fine, "@group(0) @binding(0) var t: sampler;", ":1: the engine makes all bindings" },
      { fine, "struct Uniforms {\nm: mat4x4f }", ":2: 'm' should be" },
      { fine, "struct Uniforms {\nv: vec2f, // = 1\n}", ":2: 'v' needs a default" },
      { fine, "\nfn source() {}", ":2: redefinition" },
      { fine, doubling, "operations" },
    }) do
      wgsl(index .. ".wgsl", case[1], case[2])
      support.fails(function()
        moon.assets.shader(index .. ".wgsl")
      end, index .. ".wgsl:", case[3])
    end
  end)

  it("never fail the host, however they are damaged", function()
    local text = [[struct Uniforms { a: f32, // = 1
      i: Image, l: array<vec4f, 2> } /* é */ fn fragment(pixel: Pixel) -> vec4f {
      for (var i = 0; i < 2; i++) { if i > 0 { return uniforms.l[i]; } } return sample(uniforms.i, pixel.uv); }]]
    for round = 1, 60 do
      local from = math.random(#text)
      moon.test.edit(round .. "-cut.wgsl", text:sub(1, from) .. text:sub(math.max(from + math.random(-9, 9), 1)))
      local ok, problem = pcall(moon.assets.shader, round .. "-cut.wgsl")
      assert(ok or problem:find("%.wgsl:%d+: ") and not problem:find("cannot handle"), problem)
    end
  end)

  it("go into save slots", function()
    pictures.start()
    local shader = moon.assets.shader("flash")
    local id = moon.spawn(Transform, Sprite, Shader { shader = shader, uniforms = { color = BLUE } })
    moon.save.write_slot("a")
    moon.destroy(id)
    moon.save.load_slot("a")
    moon.test.frames(1)
    expect(0, 0, BLUE)
  end)

  it("refuse bad uniforms", function()
    pictures.start()
    for text, uniforms in pairs({
      ["did you mean 'amount'"] = { amont = 1 },
      ["finite number"] = { amount = 0 / 0 },
      ["list of 3 numbers"] = { color = { 1 } },
    }) do
      support.fails(function()
        Shader { shader = "flash", uniforms = uniforms }
      end, "shaders_test.lua:", text)
    end
    local id = moon.spawn(Transform, Sprite { color = RED }, Shader { shader = "flash" })
    moon.get(id, Shader).uniforms.amount = "much"
    support.reports(function()
      moon.test.frames(3)
    end, "shader 'flash': amount")
    expect(0, 0, RED)
  end)

  it("include a bloom that spreads only what is bright", function()
    pictures.draw([[draw.rect(10, 10, 20, 20) draw.rect(60, 60, 20, 20, "#404040") draw.screen_shader("bloom")]])
    assert(red(32, 20) > 20)
    expect(82, 70, BLACK, 70, 70, "#404040", 60, 20, BLACK)
  end)

  it("include a CRT with scan lines and dark corners", function()
    pictures.draw([[draw.rect(0, 0, 100, 100, "#808080") draw.screen_shader("crt")]])
    expect(0, 0, BLACK)
    assert(red(50, 49) > red(50, 48) + 10)
  end)
end)

describe("canvases", function()
  local function dot(canvas, x, color)
    moon.draw.canvas(canvas, function()
      moon.draw.rect(x, 0, 1, 1, color)
    end, { clear = false })
  end

  local function show(canvas)
    moon.spawn(Transform, Sprite { image = canvas, anchor_x = 0, anchor_y = 0 })
  end

  it("keep what is drawn, whether or not a frame is looked at", function()
    pictures.start()
    local canvas = moon.canvas(50, 50)
    show(canvas)
    dot(canvas, 0, RED)
    dot(canvas, 1, GREEN)
    expect(0, 0, RED, 1, 0, GREEN, 2, 0, BLACK)
    dot(canvas, 2, BLUE)
    expect(0, 0, RED, 2, 0, BLUE)
    moon.draw.canvas(canvas, function() end, { clear = WHITE })
    expect(0, 0, WHITE, 50, 0, BLACK)
  end)

  it("can be drawn into themselves and each other", function()
    pictures.start()
    local canvas, scratch = moon.canvas(50, 50), moon.canvas(1, 1)
    show(canvas)
    for _, color in ipairs({ RED, GREEN, BLUE }) do
      dot(scratch, 0, color)
      moon.draw.canvas(canvas, function()
        moon.draw.image(canvas, 1, 0)
        moon.draw.image(scratch, 0, 0)
      end)
    end
    expect(0, 0, BLUE, 1, 0, GREEN, 2, 0, RED)
  end)

  it("give text no dark edges", function()
    pictures.draw(
      [[draw.rect(0, 0, 100, 100)
        draw.canvas(canvas, function() draw.text("Wo", 0, 0) end) draw.image(canvas, 0.5, 0)]],
      "local canvas = moon.canvas(40, 20)"
    )
    for x = 0, 20, 2 do
      expect(x, 10, WHITE)
    end
  end)

  it("have screen shaders of their own, at their own size", function()
    wgsl("size.wgsl", "return vec4f(pixel.resolution.x / 255.0, 0.0, 0.0, 1.0) * step(pixel.uv.x, 0.5);")
    pictures.start()
    local canvas = moon.canvas(16, 16)
    moon.spawn(Transform, Sprite { color = GREEN })
    show(canvas)
    moon.draw.canvas(canvas, function()
      moon.draw.screen_shader("size.wgsl")
    end)
    expect(0, 0, "#100000", 12, 0, GREEN)
  end)

  it("can be the value of a uniform", function()
    wgsl("look.wgsl", "return sample(uniforms.map, vec2f(0.0));", "struct Uniforms { map: Image }")
    pictures.start()
    local canvas = moon.canvas(1, 1)
    moon.spawn(Transform, Sprite, Shader { shader = "look.wgsl", uniforms = { map = canvas } })
    dot(canvas, 0, BLUE)
    expect(5, 5, BLUE)
  end)

  it("survive a reload", function()
    pictures.draw("draw.image(canvas, 0, 0)", "canvas = moon.canvas(9, 9) local N = 1")
    dot(_G.canvas, 0, RED)
    support.edit("N = 1", "N = 2")
    expect(0, 0, RED)
  end)

  it("forget a long history, but not a short one beside it", function()
    pictures.start()
    local short, long = moon.canvas(2, 1), moon.canvas(4, 1)
    dot(short, 0, RED)
    dot(short, 1, RED)
    for _ = 1, 3000 do
      dot(long, 3, BLUE)
    end
    show(short)
    show(long)
    expect(0, 0, RED, 3, 0, BLUE)
  end)

  it("are freed when dropped, and limited when not", function()
    pictures.start()
    local kept = {}
    for _ = 1, 20 do
      moon.canvas(4096, 4096)
    end
    support.fails(function()
      for index = 1, 5 do
        kept[index] = moon.canvas(4096, 4096)
      end
    end, "at most")
    assert.equal(4, #kept)
  end)

  it("are unchanged by an error or a yield", function()
    pictures.start()
    local canvas = moon.canvas(9, 9)
    show(canvas)
    dot(canvas, 0, RED)
    assert(not pcall(moon.draw.canvas, canvas, moon.spawn))
    assert(not pcall(coroutine.wrap(function()
      moon.draw.canvas(canvas, coroutine.yield)
    end)))
    expect(0, 0, RED)
    support.fails(function()
      moon.canvas(0, 0 / 0)
    end, "the width")
    support.fails(function()
      moon.draw.canvas(moon.assets.image("four.png"), print)
    end, "what moon.canvas gives")
  end)
end)
