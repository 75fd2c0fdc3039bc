-- `moon.debug.contributor`: what draws in the world and adds lines while the overlay is open, and its flags.

local check = require("moon.core.check")
local controls = require("moon.debug.controls")
local handle = require("moon.core.handle")
local realm = require("moon.core.realm")

local contributors = {}

local Contributor = handle.class("contributor")
Contributor.given = { "world", "hud" }

local OPTIONS = { flags = "table", world = "function", hud = "function" }
local MAX_FLAGS = 32

---@class moonlet.Contributor: moonlet.Guarded
---@field name string
---@field flags table<string, boolean> Whether each is on until it is set.
---@field world? fun(view: any)
---@field hud? fun(hud: any)
---@field builtin? boolean

---The engine's own, in order and by name.
---@type moonlet.Contributor[], table<string, moonlet.Contributor>
local builtins, builtin_names = {}, {}
local serial = 0

---@param name string
---@param spec table
---@return moonlet.Contributor|table
local function read(name, spec)
  local what, flags = ("contributor '%s'"):format(name), {}
  check.type(spec, "table", what .. ": the description")
  check.options(spec, OPTIONS, what)
  for flag, on in next, spec.flags or {} do
    if type(flag) ~= "string" or not flag:find("^[^.]+$") or #flag > 200 or type(on) ~= "boolean" then
      check.fail("%s: flags should give each name, which has no dot, true or false, as in { paths = true }", what)
    end
    flags[flag] = on
  end
  if #check.names(flags) > MAX_FLAGS then
    check.fail("%s can have at most %d flags", what, MAX_FLAGS)
  end
  serial = serial + 1
  local label = ("Contributor '%s'"):format(name)
  return { name = name, label = label, flags = flags, world = spec.world, hud = spec.hud, serial = serial }
end

---Adds one of the engine's own, for the life of the VM. It takes what `moon.debug.contributor` does, and is free of
---the game's caps.
---@param name string
---@param spec { flags: table<string, boolean>?, world: fun(view: any)?, hud: fun(hud: any)? }
function contributors.builtin(name, spec)
  local record = read(name, spec)
  record.builtin, builtins[#builtins + 1], builtin_names[name] = true, record, record
end

---@param name string
---@param spec table
---@return table contributor
function contributors.declare(name, spec)
  check.name(name, "moon.debug.contributor: the name")
  if builtin_names[name] then
    check.fail("moon.debug.contributor: '%s' is built in; choose another name", name)
  end
  return (realm.declare(Contributor, name, read(name, spec)))
end

---@param old table
---@param new table
function Contributor.adopt(old, new)
  old.flags, old.serial, old.removed = new.flags, new.serial, false
end

---@param record table
function Contributor.retire(record)
  record.dead = true
end

---@return moonlet.Contributor[] all The engine's, and then the scripts' in the order of declaration.
function contributors.all()
  local list = {}
  for _, record in pairs(realm.all("contributor")) do
    list[#list + 1] = not record.removed and record or nil
  end
  table.sort(list, function(a, b)
    return a.serial < b.serial
  end)
  return table.move(list, 1, #list, #builtins + 1, { unpack(builtins) })
end

---@param record moonlet.Contributor
---@param flag any
---@param what string
local function check_flag(record, flag, what)
  if record.flags[flag] == nil then
    check.fail("%s: '%s' has no flag %s%s", what, record.name, check.quote(flag), check.hint(flag, record.flags))
  end
end

---@param record moonlet.Contributor
---@param flag any
---@param what string
---@return boolean
function contributors.is_on(record, flag, what)
  check_flag(record, flag, what)
  local set = controls.flags[record.name .. "." .. flag]
  return set == nil and record.flags[flag] or set == true
end

---@param name any
---@param what string
---@return moonlet.Contributor
---@return string flag
local function find(name, what)
  local owner, flag = controls.split_flag(name, what .. ": the flag")
  local record = builtin_names[owner] or realm.find("contributor", owner)
  if not record then
    local known = {}
    for _, other in ipairs(contributors.all()) do
      known[other.name] = true
    end
    check.fail("%s: there is no contributor %s%s", what, check.quote(owner), check.hint(owner, known))
  end
  return record, flag
end

---@param name string
---@return boolean
function contributors.flag(name)
  local record, flag = find(name, "moon.debug.flag")
  return (contributors.is_on(record, flag, "moon.debug.flag"))
end

---@param name string
---@param on boolean
function contributors.set_flag(name, on)
  local record, flag = find(name, "moon.debug.set_flag")
  check_flag(record, flag, "moon.debug.set_flag")
  check.type(on, "boolean", "moon.debug.set_flag: the value")
  if controls.listening() then
    controls.flags[name] = on
  end
end

-- A flag of a contributor that play has yet to declare cannot be checked.
table.insert(realm.validators, function(current)
  local place = current.named.game.game and current.named.game.game.place
  for _, name in ipairs(check.names(controls.settings().flags)) do
    local owner, flag = controls.split_flag(name, "")
    local record = builtin_names[owner] or realm.find("contributor", owner)
    if record and record.flags[flag] == nil then
      local text = "%smoon.game: debug.flags: '%s' has no flag '%s'%s"
      error(text:format(place and place .. ": " or "", owner, flag, check.hint(flag, record.flags)), 0)
    end
  end
end)

---@param record table
---@return string
function Contributor.properties.name(record)
  return record.name
end

---@param self table
function Contributor.methods.remove(self)
  Contributor.of(self, "contributor:remove").removed = true
end

return contributors
