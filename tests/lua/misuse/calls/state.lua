-- Right calls: signals, events, saves and processes.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, nothing = book.call, book.each, book.nothing

local function one()
  return 1
end

local DATA = { n = 1, list = { "a", true } }

call("moon.signal", S.name, DATA, { persist = true, equals = "deep" })
call("moon.store", S.name, DATA, { persist = true, equals = nothing })
call("moon.derived", one, { name = "a", equals = "shallow" })
call("moon.effect", nothing, { owner = S.body })
call("moon.batch", one)
call("moon.event", S.name)
call("moon.service", S.name, DATA)
call("moon.service", S.name, { serialize = one, hydrate = nothing })

for kind, specimen in pairs({ signal = S.signal, store = S.store, ["derived signal"] = S.derived }) do
  call(kind .. ":get", specimen)
  call(kind .. ":subscribe", specimen, nothing, { owner = S.body, throttle = 1 })
  call(kind .. ":subscribe", specimen, nothing, { debounce = 1 })
end
call("signal:set", S.signal, 3)
call("signal:update", S.signal, one)
-- These two exist only to say that it is read-only.
call("derived signal:set", S.derived, 3):with({ may_fail = true })
call("derived signal:update", S.derived, one):with({ may_fail = true })
call("store:set", S.store, { n = 3 })
call("store:update", S.store, nothing)
call("store:select", S.store, one, { name = "a", equals = "deep" })

call("event:emit", S.event, 1)
call("event:emit_on", S.event, S.child, 1)
each("event:", "on once", S.event, nothing, { owner = S.body, throttle = 1 })
each("event:", "on once", S.event, S.body, nothing, { debounce = 1 })
call("event:stop", S.running_event)

each("moon.save.", "get set write_slot", "a", DATA)
each("moon.save.", "load_slot slot_data delete_slot", S.slot)
each("moon.save.", "keys wipe slots")

local LOOP = { owner = S.body, on_done = nothing, loop = 2 }
local TWEEN = book.join(LOOP, { ease = "in_quad", delay = 0.01, yoyo = true })
call("moon.after", 0.01, nothing, { owner = S.body })
call("moon.every", 0.1, nothing, LOOP)
call("moon.tween", S.transform, { x = 9 }, 0.1, TWEEN):with({ any_keys = true })
call("moon.tween", { n = 1, color = "#000000" }, { n = 9, color = "#ffffff" }, 0.1, { ease = one, loop = true })
call("moon.tween", S.camera, { zoom = 2 }, 0.1):with({ any_keys = true })
each("moon.", "sequence parallel", { 0.01, nothing, S.process }, LOOP)
call("moon.coroutine", nothing, { owner = S.body, on_done = nothing })
call("moon.wait", 0.01)
call("moon.wait", S.event)
call("moon.wait", S.process)
call("moon.wait", one)
call("process:cancel", S.process)
for name in pairs(moon.ease) do
  call("moon.ease." .. name, 0.5)
end
