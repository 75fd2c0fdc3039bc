-- The game that is misused, and the moments in it from which a call can come.

local pictures = require("pictures")

local game = {}

local MAIN = [[
  moon.component("Mine", { n = 0, s = "" })
  moon.signal("mine", 1, { persist = true })
  moon.store("mine", { n = 1 }, { persist = true })
  moon.event("mine")
  moon.event("reach"):on(function() reach("listener", moon) end)
  moon.signal("reach", reach) -- for the mod, which has globals of its own
  moon.scene("cave")
  moon.layer("sky")
  moon.action("jump", "space")
  moon.axis("walk", { left = "a", right = "d", up = "w", down = "s" })
  moon.system("idle", { run = function() end })
  moon.system("play", { run = function() reach("update", moon) end })
  moon.system("paint", { phase = "draw", run = function() reach("draw", moon) end })
  moon.debug.contributor("spy", {
    flags = { all = true },
    world = function(view) reach("overlay", moon, view) end,
    hud = function(hud) reach("hud", moon, hud) end,
  })
  moon.log.set_level("none") -- there is no sink yet
  reach("load", moon)
  moon.log.set_level("debug")
  -- The line above may have described the game already.
  pcall(moon.game, { width = 100, height = 100, limits = { seconds = 30 }, log = { sink = function() end } })
]]

local FILES = {
  ["main.lua"] = MAIN,
  ["mods/extra/mod.toml"] = 'id = "extra"\nversion = "1.0.0"\n[settings]\nspeed = { default = 1, min = 0, max = 9 }',
  ["mods/extra/main.lua"] = [[
    local reach = moon.signals.reach:get()
    moon.system("play", { run = function() reach("mod update", moon) end })
    reach("mod load", moon)]],
  ["four.png"] = pictures.FOUR,
  ["notes.txt"] = "a note",
  ["beep.wav"] = "RIFF(\0\0\0WAVEfmt \16\0\0\0\1\0\1\0@\31\0\0@\31\0\0\1\0\8\0data\4\0\0\0abcd",
  ["walk.rec"] = "moonlet recording 1\nseed 3\nclock 1000000000\nplay\n..\n",
  ["dots.fnt"] = [[
info face="Dots" size=4
common lineHeight=4 base=4
page id=0 file="four.png"
char id=97 x=0 y=0 width=1 height=1 xoffset=0 yoffset=0 xadvance=2 page=0]],
  ["wave.wgsl"] = [[
    struct Uniforms { height: f32, shift: vec2f, tint: vec4f }
    fn fragment(pixel: Pixel) -> vec4f {
      return source(pixel.uv + uniforms.shift * uniforms.height) * uniforms.tint;
    }]],
  ["world.ldtk"] = [[{ "defaultGridSize": 10, "defs": { "tilesets": [], "layers": [] },
    "levels": [{ "identifier": "One", "pxWid": 20, "pxHei": 10, "layerInstances": [] }] }]],
  ["level.tmx"] = [[<map orientation="orthogonal" width="2" height="1" tilewidth="1" tileheight="1">
    <tileset firstgid="1" name="t" tilewidth="1" tileheight="1" tilecount="4" columns="2">
    <image source="four.png" width="2" height="2"/></tileset>
    <layer name="ground" width="2" height="1"><data encoding="csv">1,2</data></layer>
    <objectgroup name="things"><object id="1" type="Coin" x="1" y="1" width="1" height="1"/></objectgroup></map>]],
}

local due, work

local function reach(moment, api, given)
  if moment == due then
    due = nil
    work(api, given)
  end
end

-- Call at the beginning of a test.
function game.install()
  _G.reach = reach
  for path, text in pairs(FILES) do
    moon.test.edit(path, text)
  end
end

-- Loading a mod is slow, so it is there only when `with_mod` asks for it.
function game.start(with_mod)
  moon.test.start { mods = with_mod or false }
end

-- Starts the message of an error that got out of a frame. In play, nothing would have caught it.
game.ESCAPED = "the engine did not contain: "

local function frame(fn, ...)
  local ok, problem = pcall(fn, ...)
  if not ok then
    error(game.ESCAPED .. tostring(problem), 0)
  end
end

local function tick()
  frame(moon.test.frames)
end
game.tick = tick

local function draw()
  frame(moon.test.pixel, 0, 0)
end

function game.overlay()
  moon.debug.open()
  frame(moon.test.drawn)
end

local function render()
  moon.ui.mount(function()
    reach("render", moon)
    return moon.ui.Panel {}
  end)
  tick()
end

game.RELOAD = { name = "reload", as = "load", go = moon.test.reload, loads = true, slow = true }

-- Each has the way to get there. At those that load, no entity can be made.
-- stylua: ignore
game.MOMENTS = {
  { name = "update", go = tick },
  { name = "test", go = function() reach("test", moon) end },
  { name = "draw", go = draw },
  { name = "render", go = render },
  { name = "coroutine", go = function() moon.coroutine(function() reach("coroutine", moon) end) end },
  { name = "listener", go = function() moon.events.reach:emit() end },
  { name = "overlay", go = game.overlay, slow = true },
  { name = "hud", go = game.overlay, slow = true },
  { name = "load", go = function() game.start() end, loads = true },
  game.RELOAD,
  { name = "mod update", go = tick, mod = true, slow = true },
  { name = "mod load", go = function() game.start(true) end, loads = true, mod = true, slow = true },
}

-- Calls `fn` at a moment, with the `moon` of the script that is running and any handle that its callback was given.
function game.at(moment, fn)
  due, work = moment.as or moment.name, fn
  local ok, problem = pcall(moment.go)
  due = nil
  if not ok then
    error(problem, 0)
  end
end

-- These set off whatever calls may have left waiting: listeners, timers, bindings, scenes and saves.
-- stylua: ignore
game.STIRS = {
  function() moon.signals.mine:set(2) end,
  function() moon.stores.mine:set({ n = 2 }) end,
  function() moon.events.mine:emit(1) end,
  function() frame(moon.test.click, 5, 5) end,
  function() frame(moon.test.tap, "space") end,
  function() frame(moon.test.advance, 2) end,
  draw,
  function() moon.save.write_slot("stirred") end,
  function() moon.scene.push("cave") tick() end,
  function() frame(moon.save.load_slot, "stirred") tick() end,
}

return game
