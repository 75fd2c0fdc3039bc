-- Named choices, as the numbers that the host reads (engine/draw).

local check = require("moon.core.check")

local words = {}

---@param choices table<string, integer>
---@return fun(value: any, what: string): integer convert Gives 0 for nil.
function words.converter(choices)
  return function(value, what)
    if value ~= nil and not choices[value] then
      check.choice(value, choices, what)
    end
    return value and choices[value] or 0
  end
end

words.blend = words.converter({ alpha = 0, add = 1, multiply = 2, screen = 3 })
words.filter = words.converter({ smooth = 1, nearest = 2 })

return words
