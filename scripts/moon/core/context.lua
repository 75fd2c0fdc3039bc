-- What is running right now.

local host = require("moon.core.host")

---@class moonlet.Context
---@field depth integer How many callbacks are open.
---@field locked false|"load"|"draw" Why the game may not be changed, if it may not.
---@field file string|false The script whose top-level code is running.
---@field scene any The scene that spawns go to and that queries see.
---@field starting boolean Whether the game's `start` is running.
---@field busy boolean Whether a tick or a change of scene is under way.
---@field tracker any The derived signal or effect that is recording what it reads.
---@field subject string|false The script line to blame while the engine works on something that was made there.
---@field cosmetic boolean Whether the running code only makes something to look at.
---@field reloading boolean Whether scripts are loading beside a game that runs.
---@field modded boolean Whether any mod is running. While none is, nothing is charged to anyone.
---@field mod string|false The mod whose file or callback the engine last called.
---@field testing boolean
---@field test_api table What becomes `moon.test` while tests run.
local context = {
  depth = 0,
  locked = false,
  file = false,
  scene = false,
  starting = false,
  busy = false,
  tracker = false,
  subject = false,
  cosmetic = false,
  reloading = false,
  modded = false,
  mod = false,
  testing = false,
  test_api = {},
}

---@param scene any
function context.enter(scene)
  context.scene = scene
  host.enter(host.address, scene.index)
end

return context
