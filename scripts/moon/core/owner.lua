-- Who a listener or process belongs to: the game, a scene or an entity. It ends when its owner does.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local context = require("moon.core.context")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local owner = {}

---@class moonlet.Owner
---@field owned table<integer, any> By serial number.
---@field clock moonlet.Clock
---@field scene? any The scene that its callbacks run in. The game has none.
---@field id? number The entity, if it is one.

---@type moonlet.Owner
owner.game = { owned = {}, clock = clock.game }

---Finds the owner that stands for a living entity. Set by world/entity.lua.
---@type fun(id: any, what: string): moonlet.Owner
owner.of_entity = nil

---The Lua types of an `owner` option.
owner.OPTION = "number or string"

local serial = 0
---What each mod has made during play, or had the game make with a function of its own, as the keys of a weak table.
---@type table<string, table<table, boolean>>
local made = {}

---@param item table
local function note_author(item)
  -- What has no label is the engine's own upkeep of a component, which lasts as long as that does.
  local mod = item.label ~= nil and stack.author()
  item.mod, mod = mod, mod or stack.author_of(item.fn)
  if mod then
    made[mod] = made[mod] or setmetatable({}, { __mode = "k" })
    made[mod][item] = true
  end
end

---Gives `item` an owner, or makes it a declaration if a file is loading. Its class needs `retire`.
---@param item table
---@param requested any An entity id, "scene", "game" or nil; or, from the engine, a scene.
---@param what string
---@param key string See realm.attach.
function owner.attach(item, requested, what, key)
  check.not_drawing(what)
  if type(requested) == "string" and requested ~= "game" and requested ~= "scene" then
    check.wrong(what .. ": owner", 'an entity id, "scene" or "game"', requested)
  end
  local holder = context.scene
  if type(requested) == "number" then
    check.unlocked(what .. " for an entity")
    holder = owner.of_entity(requested, what)
  elseif context.locked then
    item.clock = owner.game.clock
    realm.attach(item, key)
    return
  elseif requested == "game" or context.starting and not requested then
    holder = owner.game
  elseif type(requested) == "table" then
    holder = requested
  end
  serial = serial + 1
  item.owner, item.serial, item.scene, item.clock = holder, serial, holder.scene, holder.clock
  holder.owned[serial] = item
  if context.modded then
    note_author(item)
  end
end

---@return integer mark Whatever gets an owner from now on has a higher serial number.
function owner.mark()
  return serial
end

---@param item table
function owner.release(item)
  if item.owner then
    item.owner.owned[item.serial] = nil
  end
end

---Ends everything that an owner has, oldest first.
---@param holder moonlet.Owner
function owner.dispose(holder)
  -- An effect's clean-up may add more. The bound is for one that always does.
  for _ = 1, 100 do
    if next(holder.owned) == nil then
      return
    end
    local owned, serials = holder.owned, {}
    holder.owned = {}
    for number in pairs(owned) do
      serials[#serials + 1] = number
    end
    table.sort(serials)
    for _, number in ipairs(serials) do
      owned[number].class.retire(owned[number])
    end
  end
end

---Ends everything that a mod has made during play, whoever owns it, oldest first.
---@param mod string
---@param gone? boolean Its patches have been undone, so what still has a function of its own ends too.
function owner.dispose_of_mod(mod, gone)
  for _ = 1, 100 do
    local items = {}
    for item in pairs(made[mod] or {}) do
      if item.mod == mod or gone and stack.author_of(item.fn) == mod then
        items[#items + 1], made[mod][item] = not item.dead and item or nil, nil
      end
    end
    if not items[1] then
      return
    end
    table.sort(items, function(a, b)
      return a.serial < b.serial
    end)
    for _, item in ipairs(items) do
      item.class.retire(item)
    end
  end
end

function owner.reset()
  made = {}
  clock.reset()
  owner.game = { owned = {}, clock = clock.game }
end

return owner
