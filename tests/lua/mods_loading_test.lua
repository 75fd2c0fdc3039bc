local mods = require("mod_support")
local pictures = require("pictures")
local support = require("support")
local add, start, running, test = mods.add, mods.start, mods.running, moon.test

local function warnings()
  return table.concat(test.warnings(), "\n")
end

describe("the order of mods", function()
  it("is by id, but after what each depends on or may", function()
    add("a", "", 'depends = { c = "^1.0" }')
    add("b", "", 'optional = { d = "*", nowhere = "*" }')
    add("c", "")
    add("d", "")
    start()
    assert.equal("c a d b", running())
    assert.equal("", warnings())
  end)

  it("skips a mod whose dependency is missing or of another version, and its dependants", function()
    add("a", "", 'depends = { gone = "^1.0" }')
    add("b", "", 'depends = { a = "*" }')
    add("c", "", 'depends = { d = "^2" }')
    add("d", "")
    add("e", "", 'optional = { d = ">=1.5" }')
    start()
    assert.equal("d", running())
    support.contains(
      warnings(),
      "mod 'a' is skipped: it needs 'gone', which is missing",
      "mod 'b' is skipped: it needs 'a', which is skipped",
      "mod 'c' is skipped: it needs 'd' ^2, but the version installed is 1.0.0",
      "mod 'e' is skipped: it works only with 'd' >=1.5"
    )
    assert.equal("It needs 'gone', which is missing", mods.entry("a").problem)
  end)

  it("names a cycle, but loads one of optional dependencies", function()
    add("a", "", 'depends = ["b"]')
    add("b", "", 'depends = ["a"]')
    add("c", "", 'depends = ["a"]')
    add("d", "", 'optional = ["f"]')
    add("e", "", 'optional = ["f"]')
    add("f", "", 'depends = ["e"]')
    start()
    assert.equal("e f d", running())
    support.contains(warnings(), "cycle of dependencies: a -> b -> a", "b -> a -> b", "'c' is skipped")
  end)

  it("skips the mod that names a conflict, until its rival is switched off", function()
    add("a", "", 'conflicts = { b = "*", c = "<1" }')
    add("b", "")
    add("c", "")
    start()
    assert.equal("b c", running())
    mods.switch("b", false)
    assert.equal("a c", running())
  end)

  it("can be narrowed for a test", function()
    add("a", "", 'depends = ["b"]')
    add("b", "")
    add("c", "")
    start(nil, { mods = { "a" } })
    assert.equal("b a", running())
    start(nil, { mods = false })
    assert.equal("", running())
    support.fails(function()
      start(nil, { mods = { "cc" } })
    end, "did you mean 'c'?")
  end)
end)

describe("a manifest", function()
  it("that is broken is named with its line, and stops no one else", function()
    add("a", "", "name = ")
    add("b", "", 'depends = ["a"]')
    add("c", "", 'descripton = "typo"')
    test.edit("mods/d/main.lua", "")
    start()
    assert.equal("c", running())
    support.contains(
      warnings(),
      "mods/a: mod.toml:3: ",
      "needs 'a', which is broken",
      "did you mean 'description'?",
      "there is no mod.toml beside its main.lua"
    )
  end)

  it("gives the id, whatever the folder is called", function()
    test.edit("mods/Fast-1.2/mod.toml", '\239\187\191id = "fast"\r\nversion = "1.2"\r\n')
    test.edit("mods/Fast-1.2/main.lua", 'require("config").speed = require("amount")')
    test.edit("mods/Fast-1.2/amount.lua", "return 4")
    start()
    assert.same({ "1.2.0", 4 }, { moon.mods.fast.version, mods.pace() })
  end)
end)

describe("a mod that does not load", function()
  local HARM = [[require("config").speed = 9 moon.systems.count:disable() moon.signals.level:set(5)
    moon.component("Left") moon.every(0.01, error) moon.systems.move:wrap(error) ]]

  for name, ending in pairs({
    ["raises an error"] = 'error("oops")',
    ["never ends"] = "while true do pcall(function() while true do end end) end",
    ["recurses"] = "local function f() return 1 + f() end f()",
    ["fills the memory"] = 'hog = {} for i = 1, 1e9 do hog[i] = ("x"):rep(1e6) .. i end',
    ["orders a system wrongly"] = 'moon.system("s", { run = print, before = "nowhere" })',
    ["spawns at the top level"] = "moon.spawn()",
    ["raises a table"] = "error(setmetatable({}, { __tostring = error }))",
  }) do
    it("because it " .. name .. " leaves nothing behind", function()
      add("bad", HARM .. ending)
      add("child", "", 'depends = ["bad"]')
      add("good", 'require("config").speed = require("config").speed * 2')
      support.reports(start, "mods/bad/main.lua:")
      assert.same({ "good", 2, 5, 1 }, { running(), mods.pace(), mods.ticks_in(5), moon.signals.level:get() })
      assert.is_nil(moon.components.Left)
      support.contains(warnings(), "mod 'child' is skipped: it needs 'bad', which is broken")
    end)
  end

  it("loads once it is fixed", function()
    add("a", "local = 1")
    support.reports(start, "mods/a/main.lua:1:")
    support.edit('require("config").speed = 3', nil, "mods/a/main.lua")
    assert.equal(3, mods.pace())
  end)

  it("is found out if the game cannot start with its data", function()
    local game = mods.GAME:gsub("start = function%(%)", "%0 local _ = config.speed + 1")
    add("a", 'require("config").speed = {}')
    add("b", "")
    support.reports(function()
      support.start(game, { ["config.lua"] = mods.CONFIG })
    end, "main.lua:6: attempt to perform arithmetic")
    assert.same({ "b", 1 }, { running(), mods.pace() })

    add("a", "")
    support.reports(function()
      support.start(game, { ["config.lua"] = "return {}" })
    end, "main.lua:6: attempt to perform arithmetic")
    assert.is_nil(mods.entry("a").problem or mods.entry("b").problem)
  end)

  it("is left out if the game cannot start with its patch", function()
    add("a", 'require("config").prepare = function() error("oops") end')
    support.reports(function()
      local game = mods.GAME:gsub("start = function%(%)", "%0 (config.prepare or math.random)()")
      support.start(game, { ["config.lua"] = mods.CONFIG })
    end, "mods/a/main.lua:1: oops")
    assert.same({ "", 1 }, { running(), mods.pace() })
  end)
end)

describe("names", function()
  it("are each mod's own, and mean the game's where the mod has none", function()
    local source = [[local level = moon.signal("level", %d) local Tag = moon.component("Tag")
      moon.system("count", { after = "game:count", run = function() moon.signals.level:set(level:get() + 1) end })
      return { ticks = moon.signals.ticks, game_level = moon.signals["game:level"], Tag = moon.components.Tag,
        util = require("util") }]]
    add("a", source:format(10), nil, { ["util.lua"] = 'return "a"' })
    add("b", source:format(20), nil, { ["util.lua"] = 'return "b"' })
    start()
    assert.equal(2, mods.ticks_in(2))
    local a, b, signals = moon.mods.a.exports, moon.mods.b.exports, moon.signals
    assert.same({ 1, 12, 22 }, { signals.level:get(), signals["a:level"]:get(), signals["b:level"]:get() })
    assert.same({ "a", "b" }, { a.util, b.util })
    assert(a.ticks == signals.ticks and a.game_level == signals.level and a.Tag ~= b.Tag)
    assert.equal(b.Tag, moon.components.Tag)
  end)

  it("of a dependency come before those of other mods", function()
    add("a", 'moon.signal("gold", 1) return { n = 7 }', nil, { ["lib/x.lua"] = "return 8" })
    add("b", 'moon.signal("gold", 2)')
    add(
      "c",
      'return { moon.signals.gold:get(), require("a").n, require("a.lib.x"), moon.mods.a.exports.n }',
      'depends = ["a"]'
    )
    start()
    assert.same({ 1, 7, 8, 7 }, moon.mods.c.exports)
  end)

  it("work for scenes, layers, actions and services", function()
    add(
      "a",
      [[local shop = moon.scene("shop", { enter = function() moon.spawn(moon.Sprite { layer = "fx" }) end })
      moon.layer("fx") moon.action("open", "o") moon.service("till", { sum = 0 })
      shop:system("sell", { run = function() moon.services.till.sum = moon.services.till.sum + 1 end })
      shop:system("first", { before = "sell", run = function() end })
      moon.system("open", { run = function()
        if moon.actions.open:pressed() and moon.scene.current() ~= "shop" then moon.scene.push("shop") end
      end })]]
    )
    start()
    test.tap("o")
    test.tap("o")
    assert.same({ { "shop" }, 3 }, { moon.scene.stack(), moon.services.till.sum })
  end)

  it("are the same for a scene in use_scene as in moon.scene.current", function()
    add("a", 'moon.scene("shop") moon.ui.mount(function() return "in " .. tostring((moon.ui.use_scene())) end)')
    start()
    moon.scene.push("a:shop")
    test.frames(1)
    assert.equal("shop", moon.scene.current())
    test.widget("in shop")
  end)

  it("say what to do about a module of a mod that is not depended on", function()
    add("a", "return {}")
    add("b", 'require("a")')
    support.reports(start, "name 'a' under depends or optional")
  end)

  it("reach the game's module and globals when the mod has its own", function()
    add("a", 'require("game:config").speed = require("config") require("game:_G").LIVES = 9', nil, {
      ["config.lua"] = "return 6",
    })
    start("LIVES = 3")
    assert.same({ 6, 9 }, { mods.pace(), _G.LIVES })
    mods.switch("a", false)
    assert.same({ 1, 3 }, { mods.pace(), _G.LIVES })
  end)
end)

describe("assets", function()
  local GAME = 'picture = moon.assets.image("art/hero.png")'

  before_each(function()
    test.edit("art/hero.png", pictures.FOUR)
  end)

  it("replace the game's of the same path, for as long as the mod is on", function()
    add("skin", nil, nil, { ["Art/Hero.PNG"] = pictures.THREE })
    start(GAME)
    assert.equal(3, _G.picture.width)
    mods.switch("skin", false)
    assert.equal(2, _G.picture.width)
    mods.switch("skin", true)
    assert.equal(3, _G.picture.width)
  end)

  it("clash in the open, and the later mod wins", function()
    add("a", nil, nil, { ["art/hero.png"] = pictures.FOUR, ["README.md"] = "a" })
    add("b", nil, nil, { ["art/hero.png"] = pictures.THREE, ["README.md"] = "b" })
    test.edit("README.md", "game")
    start(GAME)
    assert.same({ 3, "mods 'a' and 'b' both replace art/hero.png; 'b' wins" }, { _G.picture.width, warnings() })
    assert.same({ "'b' also replaces art/hero.png, and wins" }, mods.entry("a").clashes)
  end)

  it("that the game lacks are each mod's own, and the game can be handed their path", function()
    local source = [[moon.mod { start = function()
        moon.spawn("%s", moon.Transform { x = %d, y = 50 }, moon.Sprite { image = "icon.png", width = 60, height = 60 })
      end }
      return moon.assets.image("icon.png")]]
    add("a", source:format("a", 50), nil, { ["icon.png"] = pictures.FOUR, ["only.png"] = pictures.FOUR })
    add("b", source:format("b", 150), nil, { ["icon.png"] = pictures.THREE })
    start()
    assert.same({ 2, 3, "" }, { moon.mods.a.exports.width, moon.mods.b.exports.width, warnings() })
    assert.same({ "#ff0000", "#ffff00" }, { test.pixel(22, 22), test.pixel(122, 50) })
    assert.equal(2, moon.assets.image("only.png").width)
  end)

  it("follow edits, and give way to the game's while they are broken", function()
    add("skin", nil, nil, { ["art/hero.png"] = "not a picture" })
    start(GAME)
    assert.equal(2, _G.picture.width)
    support.edit(pictures.THREE, nil, "mods/skin/art/hero.png")
    assert.equal(3, _G.picture.width)
    support.edit(false, nil, "mods/skin/art/hero.png")
    assert.equal(2, _G.picture.width)
  end)

  it("that the game cannot load with get their mod skipped, and no other", function()
    test.edit("other.png", pictures.FOUR)
    add("a", nil, nil, { ["art/hero.png"] = pictures.THREE })
    add("b", nil, nil, { ["other.png"] = pictures.THREE })
    support.reports(function()
      start(GAME .. " assert(picture.width == 2)")
    end, "the game does not load with its assets")
    assert.equal("b", running())
  end)

  it("never include scripts", function()
    add("a", nil, nil, { ["config.lua"] = "error('replaced')" })
    start()
    assert.equal(1, mods.pace())
  end)
end)
