-- The rows of the panel that shows the selected entity.

local component = require("moon.world.component")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local inspect = require("moon.debug.inspect")
local kit = require("moon.debug.kit")
local pick = require("moon.debug.pick")
local plain = require("moon.debug.plain")

local MAX_CHILDREN, VALUES_PER_FIELD = 20, 12
local COLORS = { number = kit.TEXT, string = kit.GREEN, boolean = kit.AMBER, table = kit.DIM }

---@param id number
---@return string
local function title_of(id)
  local name = entity.alive(id) and entity.name(id)
  return (name and kit.tidy(name) .. " #" or "#") .. plain.number(id)
end

---Where it is comes first, and then the game's own components.
---@param column moonlet.Column
---@return integer
local function rank_of(column)
  return column.name == "Transform" and 1 or component.builtin[column.name] and 3 or 2
end

---@param label string
---@param id number
---@return moonlet.Row
local function link(label, id)
  local function select()
    pick.selected = id
  end
  return { text = label, value = title_of(id), color = kit.VIOLET, click = select }
end

---@param id number
---@return moonlet.Row
local function title_row(id)
  local title = title_of(id)
  return {
    text = title,
    height = kit.line + 2,
    click = function()
      pick.selected = nil
    end,
    paint = function(x, y, width, height)
      kit.text(title, x, y + height / 2, { bold = true, size = kit.font + 1, color = kit.VIOLET, room = width - 14 })
      kit.text("×", x + width, y + height / 2, { right = true, size = kit.font + 3, color = kit.DIM })
    end,
  }
end

---@param id number
---@return moonlet.Row[]
return function(id)
  ---@type moonlet.Row[]
  local rows = { title_row(id) }
  if not entity.alive(id) then
    rows[2] = { text = "It does not exist now", color = kit.DIM }
    return rows
  end
  local parent, children, columns = family.parent(id), family.children(id), inspect.columns_of(id)
  table.sort(columns, function(a, b)
    return rank_of(a) < rank_of(b) or rank_of(a) == rank_of(b) and a.name < b.name
  end)
  rows[#rows + 1] = parent and link("parent", parent)
  for index = 1, math.min(#children, MAX_CHILDREN) do
    rows[#rows + 1] = link("child", children[index])
  end
  rows[#rows + 1] = #children > MAX_CHILDREN and { text = "children", value = kit.count(#children) } or nil
  for _, column in ipairs(columns) do
    rows[#rows + 1] = column.stride == 0 and { text = "tag", value = kit.tidy(column.name), color = kit.BLUE } or nil
  end
  for _, column in ipairs(columns) do
    rows[#rows + 1] = column.stride > 0 and { text = kit.tidy(column.name), heading = true } or nil
    local data = inspect.row(id, column) or {}
    for _, field in ipairs(column.layout.fields) do
      local value = plain.copy(data[field.name], VALUES_PER_FIELD)
      local shown = value ~= nil and kit.tidy(plain.show(value, "%.6g"))
      rows[#rows + 1] = shown and { text = kit.tidy(field.name), value = shown, color = COLORS[type(value)] } or nil
    end
  end
  return rows
end
