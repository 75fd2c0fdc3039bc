-- A panel of rows, which scrolls if they do not fit.

local draw = require("moon.draw.draw")
local kit = require("moon.debug.kit")

local list = {}

---@class moonlet.Row
---@field text string
---@field value? string On the right.
---@field color? any The value's, or without one the text's.
---@field share? number The length of a bar behind it, from 0 to 1.
---@field heading? boolean A click on it folds the rows up to the next heading.
---@field folded? boolean
---@field note? boolean Whether it is a paragraph, set off in its colour.
---@field checked? boolean Gives it a check box.
---@field click? fun()
---@field paint? fun(x: number, y: number, width: number, height: number) Draws it, in place of the text.
---@field height? number

---@param row moonlet.Row
---@param width number
---@return number
local function height_of(row, width)
  if row.note then
    return math.ceil(select(2, kit.measure(row.text, { wrap = width - 10, size = kit.font - 1 }))) + 10
  end
  return row.height or row.heading and math.floor(kit.line * 1.5) or kit.line
end

---@param row moonlet.Row
---@param x number
---@param y number
---@param width number
---@param height number
local function draw_row(row, x, y, width, height)
  local middle = y + height - kit.line / 2
  if row.paint then
    row.paint(x, y, width, height)
  elseif row.note then
    kit.box(x - 3, y + 2, width + 6, height - 4, row.color .. "1c")
    kit.box(x - 3, y + 2, 2, height - 4, row.color, 1)
    kit.text(row.text, x + 5, y + 5, { wrap = width - 10, size = kit.font - 1, color = row.color })
  elseif row.heading then
    local style = { bold = true, size = kit.font - 1, color = row.color or kit.BLUE, room = width - 14 }
    local length = kit.measure(row.text, style) + 6
    kit.text(row.text, x, middle, style)
    kit.box(x + length, math.floor(middle), width - length - 12, 1, kit.EDGE, 0)
    kit.chevron(x + width - 3, middle, row.folded)
  elseif row.checked ~= nil then
    kit.checkbox(x, middle, row.checked)
    local indent = kit.font + 5
    kit.text(row.text, x + indent, middle, { color = row.checked and kit.TEXT or kit.DIM, room = width - indent })
  elseif row.value then
    if row.share and row.share * width >= 2 then
      kit.box(x - 3, y + 1, (width + 6) * row.share, height - 2, (row.color or kit.BLUE) .. "30", 2)
    end
    local room = width - math.min(kit.measure(row.text, {}) + 8, width * 0.45)
    local style = { mono = true, right = true, color = row.color, room = room }
    kit.text(row.value, x + width, middle, style)
    kit.text(row.text, x, middle, { color = kit.DIM, room = width - kit.measure(row.value, style) - 6 })
  else
    kit.text(row.text, x, middle, { color = row.color, room = width })
  end
end

---@class moonlet.List
---@field rows moonlet.Row[] As they were last drawn.
---@field scroll number
---@field folded table<string, boolean> By heading.

---@return moonlet.List
function list.new()
  return { rows = {}, scroll = 0, folded = {} }
end

---@param self moonlet.List
---@param all moonlet.Row[]
---@return moonlet.Row[]
local function unfolded(self, all)
  local rows, hiding = {}, false
  for _, row in ipairs(all) do
    if row.heading then
      hiding = self.folded[row.text] == true
      row.folded = hiding
      function row.click()
        self.folded[row.text] = not row.folded
      end
    end
    rows[#rows + 1] = (row.heading or not hiding) and row or nil
  end
  return rows
end

---@param self moonlet.List
---@param all moonlet.Row[]
---@param area number[] The left, top, width and greatest height.
function list.draw(self, all, area)
  local rows, scroll = unfolded(self, all), self.scroll
  local x, top, width, room = area[1], area[2], area[3], area[4]
  local padding = kit.padding
  ---@type number, table<integer, number>, number
  local inner, heights, total = width - 2 * padding, {}, 1.4 * padding
  for index, row in ipairs(rows) do
    heights[index] = height_of(row, inner)
    total = total + heights[index]
  end
  local height = math.max(math.min(total, room), 0)
  local hovered = kit.hovered(x, top, width, height)
  scroll = math.max(math.min(scroll - (hovered and kit.mouse.wheel * 3 * kit.line or 0), total - height), 0)
  kit.panel(x, top, width, height)
  draw.push()
  draw.clip(x, top + 2, width, height - 4)
  local y = top + math.floor(0.7 * padding - scroll)
  for index, row in ipairs(rows) do
    local first, last = math.max(y, top), math.min(y + heights[index], top + height)
    if first < last then
      if row.click and kit.hovered(x, first, width, last - first) then
        local tall = row.heading and kit.line or heights[index]
        kit.box(x + padding - 4, y + heights[index] - tall, inner + 8, tall, kit.WELL)
      end
      draw_row(row, x + padding, y, inner, heights[index])
      if row.click and kit.clicked(x, first, width, last - first) then
        row.click()
      end
    end
    y = y + heights[index]
  end
  draw.pop()
  if total > height then
    local track = height - 8
    local thumb = math.max(track * height / total, 8)
    kit.box(x + width - 4, top + 4 + (track - thumb) * scroll / (total - height), 2, thumb, kit.FAINT, 1)
  end
  kit.clicked(x, top, width, height)
  self.rows, self.scroll = rows, scroll
end

---@param self moonlet.List
---@return string[] lines What it says, for tests.
function list.lines(self)
  local lines = {}
  for index, row in ipairs(self.rows) do
    local box = row.checked == nil and "" or row.checked and "[x] " or "[ ] "
    lines[index] = box .. row.text .. (row.value and ": " .. row.value or "")
  end
  return lines
end

return list
