-- Right calls: the overlay, the inspector, the log and `moon.test`.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, nothing = book.call, book.each, book.nothing

call("moon.debug.contributor", S.name, { flags = { a = true }, world = nothing, hud = nothing })
call("contributor:remove", S.contributor)
call("debug view:flag", S.overlay, "all")
call("debug HUD:flag", S.hud, "all")
call("debug HUD:line", S.hud, "a", "#ff0000")
call("debug HUD:row", S.hud, "a", { n = 1 }, 0.5)
call("moon.debug.flag", "physics.colliders")
call("moon.debug.set_flag", "physics.colliders", true)
each("moon.debug.", "open close is_open pause resume is_paused")
call("moon.debug.step", 1)
call("moon.debug.stats.push", "a", 1)
call("moon.debug.stats.time", "a", nothing, 1)
each("moon.debug.stats.", "latest average min max", "a")

each("moon.inspect.", "snapshot scenes systems errors signals")
call("moon.inspect.entities", { with = S.component, scene = 1, limit = 9, offset = 0 }):with({ needs = S.body })
each("moon.inspect.", "entity position", S.body)
each("moon.inspect.", "has component", S.body, S.component)

each("moon.log.", "debug info warn error", "a", "b", { n = 1 })
each("moon.log.", "recent format", 2)
call("moon.log.clear")
call("moon.log.set_level", "warn")
call("moon.log.set_categories", { "a" })

local function test(names, notes, ...)
  for name in names:gmatch("%S+") do
    call("moon.test." .. name, ...):with(notes)
  end
end

local PLAIN, STARTS, SPOILS = {}, { runs_game = true }, { spoils = true }

-- A long run is no misuse. It ends with the test's timeout, as misuse_test.lua checks.
local function short(index, most)
  return {
    spares = function(place, value)
      return place[1] == index and type(value) == "number" and value > 300 and value <= most
    end,
  }
end

test("start restart", STARTS, { seed = 1, game = "main.lua", clock = 9, mods = { "extra" }, systems = { "idle" } })
test("replay", STARTS, "walk.rec", { frames = 1, each = nothing, mods = { "extra" }, game = "main.lua" })
test("restart_scene reload warnings has_quit stopwatch overlay ui_counts", PLAIN)
test("frames", short(1, 1e9), 2)
test("seconds", short(1, 1e6), 0.1)
test("advance", { needs = S.process }, 1)
test("step", short(2, 1e9), nothing, 1, 0.5)
test("step", short(2, 1e9), { update = nothing }, 1)
test("set_clock", PLAIN, 9)
test("errors", PLAIN, nothing)
test("timeout", SPOILS, 600)
test("edit", SPOILS, "notes.txt", "note", "word")

test("press release tap repeat_key", PLAIN, "space")
test("move_mouse scroll", { needs = S.scroller }, 5, 5)
test("click", { needs = S.button }, 5, 5, "mouse_left")
test("touch", { needs = S.scroller }, 5, 9, 5, 1)
test("focus sound_device", PLAIN, false)
test("connect_pad", PLAIN, 1, "a")
test("disconnect_pad", PLAIN, 1)
test("press_pad release_pad", PLAIN, "pad_a", 1)
test("move_trigger", PLAIN, "left", 0.5, 1)
test("move_stick", PLAIN, "left", 0.5, 0.5, 1)
test("set_action", PLAIN, S.action, 0.5, 1)
test("set_axis", PLAIN, S.axis, 0.5, 0.5, 1)

test("widget find_widget click_widget", { needs = S.button }, "ok")
test("scroll_widget", { needs = S.scroller }, "list", -1)
test("type compose clipboard", { needs = S.field }, "a")
test("played playing", { needs = S.voice }, S.sound)
test("pixel", PLAIN, 1, 1)
test("drawn", { needs = S.body }, { kind = "image", text = "a", image = S.image, color = 0, at = { x = 1, y = 1 } })
test("snapshot", {
  -- A frame that differs leaves a picture on disk, and so does any new name under --update-snapshots.
  spares = function(place, value)
    return place[1] == 1 and type(value) == "string" and value ~= "" and #value < 99
  end,
}, "black", { area = { x = 0, y = 0, width = 2, height = 2 }, tolerance = 0.1, pixels = 4 })
