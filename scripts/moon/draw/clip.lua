-- One animation of a sheet: which frame shows at each moment.

local ffi = require("ffi")
local host = require("moon.core.host")

local clip = {}

local H, count_up_to, floor = host.address, host.count_up_to, math.floor

---A sum of ticks may fall just short of the frame's end that it is meant to reach.
local SLACK = 1e-9

---@class moonlet.Tag
---@field frames? integer[] In place of `from` and `to`.
---@field from? integer
---@field to? integer
---@field durations? number[] By position, in place of the frames' own.
---@field duration? number The same, for all of them.
---@field reverse? boolean
---@field yoyo? boolean
---@field passes integer How many times it runs from one end to the other; 0 for ever.

---@class moonlet.Clip
---@field frames integer[] One cycle, which for a yoyo is there and back.
---@field ends any When each of those ends, from index 0.
---@field length number
---@field stride integer How many frames a pass adds.
---@field yoyo boolean
---@field passes integer

---@param tag moonlet.Tag
---@param duration_of fun(frame: integer): number
---@return moonlet.Clip
function clip.new(tag, duration_of)
  local from = tag.from or 1
  local count = tag.frames and #tag.frames or (tag.to or from) - from + 1
  local yoyo = tag.yoyo == true and count > 1
  local steps = yoyo and 2 * count - 2 or count
  ---@type any
  local ends = ffi.new("double[?]", steps)
  local frames, length = {}, 0.0
  for step = 1, steps do
    local position = step <= count and step or 2 * count - step
    position = tag.reverse and count + 1 - position or position
    frames[step] = tag.frames and tag.frames[position] or from + position - 1
    length = length + (tag.durations and tag.durations[position] or tag.duration or duration_of(frames[step]))
    ends[step - 1] = length
  end
  local stride = yoyo and count - 1 or count
  return { frames = frames, ends = ends, length = length, stride = stride, yoyo = yoyo, passes = tag.passes }
end

---@param self moonlet.Clip
---@param loop? boolean|integer Nil for what the sheet says.
---@return number seconds Infinite for one that never ends.
---@return integer? frame The one that it ends on.
function clip.ending(self, loop)
  ---@type any
  local passes = loop == nil and self.passes or loop == false and (self.yoyo and 2 or 1) or loop
  if passes == true or passes == 0 then
    return math.huge, nil
  end
  local last, count = passes * self.stride - (self.yoyo and 0 or 1), #self.frames
  return floor(last / count) * self.length + self.ends[last % count], self.frames[last % count + 1]
end

---@param self moonlet.Clip
---@param time number
---@param loop? boolean|integer
---@return integer frame
---@return number? ended The time at which it ended, if it has.
function clip.at(self, time, loop)
  local ending, last = clip.ending(self, loop)
  if last and time + SLACK >= ending then
    return last, ending
  elseif last and time < 0 then
    return self.frames[1], 0
  end
  return self.frames[count_up_to(H, self.ends, #self.frames - 1, (time + SLACK) % self.length) + 1], nil
end

return clip
