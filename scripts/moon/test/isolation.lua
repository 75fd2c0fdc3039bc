-- `moon.test.start { systems = ... }`: the game's declarations in an empty world, with only some systems running.

local check = require("moon.core.check")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local options = require("moon.test.options")
local realm = require("moon.core.realm")

local isolation = {}

---The names of the systems that run; false when the whole game does.
---@type table<string, boolean>|false
local chosen = false

options.add("systems", "string or table", function(value, what)
  local names, set = type(value) == "string" and { value } or value, {}
  for index = 1, names and check.list(names, what .. ": systems") or 0 do
    check.name(names[index], what .. ": each of systems")
    set[names[index]] = true
  end
  chosen = names ~= nil and set
end)

table.insert(hooks.reset, function()
  chosen = false
end)

table.insert(hooks.configure, function(config)
  if not chosen then
    return
  elseif game.declared() then
    config.preload, config.start = nil, nil
  end
  for name, record in pairs(realm.all("system")) do
    -- No scene is entered, so a scene's system runs outside it.
    record.enabled, record.scene_name = chosen[name] == true, nil
  end
end)

---Call once the game has loaded.
---@param what string
function isolation.check(what)
  for _, name in ipairs(check.names(chosen or {})) do
    if not realm.find("system", name) then
      check.fail("%s: the game has no system %s%s", what, check.quote(name), check.hint(name, realm.all("system")))
    end
  end
end

return isolation
