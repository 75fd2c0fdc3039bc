-- Easing curves by name. Each takes and gives a fraction, and meets 0 and 1 exactly at its ends.

local check = require("moon.core.check")

---@type table<string, fun(t: number): number>
local easing = {}

---@param t number
---@return number
local function out_bounce(t)
  -- Four parabolas of one curvature, each touching 1 at its ends: where it is lowest, and how low.
  local x = t * 2.75
  local middle, floor = 2.625, 0.984375
  if x < 1 then
    middle, floor = 0, 0
  elseif x < 2 then
    middle, floor = 1.5, 0.75
  elseif x < 2.5 then
    middle, floor = 2.25, 0.9375
  end
  return (x - middle) ^ 2 + floor
end

---The "in" form of each curve.
---@type table<string, fun(t: number): number>
-- stylua: ignore
local CURVES = {
  quad = function(t) return t * t end,
  cubic = function(t) return t * t * t end,
  quart = function(t) return t ^ 4 end,
  quint = function(t) return t ^ 5 end,
  sine = function(t) return 1 - math.cos(t * math.pi / 2) end,
  expo = function(t) return 2 ^ (10 * (t - 1)) end,
  circ = function(t) return 1 - math.sqrt(1 - t * t) end,
  back = function(t) return t * t * (2.70158 * t - 1.70158) end,
  elastic = function(t) return 2 ^ (10 * (t - 1)) * math.cos((1 - t) * math.pi / 0.15) end,
  bounce = function(t) return 1 - out_bounce(1 - t) end,
}

---@param t any
---@return number t
local function progress(t)
  if type(t) ~= "number" then
    check.wrong("moon.ease: the progress", "a number", t)
  end
  return t
end

easing.linear = progress

for name, curve in pairs(CURVES) do
  local function ease_in(t)
    return t <= 0 and 0 or t >= 1 and 1 or curve(t)
  end
  easing["in_" .. name] = function(t)
    return ease_in(progress(t))
  end
  easing["out_" .. name] = function(t)
    return 1 - ease_in(1 - progress(t))
  end
  easing["in_out_" .. name] = function(t)
    return progress(t) < 0.5 and ease_in(2 * t) / 2 or 1 - ease_in(2 - 2 * t) / 2
  end
end

return easing
