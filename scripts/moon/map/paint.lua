-- Draws each visible scene's maps, as immediate commands that sort with sprites.

local camera = require("moon.draw.camera")
local column = require("moon.map.component")
local component = require("moon.world.component")
local entity = require("moon.world.entity")
local ffi = require("ffi")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local shown = require("moon.map.shown")
local space = require("moon.map.space")
local text = require("moon.text.text")
local time = require("moon.time.time")

local H, WORDS, sides = host.address, column.stride / 4, column.sides
local LAYER, FILTER = assert(column.layout.by_name.layer.offset) / 4, assert(column.layout.by_name.filter.offset) / 4
local ANCHORS = { center = 0.5, right = 1, bottom = 1 }

---The left, top, right and bottom of what shows of the map; how much of it a unit of the screen covers; the time.
---@type any
local sight = ffi.new("double[6]")

---@param slot integer
---@param target number|string The engine's layer.
---@return boolean finite
local function look(slot, target)
  local known, left, top, width, height = pcall(camera.api.view, target)
  if not known then
    left, top, width, height = camera.api.view()
  end
  local _, _, rotation, scale = space.pose(slot)
  local x, y = space.to_map(slot, left + width / 2, top + height / 2)
  local sin, cos = math.abs(math.sin(rotation) / scale), math.abs(math.cos(rotation) / scale)
  local across, down = (width * cos + height * sin) / 2, (width * sin + height * cos) / 2
  sight[0], sight[1], sight[2], sight[3] = x - across, y - down, x + across, y + down
  sight[4], sight[5] = 1 / math.abs(scale * camera.api.zoom), time.seconds()
  return (x + y + across + down) * 0 == 0
end

---@param state moonlet.ShownMap
---@param index integer
local function draw_texts(state, index)
  local x, y = (sight[0] + sight[2]) / 2, (sight[1] + sight[3]) / 2
  local across, down =
    host.map_drift(H, state.key, index - 1, x, y, 0), host.map_drift(H, state.key, index - 1, x, y, 1)
  for _, item in ipairs(state.layers[index].texts) do
    local object, entry = item.object, state.spawned[item.key]
    if object.visible and not (entry and entry.id) then
      local style = object.style
      local right, bottom = ANCHORS[style.align] or 0, ANCHORS[style.valign] or 0
      item.options = item.options
        or {
          size = style.size,
          color = style.color,
          align = right == 0 and "left" or right == 1 and "right" or "center",
          anchor_y = bottom,
          wrap = style.wrap and math.min(math.max(object.width, 1), 1e5) or nil,
        }
      if host.pen_push(H, object.x + across, object.y + down, object.rotation, 1, 1) ~= 0 then
        text.text(object.text, (right - 0.5) * object.width, (bottom - 0.5) * object.height, item.options)
        host.pen_pop(H)
      end
    end
  end
end

---@param state moonlet.ShownMap
local function draw_map(state)
  local slot, seen, finite = state.slot, nil, false
  local row, overridden = slot * WORDS, next(state.showing) ~= nil
  for index, item in ipairs(state.layers) do
    local word, visible = state.words[index] or column.words[row + LAYER], item.visible
    if overridden and shown.look_up(item, state.showing) ~= nil then
      visible = shown.look_up(item, state.showing)
    end
    if visible and word ~= seen then
      seen, finite = word, look(slot, state.targets[index] or sides.layer[slot])
    end
    if visible and finite then
      host.begin_entity(H, slot, word)
      host.pen_fade(H, column.data[slot].alpha)
      if host.map_draw(H, state.key, index - 1, column.words[row + FILTER], sight) == 0 then
        return
      elseif item.texts and item.texts[1] and not item.failed then
        item.label = "A map's text"
        guard.call(item, draw_texts, state, index)
      end
    end
  end
end

table.insert(hooks.draw_scene, function(scene)
  local list = shown.list
  for index = 1, #list do
    local state = list[index]
    if
      state.scene == scene
      and column.data[state.slot].visible
      and entity.has(state.id, component.builtin.Transform)
    then
      shown.refresh(state)
      draw_map(state)
      host.reset_pen(H)
    end
  end
end)
