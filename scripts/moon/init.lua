-- The engine's Lua half. The host runs this file once for each VM, and calls the functions that it returns.
--
-- Engine code runs in the VM's real globals, and scripts never do: that is how the two are told apart.

local native, compile = ...

package.path, package.cpath = "", ""
package.loaded["moon.native"] = native
table.insert(package.loaders, 2, compile)

local loop = require("moon.loop")
local session = require("moon.session")

return {
  launch = session.launch,
  reload = session.reload,
  restart_game = session.restart_game,
  restart_scene = session.restart_scene,
  tick = session.tick,
  draw = loop.draw,
  sum_up = require("moon.replay.digest"),
  console = loop.console,
  ---@param words string[]
  inspect = function(words)
    return require("moon.debug.remote")(words)
  end,
  ---@param kind string
  ---@param path string
  check = function(kind, path)
    return require("moon.checker")(kind, path)
  end,
  ---@param file string
  ---@param main string
  ---@param selection moonlet.Selection
  run_tests = function(file, main, selection)
    require("moon.test.runner").run(file, main, selection)
  end,
}
