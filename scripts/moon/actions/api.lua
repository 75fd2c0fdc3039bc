-- What actions, axes and gamepads add to `moon`, and their place in a tick.

local bindings = require("moon.actions.bindings")
local check = require("moon.core.check")
local context = require("moon.core.context")
local declare = require("moon.actions.declare")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local listen = require("moon.actions.listen")
local native = require("moon.native")
local pad = require("moon.actions.pad")
local realm = require("moon.core.realm")
local sample = require("moon.actions.sample")

local input = { listen = listen.start, listening = listen.active }

---@param player integer
function input.assign_keyboard(player)
  check.unlocked("moon.input.assign_keyboard")
  check.integer(player, "moon.input.assign_keyboard: the player", 1, pad.MAX)
  sample.keyboard_player = player
end

function input.reset_bindings()
  check.unlocked("moon.input.reset_bindings")
  for _, kind in ipairs({ "action", "axis" }) do
    for _, record in pairs(realm.all(kind)) do
      for _, set in ipairs(record.sets) do
        bindings.reset(set, "moon.input.reset_bindings")
      end
    end
  end
end

-- Pads are read before any other part looks at them, and actions after every part has taken what it wants.
table.insert(hooks.before_tick, 1, function()
  host.advance_pads(host.address)
  listen.tick()
end)
table.insert(hooks.input_settled, sample.tick)

table.insert(hooks.reset, function()
  listen.reset()
  sample.keyboard_player = 1
  -- Real pads stay plugged in when a game restarts.
  if context.testing then
    native.forget_pads()
  end
end)

return {
  action = declare.action,
  actions = realm.view("action"),
  axis = declare.axis,
  axes = handle.view("moon.axes", function(name)
    local record = realm.find("axis", name)
    return record and record.handle
  end, function()
    return check.names(realm.all("axis"))
  end),
  pad = pad.api,
  input = input,
  test = require("moon.actions.inject"),
}
