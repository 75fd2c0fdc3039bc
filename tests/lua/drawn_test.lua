local pictures = require("pictures")

local drawn = moon.test.drawn

local function kinds(filter)
  local list = {}
  for index, item in ipairs(drawn(filter)) do
    list[index] = item.kind
  end
  return table.concat(list, " ")
end

describe("moon.test.drawn", function()
  it("lists each kind, back to front, with its box and colour", function()
    pictures.draw(
      [[
      draw.rect(10.1, 20, 30, 40, "#ff000080") draw.circle(50, 50, 10, "#00ff00", { stroke = 2 })
      draw.polygon({ 0, 0, 10, 0, 0, 20 }, "#ffffff") draw.polyline({ 0, 5, 30, 5 }, "#ffffff")
      draw.image("four.png", 0, 0, { width = 8 }) draw.text("Hi", 5, 6, { outline = 1, outline_color = "#0000ff" })]]
    )
    assert.equal("rect circle polygon path image text", kinds())
    local all = drawn()
    local red =
      { kind = "rect", x = 10.1, y = 20, width = 30, height = 40, rotation = 0, color = "#ff0000", alpha = 0.5 }
    assert.same(red, all[1])
    assert.same({ 40, 20, 2, 20 }, { all[2].x, all[2].width, all[2].stroke, all[3].height })
    assert.same({ "four.png", "Hi", 5, 6 }, { all[5].image, all[6].text, all[6].x, all[6].y })
  end)

  it("has sprites and widgets where the camera shows them, and nothing that is hidden", function()
    pictures.draw([[draw.clip(0, 0, 5, 5) draw.text("clipped", 50, 50)]])
    local function sprite(x, fields)
      moon.spawn(moon.Transform { x = x, y = 50 }, moon.Sprite(fields))
    end
    sprite(70, { image = "four.png", width = 10 })
    sprite(70, { visible = false })
    sprite(70, { alpha = 0 })
    sprite(700, {})
    moon.camera.x = moon.camera.x + 20
    assert.same({ 1, 45 }, { #drawn(), drawn()[1].x })
    moon.ui.mount(function()
      return moon.ui.Text { text = "Score" }
    end)
    moon.test.frames(1)
    assert.equal(1, #drawn { text = "Score" })
  end)

  it("sees through a shader on the screen", function()
    moon.test.edit("same.wgsl", "fn fragment(pixel: Pixel) -> vec4f { return pixel.color; }")
    pictures.draw([[draw.screen_shader("same.wgsl") draw.text("Hi", 0, 0) draw.image("four.png", 0, 0)]])
    assert.same({ "text image", "image" }, { kinds(), kinds { image = "four.png" } })
  end)

  it("lists a crowd", function()
    pictures.draw([[for _ = 1, 20000 do draw.rect(0, 0, 1, 1, "#ffffff") end]])
    assert.equal(20000, #drawn())
  end)

  it("filters", function()
    pictures.draw([[draw.rect(0, 0, 50, 50, "#ff0000") draw.circle(50, 50, 9, 0xff) draw.image("four.png", 90, 90)]])
    assert.equal("rect", kinds { color = { 1, 0, 0 } })
    assert.equal("rect circle", kinds { at = { x = 45, y = 45 } })
    assert.equal("circle", kinds { at = { 45, 45 }, kind = "circle" })
    assert.equal("image", kinds { image = moon.assets.image("four.png") })
    assert.error_matches(function()
      drawn { kind = "cirlce" }
    end, "did you mean 'circle'")
  end)
end)
