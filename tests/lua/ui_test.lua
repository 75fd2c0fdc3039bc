local support = require("support")
local test = moon.test

local function start(source)
  support.start("local ui = moon.ui\n" .. source)
end

local function area(wanted)
  local found = test.widget(wanted)
  return { found.x, found.y, found.width, found.height }
end

local COUNTER = [[
local function Counter()
  local count, set = ui.use_state(0)
  return ui.Button { id = "add", text = "Count " .. count, width = 100, height = 30,
    on_click = function() set(count + 1) end }
end
]]

describe("layout", function()
  it("is exact, before the first tick, and skips false and nil", function()
    start([[ui.mount(function() return ui.Panel { padding = 10, gap = 5,
      ui.Button { text = "A", width = 120, height = 40 }, false, nil, ui.Button { text = "B", width = 8, height = 8 },
    } end)]])
    assert.same({ 10, 10, 120, 40 }, area("A"))
    assert.same({ 10, 55, 8, 8 }, area("B"))
  end)

  it("grows, wraps, and takes percentages and bounds", function()
    start([[ui.mount(ui.Panel { width = "50%", direction = "row", wrap = true,
      ui.Panel { id = "a", width = "25%", height = 10 }, ui.Panel { id = "b", grow = 1, max_width = 250 },
      ui.Panel { id = "c", width = 350, min_height = 7, margin = { left = 3 } } })]])
    assert.same({ { 0, 0, 100, 10 }, { 100, 0, 250, 10 }, { 3, 10, 350, 7 } }, { area("a"), area("b"), area("c") })
  end)

  it("wraps and truncates text", function()
    start([[local long = ("word "):rep(20)
      ui.mount(ui.Panel { width = 100, ui.Text { id = "w", text = long },
        ui.Panel { direction = "row", ui.Text { id = "t", text = long, truncate = true } } })]])
    assert.equal(100, test.widget("t").width)
    assert.is_true(test.widget("w").height > 5 * test.widget("t").height)
  end)

  it("anchors with an offset", function()
    start(
      [[ui.mount(ui.Panel { id = "p", width = 20, height = 10 }, { anchor = "bottom_right", offset = { -5, -6 } })]]
    )
    assert.same({ 775, 584, 20, 10 }, area("p"))
  end)

  it("lays out the deepest tree that it allows", function()
    start([[local tree = ui.Text { text = ("deep "):rep(300), id = "leaf" }
      for depth = 1, 120 do tree = ui.Panel { direction = depth % 2 == 0 and "row" or "column", tree } end
      ui.mount(tree)]])
    test.widget("leaf")
  end)

  it("keeps a nameplate upright over its target, and ends with it", function()
    start([[moon.game { start = function()
      target = moon.spawn(moon.Transform { x = 450, y = 300 })
      moon.camera.zoom, moon.camera.rotation = 2, math.pi
      local plate = moon.spawn(moon.Transform, moon.ScreenFollow { target = target, offset_y = -40 })
      ui.mount(ui.Panel { id = "p", width = 20, height = 10 }, { follow = plate, anchor = "bottom" })
    end }]])
    test.frames(1)
    assert.near(290, test.widget("p").x, 1e-6)
    assert.near(250, test.widget("p").y, 1e-6)
    assert.equal(20, test.widget("p").width)
    moon.destroy(_G.target)
    test.frames(1)
    assert.is_nil(test.find_widget("p"))
    support.fails(function()
      moon.ui.mount(moon.ui.Panel(), { follow = moon.spawn() })
    end, "Transform")
  end)

  it("is clicked through the camera on a world layer", function()
    start(COUNTER .. [[ui.mount(Counter, { layer = 0, anchor = "center" })]])
    moon.camera.zoom = 2
    assert.equal(200, test.widget("add").width)
    test.click(490, 300)
    test.widget("Count 1")
  end)
end)

describe("components", function()
  it("shows a click in that tick's frame", function()
    start([[ui.mount(function()
      local on, set = ui.use_state(false)
      return ui.Panel { ui.Button { text = "Go", width = 50, height = 20, on_click = function() set(true) end },
        on and ui.Panel { width = 50, height = 50, background = "#ff0000" } }
    end)]])
    test.click(5, 5)
    assert.equal("#ff0000", test.pixel(10, 40))
  end)

  it("renders only what read a change", function()
    start([[local a, state = moon.signal("a", 1), moon.store("s", { x = 1, y = 1 })
      local odd = moon.derived(function() return a:get() % 2 end)
      ui.mount(function() return ui.Panel { function() return "a" .. a:get() end,
        function() return "odd" .. odd:get() end,
        function() return "x" .. ui.use_store(state, function(s) return s.x end) end } end)]])
    local function cost(change)
      local before = test.ui_counts()
      change()
      test.frames(2)
      return { test.ui_counts().renders - before.renders, test.ui_counts().layouts - before.layouts }
    end
    -- stylua: ignore start
    assert.same({ 0, 0 }, cost(function() end))
    assert.same({ 1, 1 }, cost(function() moon.signals.a:set(3) end))
    assert.same({ 2, 1 }, cost(function() moon.signals.a:set(5) moon.signals.a:set(4) end))
    assert.same({ 0, 0 }, cost(function() moon.stores.s:set({ y = 2 }) end))
    assert.same({ 1, 1 }, cost(function() moon.stores.s:set({ x = 2 }) end))
    -- stylua: ignore end
  end)

  it("keeps state by key, and cleans up effects", function()
    start([[local order = moon.signal("order", { "a", "b" })
      log = {}
      local function Item(props)
        local n, set = ui.use_state(0)
        ui.use_effect(function()
          log[#log + 1] = "+" .. props.key
          return function() log[#log + 1] = "-" .. props.key end
        end, {})
        return ui.Button { text = props.key .. n, height = 20, on_click = function() set(n + 1) end }
      end
      unmount = ui.mount(function()
        local items = {}
        for index, key in ipairs(order:get()) do items[index] = ui.component(Item, { key = key }) end
        return ui.Panel { items }
      end)]])
    test.click_widget("b0")
    moon.signals.order:set({ "b", "c" })
    assert.equal(0, test.widget("b1").y)
    _G.unmount()
    assert.equal("+a +b +c -a -b -c", table.concat(_G.log, " "))
  end)

  it("watches queries, the scene and the engine", function()
    start([[local Rock = moon.component("Rock")
      moon.scene("level")
      ui.mount(function()
        local count = ui.use_query({ Rock }, function(ids) return #ids end)
        return ("%d %s %s"):format(count, ui.use_scene() or "none", tostring(ui.use_engine().focused))
      end)]])
    moon.spawn(moon.components.Rock)
    test.widget("1 none true")
    moon.scene.push("level")
    test.focus(false)
    test.frames(1)
    test.widget("0 level false")
  end)

  it("keeps state, scroll and focus through a reload", function()
    start(COUNTER .. [[ui.mount(function() return ui.ScrollBox { height = 100,
      ui.Panel { height = 50 }, Counter, ui.Panel { height = 500 } } end)]])
    test.tap("tab")
    test.tap("enter")
    test.scroll_widget("add", -1)
    support.edit('"Count "', '"Total "')
    local found = test.widget("Total 1")
    assert.same({ 10, true }, { found.y, found.focused })
    test.tap("enter")
    test.widget("Total 2")
  end)

  it("ends with the scene that mounted it", function()
    start([[moon.scene("menu", { enter = function() ui.mount(function() return "Menu" end) end })]])
    moon.scene.push("menu")
    test.widget("Menu")
    moon.scene.pop()
    assert.is_nil(test.find_widget("Menu"))
  end)
end)

describe("errors", function()
  for body, message in pairs({
    ["return ui.Text { txt = 1 }"] = "main.lua:2: moon.ui.Text has no property 'txt' (did you mean 'text'?)",
    ["return ui.Panel { ui.Text { key = 1 }, ui.Text { key = 1 } }"] = "two children with the key 1",
    ["local n, set = ui.use_state(0) set(n + 1)"] = "render loop",
    ["local n, set = ui.use_state(0) ui.use_effect(function() set(n + 1) end)"] = "render loop",
    ["return ui.Panel { Bad, Bad }"] = "nested more than 128 deep",
    ["local list = {} list[1] = list return ui.Panel { list }"] = "nested 16 deep",
    ["return ui.Panel { width = 0 / 0 }"] = "width should be",
    ["return {}"] = "what a component returns",
  }) do
    it("contains " .. body, function()
      support.reports(function()
        start(("local function Bad() %s end\n"):format(body) .. COUNTER .. "ui.mount(ui.Panel { Counter, Bad })")
      end, message)
      test.click_widget("add")
      test.widget("Count 1")
      support.edit(body, 'return "Fixed"')
      test.widget("Fixed")
    end)
  end

  it("refuses or survives any value of any property", function()
    start("")
    local names = [[width height min_width max_height margin padding grow shrink aspect basis top gap radius border
      alpha text size family weight shadow value options min max step max_length count row_height slice image id]]
    local samples = { 0 / 0, math.huge, -1, 0, 1e6, 1e300, "", "x\255\0", "1e6%", "50%", true, {}, { {} }, print }
    for kind in ("Panel Text Button ProgressBar Checkbox Slider TextInput Select RadioGroup ScrollBox"):gmatch("%S+") do
      for name in names:gmatch("%S+") do
        for _, value in ipairs(samples) do
          local ok, made = false, "moon.ui."
          if name ~= "image" and (name ~= "family" or type(value) ~= "string") then
            ok, made = pcall(moon.ui[kind], { [name] = value })
          end
          if ok then
            local unmount = moon.ui.mount(made)
            test.click(1, 1)
            unmount()
          else
            support.contains(made, "moon.ui.")
          end
        end
      end
    end
  end)
end)

describe("setters", function()
  local HUD = [[label = ui.Text { text = "0" }
    local panel = ui.Panel { id = "panel", label, ui.Text { text = "Title" } }
    function show(text) label:set { text = text } end
    ui.mount(panel)]]

  it("change properties and children", function()
    start(HUD)
    _G.show("1")
    local panel = moon.ui.find("panel")
    local added = panel:add(moon.ui.Panel({ height = 30 }), 1)
    assert.equal(30, test.widget("1").y)
    panel:remove(added)
    assert.equal(0, _G.label:bounds().y)
    panel:clear()
    assert.is_nil(_G.label:bounds())
  end)

  it("refuse bad arguments, and are harmless once unmounted", function()
    start([[box, field = ui.ScrollBox {}, ui.TextInput {}
      ui.mount(ui.Panel { box, field })()]])
    local box = _G.box
    for _, name in ipairs({ "set", "get", "add", "remove", "scroll_to" }) do
      support.fails(function()
        box[name](box, true, 0 / 0)
      end, "ui_test.lua:")
    end
    for name, fn in pairs(moon.ui) do
      if name ~= "blur" and name ~= "focused" then
        support.fails(function()
          fn(true)
        end, "moon.ui." .. name)
      end
    end
    box:set({ width = 5 })
    box:scroll_to(1e300, 1)
    _G.field:focus()
    test.frames(1)
    assert.same({ 5, false }, { box:get("width"), _G.field:focused() })
  end)

  it("still reach the screen after a reload", function()
    start(HUD)
    assert(test.reload())
    _G.show("1")
    test.widget("1")
    support.edit("Title", "Heading")
    test.widget("1")
    _G.show("2")
    test.widget("2")
    test.widget("Heading")
  end)
end)

describe("lifetimes", function()
  it("keeps top-level widgets that `start` mounted, and their callbacks' locals", function()
    start([[local n, label = 0, ui.Text { text = "none" }
      local panel = ui.Panel { label,
        ui.Button { text = "Add", on_click = function() n = n + 1 label:set { text = n } end } }
      moon.game { start = function() ui.mount(panel) end }]])
    test.click_widget("Add")
    support.edit('"Add"', '"Plus"')
    support.edit("n + 1", "n + 10")
    test.click_widget("Plus")
    test.widget("11")
  end)

  it("mounts once when the game restarts", function()
    start([[live = 0
      moon.game { start = function() ui.mount(function()
        ui.use_effect(function() live = live + 1 return function() live = live - 1 end end, {})
      end) end }]])
    test.restart_scene()
    assert.equal(1, _G.live)
  end)

  it("lets a callback or an effect unmount its own root", function()
    start([[local a, b
      a = ui.mount(function() return ui.Button { text = "Close", on_click = function() a() end } end)
      b = ui.mount(function() ui.use_effect(function() b() end) return "Gone" end)]])
    test.click_widget("Close")
    assert.is_nil(test.find_widget("Close") or test.find_widget("Gone"))
  end)

  it("reports a panel that holds itself", function()
    start([[panel = ui.Panel {} ui.mount(panel)]])
    support.reports(function()
      _G.panel:add(_G.panel)
      test.frames(1)
    end, "nested more than")
  end)

  it("follows an edit of the theme", function()
    start([[moon.game { theme = { accent = "#ff0000", Button = { width = 70 } } }
      ui.mount(ui.Button { id = "b", variant = "primary", height = 40 })]])
    support.edit("#ff0000", "#00ff00")
    assert.same({ "#00ff00", 70 }, { test.pixel(30, 20), test.widget("b").width })
  end)
end)

describe("speed", function()
  it("does nothing for an unchanged tree", function()
    start([[local labels = {}
      for index = 1, 1000 do labels[index] = ui.Button { text = index, size = 6, padding = 0 } end
      ui.mount(ui.Panel { direction = "row", wrap = true, labels })]])
    test.frames(50)
    local least = math.huge
    for _ = 1, 20 do
      local before = collectgarbage("count")
      test.frames(1)
      least = math.min(least, math.abs(collectgarbage("count") - before))
    end
    assert.equal(0, least)
    assert.equal(1, test.ui_counts().layouts)
  end)

  it("paints only what a long ScrollBox or List shows", function()
    start([[local rows = {}
      for index = 1, 10000 do
        rows[index] = ui.Panel { height = 20, on_click = function() hit = index end }
      end
      ui.mount(ui.Panel { width = 100, ui.ScrollBox { id = "box", height = 100, rows },
        ui.List { id = "list", height = 100, count = 10000, row_height = 20,
          row = function(n) return "r" .. n end } })]])
    test.scroll_widget("box", -1000)
    test.scroll_widget("list", -1000)
    local before = test.ui_counts().painted
    test.click(5, 5)
    assert.equal(2001, _G.hit)
    assert.near(100, test.widget("r2001").y, 2)
    assert.is_true(test.ui_counts().painted - before < 30)
  end)
end)
