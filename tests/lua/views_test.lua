local support = require("support")
local fails, frames, pixel, view = support.fails, moon.test.frames, moon.test.pixel, moon.view

local function ship_view(bindings)
  return view.Container {
    x = bindings.get_x,
    view.Shape { name = "flame", radius = 4, visible = bindings.is_thrusting },
    update = function()
      if moon.input.pressed("space") then
        bindings.on_fire()
      end
    end,
  }
end

describe("a view alone, with mock bindings,", function()
  it("reads them on each refresh and relays input to them", function()
    local x, shots = 1, 0
    local ship = ship_view {
      get_x = function()
        return x
      end,
      is_thrusting = function()
        return x > 1
      end,
      on_fire = function()
        shots = shots + 1
      end,
    }
    view.refresh(ship)
    assert.same({ 1, false }, { ship.x, ship:find("flame").visible })
    x = 5
    view.refresh(ship)
    moon.test.press("space")
    frames(1)
    view.update(ship, 1 / 60)
    assert.same({ 5, true, 1 }, { ship.x, ship:find("flame").visible, shots })
  end)

  it("keeps a list's child for as long as its item is there", function()
    local items, built = { "a", "b", "b" }, 0
    local list = view.List {
      items = function()
        return items
      end,
      view = function(item)
        built = built + 1
        return view.Text { text = item }
      end,
    }
    view.refresh(list)
    local b = list.children[2]
    items = { "b", "c", "b" }
    view.refresh(list)
    view.refresh(list)
    assert.same({ 4, 3, "c" }, { built, #list.children, list.children[2].text })
    assert.equal(b, list.children[1])
  end)

  it("gains and loses children, and skips those that are false", function()
    local root = view.Container { false, view.Container { name = "a" } }
    local b = root:add(view.Container { name = "b" })
    root:remove(root:find("a"))
    assert.same({ 1, b }, { #root.children, root.children[1] })
    root:clear()
    assert.is_nil(root:find("b"))
  end)

  it("names what is wrong", function()
    fails(function()
      view.Shape { raduis = 1 }
    end, "view.Shape has no field 'raduis' (did you mean 'radius'?)")
    fails(function()
      view.Text().txt = "a"
    end, "did you mean 'text'?")
    fails(function()
      view.Container { x = "1" }
    end, "view.Container.x should be a number")
    fails(function()
      view.Container { {} }
    end, "child 1 should be a view")
    fails(function()
      view.refresh(view.Container {
        x = function()
          return {}
        end,
      })
    end, "view.Container.x should be")
    local loop = view.Container()
    loop:add(loop)
    fails(function()
      view.refresh(loop)
    end, "more than 100 deep")
  end)
end)

describe("watch", function()
  it("tells what has changed since the last poll, and makes no garbage", function()
    local count = 1
    local poll = view.watch {
      count = function()
        return count
      end,
    }
    assert.same({ changed = true, first = true, value = 1 }, poll().count)
    assert.is_false(poll().count.changed)
    count = 2
    assert.same({ changed = true, first = false, value = 2, previous = 1 }, poll().count)
    assert.near(
      0,
      support.garbage(function()
        for _ = 1, 1000 do
          poll()
        end
      end),
      4
    )
  end)
end)

describe("a mounted view", function()
  local GAME = [[
    model = { x = 20 }
    moon.scene("menu") moon.scene("pause", { overlay = true, modal = true })
    moon.game { width = 100, height = 100, start = function()
      unmount = moon.view.mount(function()
        return moon.view.Container { x = function() return model.x end, y = 50, rotation = math.pi / 2,
          update = function() updates = (updates or 0) + 1 end,
          moon.view.Shape { x = 30, width = 10, height = 10, color = "#ff0000" },
          moon.view.Shape { radius = 8, color = "#00ff00" },
          moon.view.Text { text = "\u{2588}", size = 10, anchor_x = 0.5, anchor_y = 0.5, color = "#0000ff" },
        }
      end)
    end }]]

  before_each(function()
    support.start(GAME)
  end)

  it("is drawn in order, each node within its parent, following its model", function()
    assert.same({ "#ff0000", "#00ff00", "#0000ff" }, { pixel(20, 80), pixel(20, 55), pixel(20, 50) })
    _G.model.x = 70
    assert.same({ "#000000", "#ff0000" }, { pixel(20, 80), pixel(70, 80) })
    _G.unmount()
    assert.equal("#000000", pixel(70, 80))
  end)

  it("shows an edit to its look at once, and the model is kept", function()
    _G.model.x = 70
    support.edit("#ff0000", "#ffff00")
    assert.equal("#ffff00", pixel(70, 80))
  end)

  it("is turned off alone by an error, and back on by a fix", function()
    support.edit("return model.x", "return modle.x")
    support.reports(frames, "main.lua:5:", "modle")
    assert.equal("#000000", pixel(20, 80))
    support.edit("modle", "model")
    assert.equal("#ff0000", pixel(20, 80))
  end)

  it("stays visible and stands still under a modal overlay", function()
    frames(2)
    moon.scene.push("pause")
    frames(2)
    assert.same({ 2, "#ff0000" }, { _G.updates, pixel(20, 80) })
  end)

  it("ends with its scene, and is not doubled by reloads", function()
    local builds = 0
    moon.scene.push("menu")
    view.mount(function()
      builds = builds + 1
      return view.Shape { x = 90, y = 10, radius = 5, color = "#ffffff80" }
    end)
    assert(moon.test.reload())
    assert.same({ 1, "#808080" }, { builds, pixel(90, 10) })
    moon.scene.pop()
    assert.equal("#000000", pixel(90, 10))
  end)
end)

describe("a mistake in a view is blamed on the line that made the node:", function()
  local MISTAKES = {
    { "Shape { radius = 5, color = 'rde' }", "colour" },
    { "Text { text = 'a', align = 'centre' }", "center" },
    { "Shape { x = function() end }", "view.Shape.x should be a number" },
    { "Shape { update = function(self) self.x = 'a' end }", "view.Shape.x should be a number" },
    { "Shape { width = 1, update = function(self) self.width = {} end }", "view.Shape.width should be a number" },
    { "Shape { refresh = function(self) self.refresh = 1 end }", "view.Shape.refresh should be a function" },
    { "Shape { update = function(self) self.update = 1 end }", "view.Shape.update should be a function" },
    { "Shape { update = function(self) self.children = 1 end }", "view.Shape.children should be a list of views" },
  }
  for _, mistake in ipairs(MISTAKES) do
    it(mistake[1], function()
      support.reports(function()
        support.start(
          ("moon.view.mount(function()\nreturn moon.view.Container {\nmoon.view.%s } end)"):format(mistake[1])
        )
        frames(2)
      end, "main.lua:3:", mistake[2])
    end)
  end
end)

it("building views again leaves the game's random stream alone", function()
  local function next_number(reload)
    support.start([[local view, items = moon.view, { 1 }
      local function item_view() return view.Shape { radius = math.random(9) } end
      local function get_items() return items end
      view.mount(function() return view.List { x = math.random(9), items = get_items, view = item_view } end)
      -- one]])
    frames()
    if reload then
      support.edit("-- one", "-- two")
    end
    frames()
    return math.random()
  end
  assert.equal(next_number(false), next_number(true))
end)

it("a node's colour can be tweened from its default", function()
  local shape = view.Shape { radius = 30, x = 20, y = 20 }
  view.mount(function()
    return shape
  end)
  moon.tween(shape, { color = "#ff0000" }, 0.1)
  moon.test.seconds(0.2)
  assert.equal("#ff0000", pixel(20, 20))
end)

it("a bound field cannot be tweened, and the node's others can", function()
  local model = { x = 20, radius = 30 }
  local shape = view.Shape { x = view.bind(model, "x"), radius = view.bind(model, "radius") }
  for _, field in ipairs({ "x", "radius" }) do
    fails(function()
      moon.tween(shape, { y = 5, [field] = 5 }, 0.1)
    end, "views_test.lua:", ("moon.tween: the view's field '%s' is bound"):format(field))
  end
  moon.tween(shape, { y = 5 }, 0.1)
  moon.test.seconds(0.2)
  assert.equal(5, shape.y)
end)

it("bind reads a model's field, and watch marks its first poll", function()
  local model = { on = false }
  local poll = view.watch { on = view.bind(model, "on") }
  assert.same({ changed = true, first = true, value = false }, poll().on)
  model.on = true
  assert.same({ changed = true, first = false, value = true, previous = false }, poll().on)
end)

it("updates a branch that was idle, once it is given something to do", function()
  local calls = 0
  local function count()
    calls = calls + 1
  end
  local Container = moon.view.Container
  local early, leaf, other = Container { update = count }, Container(), Container()
  local root = Container { Container { other }, Container { leaf }, Container() }
  local changes = {
    function()
      leaf.update = count
    end,
    function()
      other:add(early)
    end,
    function()
      table.insert(root.children[3].children, Container { update = count })
    end,
  }
  for expected, change in ipairs(changes) do
    moon.view.update(root, 0)
    change()
    calls = 0
    moon.view.update(root, 0)
    assert.equal(expected, calls)
  end
end)

it("gives `update` its node's bound fields as they are now, with no frame drawn", function()
  local x, seen = 0, nil
  local node = moon.view.Container {
    x = function()
      return x
    end,
    update = function(self)
      seen = self.x
    end,
  }
  x = 7
  moon.view.update(node, 0)
  assert.equal(7, seen)
end)
