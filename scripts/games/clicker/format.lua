-- Numbers as the player reads them.

local SUFFIXES = { "K", "M", "B", "T" }

local format = {}

---Such as "9999", "12.3K" or "4.5M". It rounds down, so that the player never has less than it says.
---@param amount number
---@return string
function format.amount(amount)
  if amount < 10000 then
    return ("%d"):format(math.floor(amount))
  end
  for index, suffix in ipairs(SUFFIXES) do
    if amount < 1000 ^ (index + 1) then
      return ("%.1f%s"):format(math.floor(amount * 10 / 1000 ^ index) / 10, suffix)
    end
  end
  return ("%.2e"):format(amount)
end

---Such as "40 s", "12 min" or "3 h".
---@param seconds number
---@return string
function format.duration(seconds)
  if seconds >= 3600 then
    return math.floor(seconds / 3600) .. " h"
  end
  return seconds >= 60 and math.floor(seconds / 60) .. " min" or math.floor(seconds) .. " s"
end

return format
