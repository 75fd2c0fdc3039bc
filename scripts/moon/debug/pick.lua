-- The selected entity: finding the one under a click, and marking it.

local camera = require("moon.draw.camera")
local colliders = require("moon.debug.colliders")
local component = require("moon.world.component")
local context = require("moon.core.context")
local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local host = require("moon.core.host")
local kit = require("moon.debug.kit")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local rig = require("moon.draw.rig")
local sheet = require("moon.draw.sheet")
local text = require("moon.text.text")

local pick = {}

local H, builtin, rawlen = host.address, component.builtin, rawget(_G, "rawlen")
---In the overlay's units: anything is at least this large to a click.
local LEAST_SIDE = 14
---That of a sprite with neither a size nor an image.
local DEFAULT_SIDE = 32

---It is kept when the entity dies, since a seek may bring that back.
---@type number?
pick.selected = nil

---Where the latest click was.
---@type number[]?
local last

table.insert(controls.on_forget, function()
  pick.selected, last = nil, nil
end)

---@alias moonlet.Extent fun(row: any): number, number, number, number

---@param list table
---@return number left
---@return number top
---@return number width
---@return number height
local function around_points(list)
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  for index = 2, rawlen(list), 2 do
    local x, y = rawget(list, index - 1), rawget(list, index)
    if type(x) == "number" and type(y) == "number" then
      left, top, right, bottom = math.min(left, x), math.min(top, y), math.max(right, x), math.max(bottom, y)
    end
  end
  return left, top, right - left, bottom - top
end

---The box that each component takes up in its entity's space: left, top, width and height.
---@type table<string, moonlet.Extent>
local EXTENTS = {}
local BY_PREFERENCE = { "Sprite", "Shape", "Text", "Collider" }

function EXTENTS.Sprite(sprite)
  local width, height = sprite.width, sprite.height
  if sprite.image and (width == 0 or height == 0) then
    local image = sheet.art_of(sprite.image, "Sprite.image").id
    local across, down = host.frame_side(H, image, sprite.frame, 0), host.frame_side(H, image, sprite.frame, 1)
    width = width ~= 0 and width or height ~= 0 and height * across / down or across
    height = height ~= 0 and height or width * down / across
  elseif width == 0 and height == 0 then
    width, height = DEFAULT_SIDE, DEFAULT_SIDE
  end
  local x, y = sprite.anchor_x, sprite.anchor_y
  return (sprite.flip_x and x - 1 or -x) * width, (sprite.flip_y and y - 1 or -y) * height, width, height
end

function EXTENTS.Shape(shape)
  local width, height = shape.width, shape.height
  if shape.points and shape.kind ~= "rect" and shape.kind ~= "circle" then
    return around_points(shape.points)
  elseif shape.kind == "circle" or width == 0 and height == 0 then
    width, height = 2 * shape.radius, 2 * shape.radius
  end
  return -shape.anchor_x * width, -shape.anchor_y * height, width, height
end

function EXTENTS.Text(label)
  local style = { family = label.family, weight = label.weight }
  style.size, style.wrap = label.size > 0 and label.size or nil, label.wrap > 0 and label.wrap or nil
  -- A component's numbers are not checked when they are set.
  local ok, width, height = pcall(text.measure, label.text, style)
  if not ok then
    return 0, 0, 0, 0
  end
  local anchor = label.anchor_x or label.align == "center" and 0.5 or label.align == "right" and 1 or 0
  return -anchor * width, -label.anchor_y * height, width, height
end

function EXTENTS.Collider(collider)
  local shape, width, height = colliders.shape(collider)
  local left, top = -width / 2, -height / 2
  if shape == "polygon" or shape == "chain" then
    left, top, width, height = around_points(collider.points or {})
  end
  return left + collider.offset_x, top + collider.offset_y, width, height
end

---@class moonlet.Outline
---@field layer number|string
---@field x number The middle of the box, in its layer.
---@field y number
---@field rotation number
---@field width number
---@field height number
---@field bare boolean Whether it has nothing to see.

---@param id number
---@param zoom number
---@return moonlet.Outline
local function outline_of(id, zoom)
  ---@type any, boolean, number, number, number, number
  local layer, bare, left, top, width, height = 0, true, 0, 0, 0, 0
  for _, name in ipairs(BY_PREFERENCE) do
    local row = entity.get(id, builtin[name])
    if row and (name == "Collider" or row.visible) then
      left, top, width, height = EXTENTS[name](row)
      layer, bare = name ~= "Collider" and row.layer or 0, false
      break
    end
  end
  local named = realm.find("layer", layer)
  local least = LEAST_SIDE * kit.unit / (named and named.settings.space == "screen" and 1 or zoom)
  local x, y, rotation, scale = family.world_transform(id)
  local across, down = (left + width / 2) * scale, (top + height / 2) * scale
  local sin, cos = math.sin(rotation), math.cos(rotation)
  return {
    layer = named and layer or 0,
    x = x + across * cos - down * sin,
    y = y + across * sin + down * cos,
    rotation = rotation,
    width = math.max(math.abs(width * scale), least),
    height = math.max(math.abs(height * scale), least),
    bare = bare,
  }
end

---Adds the current scene's entities that are under a point of the screen.
---@param found table[]
---@param x number
---@param y number
local function gather(found, x, y)
  local zoom, places = select(3, rig.shown(rig.of(context.scene))), {}
  for id in query.iterate(builtin.Transform) do
    local box = outline_of(id, zoom)
    places[box.layer] = places[box.layer] or { camera.api.to_world(x, y, box.layer) }
    local dx, dy = places[box.layer][1] - box.x, places[box.layer][2] - box.y
    local sin, cos = math.sin(box.rotation), math.cos(box.rotation)
    if math.abs(dx * cos + dy * sin) <= box.width / 2 and math.abs(dy * cos - dx * sin) <= box.height / 2 then
      -- One with nothing to see comes after sprites of up to four times its size.
      found[#found + 1] = { id = id, area = box.width * box.height * (box.bare and 16 or 1) }
    end
  end
end

---Selects the smallest entity under a point of the screen; or, if the selected one is there, the next larger.
---@param visible moonlet.SceneInstance[]
---@param x number
---@param y number
function pick.at(visible, x, y)
  local found = {}
  for _, scene in ipairs(visible) do
    context.enter(scene)
    gather(found, x, y)
  end
  table.sort(found, function(a, b)
    return a.area < b.area or a.area == b.area and a.id > b.id
  end)
  local chosen, again = 1, last and math.abs(x - last[1]) + math.abs(y - last[2]) < 4 * kit.unit
  for index, candidate in ipairs(again and found or {}) do
    chosen = candidate.id == pick.selected and index % #found + 1 or chosen
  end
  pick.selected, last = found[chosen] and found[chosen].id, { x, y }
end

---Draws corners around the selected entity, if it is in this scene.
---@param scene moonlet.SceneInstance
---@param zoom number
function pick.mark(scene, zoom)
  local id = pick.selected
  if not (id and entity.alive(id) and entity.scene_of(id, "") == scene) then
    return
  end
  local box = outline_of(id, zoom)
  local x, y = camera.api.to_screen(box.x, box.y, box.layer)
  local far_x, far_y = camera.api.to_screen(box.x + math.cos(box.rotation), box.y + math.sin(box.rotation), box.layer)
  local scale = math.sqrt((far_x - x) ^ 2 + (far_y - y) ^ 2) / kit.unit
  local across, down = box.width * scale / 2 + 4, box.height * scale / 2 + 4
  local arm = math.min(across, down, 14) * 0.6
  host.reset_pen(H)
  draw.push(x, y, math.atan2(far_y - y, far_x - x), kit.unit)
  for _, ink in ipairs({ { "#000000", 4 }, { kit.VIOLET, 2 } }) do
    for corner = 0, 3 do
      local right, below = corner % 2 * 2 - 1, corner < 2 and -1 or 1
      local cx, cy = right * across, below * down
      draw.polyline({ cx - right * arm, cy, cx, cy, cx, cy - below * arm }, ink[1], { stroke = ink[2] })
    end
  end
end

return pick
