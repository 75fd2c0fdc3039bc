-- The latest samples of a figure.

local series = {}

---@class moonlet.Series
---@field size integer
---@field count integer How many samples it holds.
---@field last integer The index of the latest.
---@field [integer] number

---@param size integer
---@return moonlet.Series
function series.new(size)
  return { size = size, count = 0, last = 0 }
end

---@param self moonlet.Series
---@param value number
function series.push(self, value)
  local last = self.last % self.size + 1
  self[last], self.last, self.count = value, last, math.max(self.count, last)
end

---@param self moonlet.Series
---@param age integer 0 for the latest; less than `count`.
---@return number
function series.at(self, age)
  return self[(self.last - 1 - age) % self.size + 1]
end

---All are 0 without samples.
---@param self moonlet.Series
---@return number average
---@return number least
---@return number most
function series.summary(self)
  ---@type number, number, number
  local sum, least, most = 0, self[1] or 0, self[1] or 0
  for index = 1, self.count do
    sum, least, most = sum + self[index], math.min(least, self[index]), math.max(most, self[index])
  end
  return sum / math.max(self.count, 1), least, most
end

---@param self moonlet.Series
---@param size integer
---@return moonlet.Series resized With as many of the latest samples as fit.
function series.resized(self, size)
  local resized = series.new(size)
  for age = math.min(self.count, size) - 1, 0, -1 do
    series.push(resized, series.at(self, age))
  end
  return resized
end

return series
