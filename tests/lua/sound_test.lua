local support = require("support")
local audio, test, fails = moon.audio, moon.test, support.fails

local function word(number)
  return string.char(number % 256, math.floor(number / 256), 0, 0)
end

local function wav(seconds)
  local format = "WAVEfmt " .. word(16) .. "\1\0\1\0" .. word(1000) .. word(1000) .. "\1\0\8\0"
  return "RIFF" .. word(36 + seconds * 1000) .. format .. "data" .. word(seconds * 1000) .. ("\192"):rep(seconds * 1000)
end

local function start(main, options)
  support.start(main or "moon.game {}", { ["hit.wav"] = wav(0.5), ["song.wav"] = wav(2) }, options)
end

local function heard()
  return test.playing()[1].volume
end

describe("a sound file", function()
  it("has a duration, under any spelling", function()
    start()
    assert.equal(0.5, moon.assets.sound("hit.wav").duration)
    assert.equal(moon.assets.sound("hit.wav"), moon.assets.sound(".\\hit.wav"))
  end)

  it("is silent when missing, and a loop of it begins when it appears", function()
    start('moon.after(0, function() moon.audio.play("hot.wav", { loop = true }) end)')
    support.reports(test.frames, "hot.wav: no such file", "hit.wav")
    test.edit("hot.wav", wav(1))
    test.reload()
    test.seconds(0.5)
    assert.near(0.5, test.playing()[1].position, 1e-3)
  end)

  it("is used from its next play when saved again, and at once by a loop", function()
    start()
    local shot, loop = audio.play("hit.wav"), audio.play("hit.wav", { loop = true })
    test.edit("hit.wav", wav(3))
    test.reload()
    local later = audio.play("hit.wav")
    test.seconds(1)
    assert.same({ false, true, 1 }, { shot.playing, later.playing, loop.position })
  end)
end)

describe("a voice", function()
  before_each(function()
    start()
  end)

  it("plays for exactly its duration over its speed", function()
    local plain, fast = audio.play("hit.wav"), audio.play("song.wav", { speed = 2, position = 1 })
    test.frames(29)
    assert.same({ true, true }, { plain.playing, fast.playing })
    test.frames(1)
    assert.same({ false, false }, { plain.playing, fast.playing })
    plain.volume = 0.5
    plain:stop()
  end)

  it("stands still when paused, and goes on when muted", function()
    local paused, muted = audio.play("song.wav"), audio.play("song.wav")
    paused.paused, muted.muted = true, true
    test.seconds(1)
    assert.same({ true, 0, 1 }, { paused.playing, paused.position, muted.position })
    assert.equal(0, test.playing()[2].volume)
  end)

  it("fades in and out", function()
    local voice = audio.play("song.wav", { loop = true, fade = 1 })
    test.seconds(0.5)
    assert.equal(0.5, heard())
    test.seconds(1)
    for _ = 1, 30 do
      voice:stop(1)
      test.frames(1)
    end
    assert.equal(0.5, heard())
    test.seconds(0.5)
    assert.is_false(voice.playing)
  end)

  it("keeps what is assigned within range", function()
    local voice = audio.play("song.wav")
    voice.volume, voice.speed, voice.pan = -0.1, 1e99, 2
    assert.same({ 0, 8, 1 }, { voice.volume, voice.speed, voice.pan })
  end)

  it("refuses nonsense", function()
    local voice = audio.play("song.wav")
    for expected, mistake in pairs({
      ["did you mean 'volume'"] = { volum = 1 },
      ["volume should be a number from 0 to 1"] = { volume = 50 },
      ["speed should be a number from 0.05 to 8"] = { speed = 0 / 0 },
      ["no channel 'musik' (did you mean 'music'?)"] = { channel = "musik" },
      ["no channel 'master'"] = { channel = "master" },
      ["the fade in seconds"] = { fade = -1 },
      ["has been destroyed"] = { owner = 12345 },
    }) do
      fails(function()
        audio.play("hit.wav", mistake)
      end, "sound_test.lua:", expected)
    end
    for key, value in pairs({ playing = false, volume = 0 / 0, paused = 1 }) do
      fails(function()
        voice[key] = value
      end, "sound_test.lua:", key)
    end
    for _, list in ipairs({ {}, "hit.wav", { "hit.wav", 3 } }) do
      fails(function()
        audio.play_random(list)
      end, "moon.audio.play_random")
    end
    assert.equal(1, #test.played())
  end)

  it("from play_once is the same until it is stopped", function()
    local first = audio.play_once("song.wav")
    assert.equal(first, audio.play_once("song.wav"))
    first:stop(1)
    assert.is_false(first == audio.play_once("song.wav"))
  end)

  it("from play_random follows the seed and leaves math.random alone", function()
    local function run(count)
      start()
      for _ = 1, count do
        audio.play_random({ "hit.wav", "song.wav" })
      end
      return math.random(), test.played()
    end
    assert.equal(run(0), (run(100)))
    assert.near(50, #test.played("hit.wav"), 20)
    assert.same({ run(10) }, { run(10) })
  end)

  it("is stolen only by its own kind", function()
    local music = audio.play("song.wav", { channel = "music" })
    local loud, quiet = audio.play("hit.wav", { loop = true }), audio.play("hit.wav", { loop = true, volume = 0.1 })
    local oldest = audio.play("hit.wav")
    for index = 1, 1000 do
      audio.play("hit.wav", { loop = index <= 31 })
    end
    assert.same({ true, true, false, false }, { music.playing, loud.playing, quiet.playing, oldest.playing })
    assert.equal(1 + 32 + 48, #test.playing())
  end)

  it("outlives its scene unless that owns it", function()
    start('moon.scene("a", {}) moon.scene("b", {})')
    moon.scene.push("a")
    local id = moon.spawn()
    local free = audio.play("song.wav")
    local scenic, carried = audio.play("song.wav", { owner = "scene" }), audio.play("song.wav", { owner = id })
    moon.scene.push("b")
    test.seconds(1)
    assert.same({ 1, 0, 0 }, { free.position, scenic.position, carried.position })
    moon.scene.pop()
    moon.destroy(id)
    assert.same({ true, false }, { scenic.playing, carried.playing })
    moon.scene.pop()
    assert.same({ true, false }, { free.playing, scenic.playing })
  end)
end)

describe("channels", function()
  local GAME = [[
    SPEECH = moon.audio.channel("speech")
    moon.game { audio = { channels = { speech = { volume = 0.5 }, music = { volume = 0.8 } } } }]]

  it("multiply, mute, pause and stop, each and all at once", function()
    start(GAME)
    for _, channel in ipairs({ audio.channel("speech"), audio.master }) do
      local voice = audio.play("song.wav", { channel = "speech", volume = 0.5 })
      assert.equal(0.25, heard())
      channel.muted, channel.paused = true, true
      test.frames(5)
      assert.same({ 0, 0, false }, { heard(), voice.position, voice.paused })
      channel.muted, channel.paused = false, false
      audio.channel("sfx"):stop()
      assert.is_true(voice.playing)
      channel:stop()
      assert.is_false(voice.playing)
    end
  end)

  it("keep what play set across a reload, unless the author changed it", function()
    start(GAME)
    audio.channel("speech").volume, audio.channel("music").volume = 0.1, 0.1
    support.edit("0.8", "0.7")
    assert.same({ 0.1, 0.7 }, { audio.channel("speech").volume, audio.channel("music").volume })
    test.restart()
    assert.equal(0.5, audio.channel("speech").volume)
  end)

  it("stop when they are no longer declared", function()
    start(GAME)
    local voice = audio.play("song.wav", { channel = "speech" })
    support.edit("speech = {", "talk = {")
    assert.is_false(voice.playing)
    fails(function()
      audio.channel("speech")
    end, "no channel 'speech'")
  end)

  it("are silent without the focus, unless told otherwise", function()
    start()
    audio.play("song.wav")
    test.focus(false)
    test.frames(1)
    assert.same({ 0, true, false }, { heard(), audio.mute_on_blur(), audio.master.muted })
    audio.set_mute_on_blur(false)
    assert.equal(1, heard())
  end)
end)

describe("music", function()
  local GAME = 'local n = 1 moon.game { start = function() moon.audio.play("song.wav", { loop = true }) end }'

  it("plays on across a reload, and starts over with the game", function()
    start(GAME)
    test.seconds(1)
    support.edit("n = 1", "n = 2")
    assert.same({ 1, 1 }, { #test.playing(), test.playing()[1].position })
    for _, again in ipairs({ test.restart_scene, test.restart_scene, test.restart }) do
      again()
      assert.same({ 1, 0 }, { #test.playing(), test.playing()[1].position })
    end
  end)

  it("cannot start in top-level code", function()
    fails(function()
      start('moon.audio.play("song.wav")')
    end, "main.lua:1", "Move this line")
  end)
end)

describe("on_unlock", function()
  local GAME = 'local n = 1 moon.audio.on_unlock(function() moon.audio.play("song.wav") end)'

  it("waits for a device, and runs once", function()
    test.sound_device(false)
    start(GAME)
    audio.on_unlock(error)()
    support.edit("n = 1", "n = 2")
    test.frames(2)
    test.sound_device(true)
    assert.same({ false, 0 }, { audio.is_unlocked(), #test.played() })
    test.frames(2)
    test.sound_device(false)
    assert.same({ 1, 3 }, { #test.played(), test.played()[1].frame })
  end)

  it("runs at once when there is one, and not again on a reload", function()
    start(GAME)
    support.edit("n = 1", "n = 2")
    test.frames(1)
    audio.on_unlock(function()
      audio.play("hit.wav")
    end)
    assert.same({ 1, 1 }, { #test.played("song.wav"), #test.played("hit.wav") })
  end)

  it("can be cancelled after a reload", function()
    test.sound_device(false)
    start("local n = 1 local cancel = moon.audio.on_unlock(error) moon.after(1, function() cancel() end)")
    support.edit("n = 1", "n = 2")
    test.seconds(2)
    test.sound_device(true)
    test.frames(1)
  end)
end)

describe("the Sound component", function()
  local function spawn(fields)
    local id = moon.spawn(moon.Sound(fields))
    return moon.get(id, moon.Sound), id
  end

  before_each(function()
    start('moon.scene("menu", {})')
  end)

  it("plays when added, ends, and plays again when told", function()
    local sound = spawn({ sound = "hit.wav" })
    spawn({ sound = "song.wav", playing = false })
    test.frames(30)
    assert.same({ false, 0, 1 }, { sound.playing, sound.position, #test.played() })
    sound.playing = true
    test.frames(15)
    assert.same({ 0.25, 2 }, { sound.position, #test.played() })
  end)

  it("follows its fields, whatever they hold", function()
    local sound = spawn({ sound = "song.wav" })
    sound.volume, sound.position, sound.channel = 0.5, 1, "music"
    test.seconds(0.5)
    assert.same({ 0.5, 1.5, "music" }, { heard(), sound.position, test.playing()[1].channel })
    sound.sound = "hit.wav"
    test.frames(6)
    assert.same({ "hit.wav", 0.1 }, { test.playing()[1].path, sound.position })
    sound.volume, sound.speed, sound.position, sound.fade = 0 / 0, -1 / 0, 0 / 0, 1 / 0
    test.frames(2)
    assert.same({ 1, 0 }, { #test.playing(), heard() })
  end)

  it("stops when it is removed or replaced, or its entity dies", function()
    local ids = {}
    for index = 1, 4 do
      ids[index] = select(2, spawn({ sound = "song.wav", loop = true, fade = index == 4 and 1 or 0 }))
    end
    test.seconds(1)
    moon.remove(ids[1], moon.Sound)
    moon.add(ids[2], moon.Sound)
    moon.destroy(ids[3])
    moon.destroy(ids[4])
    test.seconds(0.5)
    assert.same({ 1, 0.5 }, { #test.playing(), heard() })
  end)

  it("stands still under another scene, and comes back from a slot where it was", function()
    local _, id = spawn({ sound = "song.wav" })
    test.seconds(0.5)
    moon.scene.push("menu")
    test.seconds(1)
    moon.save.write_slot("one")
    moon.scene.pop()
    test.seconds(1)
    moon.save.load_slot("one")
    test.frames(5)
    assert.same({ 1, 0.5, true }, { #test.playing(), test.playing()[1].position, test.playing()[1].paused })
    moon.scene.pop()
    test.seconds(0.5)
    assert.equal(1, moon.get(id, moon.Sound).position)
  end)
end)
