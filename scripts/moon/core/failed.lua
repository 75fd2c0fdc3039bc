-- What has failed in play: it is turned off and reported, and the next reload turns it back on.

local context = require("moon.core.context")
local report = require("moon.core.report")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

---@class moonlet.Failed
---@field load_fault moonlet.Fault|false The first error of a callback that ran while a file loaded. It fails the load.
local failed = { load_fault = false }

---Anything that can fail on its own: a system, a listener, a process.
---@class moonlet.Guarded
---@field label string
---@field scene? any The scene that it runs in; by default, whichever is current.
---@field mod? string|false The mod that is charged for it; by default, whichever wrote the function.
---@field vital? boolean If it is a mod's and fails, the mod cannot go on.
---@field failed? boolean
---@field dead? boolean
---@field revive? fun(item: any) Turns it back on after a reload.

---Decides whose fault an error is while mods run, and gives the report's title, or nil if it will report it itself.
---Set by mods/blame.lua.
---@type fun(item: table, fault: moonlet.Fault, title: string): string?
failed.blame = nil

local WEAK_KEYS = { __mode = "k" }

---When each item failed, as a count of failures.
---@type table<table, integer>
local order = setmetatable({}, WEAK_KEYS)
local count, last_label = 0, ""
---@type moonlet.Fault|table
local last_fault = {}

---A crowd that fails alike is reported once, and putting an error into words is slow.
---@param item moonlet.Guarded|table
---@param fault moonlet.Fault
---@return boolean
local function repeats_last(item, fault)
  return rawequal(fault.error, last_fault.error)
    and fault.origin == last_fault.origin
    and item.label == last_label
    and not fault.frames[1]
end

---@param item moonlet.Guarded|table
---@param fault moonlet.Fault
function failed.disable(item, fault)
  fault.origin = fault.origin or stack.definition(item.fn) or item.place
  if context.locked == "load" then
    failed.load_fault = failed.load_fault or fault
    return
  end
  count = count + 1
  item.failed, order[item] = true, count
  ---@type string?
  local title = item.label .. " is off until you save a fix"
  if context.modded then
    title = failed.blame(item, fault, title --[[@as string]])
  end
  if title and not repeats_last(item, fault) then
    last_fault, last_label = fault, item.label
    report.fault("play", title, fault)
  end
end

function failed.reset()
  order, last_fault = setmetatable({}, WEAK_KEYS), {}
end

---Turns everything that failed back on, in the order of failing.
function failed.revive_all()
  local items = values.keys_by_rank(order)
  failed.reset()
  for _, item in ipairs(items) do
    item.failed = false
    if item.revive and not item.dead then
      item.revive(item)
    end
  end
end

return failed
