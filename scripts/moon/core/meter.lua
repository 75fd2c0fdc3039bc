-- Charges real time to the mod whose code is running.

local context = require("moon.core.context")
local host = require("moon.core.host")

local meter = {}

local H, milliseconds = host.address, host.milliseconds

---Milliseconds by mod, since whoever reads them last cleared them.
---@type table<string, number>
meter.spent = {}

---The last mod to have run in this tick.
---@type string|false
meter.latest = false

local since = 0

---Makes `mod` the one that is running.
---@param mod string|false
function meter.charge(mod)
  local payer = context.mod
  if payer ~= mod then
    local now = milliseconds(H)
    if payer then
      meter.spent[payer] = (meter.spent[payer] or 0) + now - since
    end
    context.mod, since, meter.latest = mod, now, mod or payer
  end
end

return meter
