-- The scenes, the order of the levels, and the checkpoint's save slot.
-- A map's properties give its `title`, its `music`, the `next` map, and whether it has `fireflies`.

local cast = require("cast")
local overlays = require("overlays")

local FIRST_LEVEL = "levels/hills.tmx"
local SLOT = "checkpoint"
local ZOOM = 2
local FADE = { fade = 0.7, color = "#0f0e2e" }

local Level = moon.component("Level", { path = "" })

---@return table<string, any> properties Those of the running scene's map.
local function level_properties()
  return moon.assets.map(moon.get(assert(moon.find("level")), Level).path).properties
end

---@type { path: string?, voice: any }
local music = {}

local function play_music()
  local path = level_properties().music
  if music.voice and music.path ~= path then
    music.voice:stop(1)
  end
  music.path = path
  music.voice = path and moon.audio.play_once(path, { channel = "music", loop = true, fade = 1 })
end

---@param area moon.Area
local function spawn_fireflies(area)
  moon.spawn(
    moon.Transform { x = area.width / 2, y = area.height / 2 },
    moon.Particles {
      width = area.width,
      height = area.height,
      rate = 60,
      lifetime = { 3, 5 },
      speed = { 3, 10 },
      image = "art/glow.png",
      size = { 5, 9 },
      colors = { "#c0ff8000", "#e0ffa0", "#c0ff8000" },
      blend = "add",
    }
  )
end

---@param path string
---@return moon.Id map
local function spawn_level(path)
  local file = moon.assets.map(path)
  moon.camera.zoom, moon.camera.bounds = ZOOM, file.bounds
  local map = moon.map.spawn(file)
  moon.spawn("level", Level { path = path })
  if file.properties.fireflies then
    spawn_fireflies(file.bounds)
  end
  play_music()
  return map
end

-- Loading every level now reports a broken one at launch, and to `moonlet check`.
local function preload()
  local path, seen = FIRST_LEVEL, {}
  while path and not seen[path] do
    seen[path], path = true, moon.assets.map(path).properties.next
  end
end

local function save()
  moon.save.write_slot(SLOT, cast.score:get())
end

local play = moon.scene("play", {
  -- The score comes with the scene's data, so that restarting a level also takes back its coins.
  enter = function(data)
    local map = spawn_level(data.level)
    cast.score:set {
      coins = data.coins or 0,
      total = (data.total or 0) + #moon.map.objects(map, "Coin"),
      falls = data.falls or 0,
      hearts = cast.MAX_HEARTS,
    }
    overlays.hud()
    overlays.announce(level_properties().title or "")
    if data.level ~= FIRST_LEVEL then
      moon.after(0, save)
    end
  end,
  after_restore = function(score)
    cast.score:set(score)
    play_music()
    overlays.hud()
    overlays.restore_nameplates()
  end,
})

local function new_game()
  moon.scene.replace(play, { level = FIRST_LEVEL }, FADE)
end

local function continue()
  if not moon.scene.changing() and not moon.save.load_slot(SLOT) then
    new_game()
  end
end

local function back_to_title()
  moon.scene.pop()
  moon.scene.replace("title")
end

moon.scene("title", {
  preload = preload,
  enter = function()
    spawn_level(FIRST_LEVEL)
    local choices = { { text = "New game", choose = new_game } }
    if moon.save.slot_data(SLOT) then
      table.insert(choices, 1, { text = "Continue", choose = continue })
    end
    overlays.title(choices)
  end,
})

local ending = moon.scene("ending", {
  overlay = true,
  enter = function()
    moon.save.delete_slot(SLOT)
    overlays.ending(back_to_title)
  end,
})

play:on(cast.kindled, function()
  overlays.announce("Checkpoint saved")
  -- In the next tick, when every listener has had its turn.
  moon.after(0, save)
end)

play:on(cast.arrived, function()
  local level, score = level_properties().next, cast.score:get()
  if level then
    moon.scene.replace(play, { level = level, coins = score.coins, total = score.total, falls = score.falls }, FADE)
  else
    moon.scene.push(ending, nil, FADE)
  end
end)

return { play = play }
