-- `moon.assets.sheet`: frames from Aseprite's JSON, or from an image cut into a grid.
--
-- A grid is known by its image's path and a number, as in "hero.png#1", which counts the different cuts of that image.
-- So a reload that edits the options changes the sheet that entities already have.

local assets = require("moon.assets")
local check = require("moon.core.check")
local clip = require("moon.draw.clip")
local context = require("moon.core.context")
local grid = require("moon.draw.grid")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local images = require("moon.draw.image")
local native = require("moon.native")
local realm = require("moon.core.realm")
local values = require("moon.core.values")

local sheet = {}

local H = host.address
local MAX_GRIDS = 16384

---@class moonlet.Grid
---@field id integer
---@field key string
---@field image table The image's record.
---@field cut? moonlet.Cut Nil until a script has cut it.

---Grids by key and by id, and all sheets' records by id. They last as long as the VM.
local grids, grid_count, records = {}, 0, {}

---@param entry moonlet.Grid
local function tell_host(entry)
  local cut = entry.cut or { width = 65535, height = 65535, margin = 0, spacing = 0 }
  native.define_grid(entry.id - native.FIRST_GRID, entry.image.id, cut.width, cut.height, cut.margin, cut.spacing)
end

---@param key string
---@param image table
---@return moonlet.Grid
local function grid_for(key, image)
  if not grids[key] then
    if grid_count == MAX_GRIDS then
      check.fail("moon.assets.sheet: images can be cut in at most %d ways", MAX_GRIDS)
    end
    local entry = { id = native.FIRST_GRID + grid_count, key = key, image = image }
    grids[key], grids[entry.id], grid_count = entry, entry, grid_count + 1
    tell_host(entry)
  end
  return grids[key]
end

---@param path string
---@return integer id
---@return string? problem
local function load(path)
  local image = path:match("^(.+)#%d+$")
  if image then
    return grid_for(path, images.record_of(image, "moon.assets.sheet: the path")).id, nil
  end
  return native.load_sheet(path)
end

---@param record table
local function describe(record)
  local entry = grids[record.id]
  records[record.id], record.clips, record.tags = record, {}, {}
  if entry then
    record.path, record.name, record.cut = entry.key, entry.image.path, entry.cut
    record.tags = entry.cut and entry.cut.tags or {}
    return
  end
  local durations, tags = native.sheet_timing(record.id)
  record.durations = durations
  for _, tag in ipairs(tags) do
    record.tags[tag.name] = record.tags[tag.name] or tag
  end
end

local record_of, Sheet = assets.define("sheet", load, {}, describe)

---@param entry moonlet.Grid
---@param cut? moonlet.Cut
local function apply(entry, cut)
  if entry.cut ~= cut then
    entry.cut = cut
    tell_host(entry)
    if records[entry.id] then
      describe(records[entry.id])
    end
  end
end

---The grid that has this cut already; or else one that is free, or whose cut a reload has yet to ask for again.
---@param image table
---@param cut moonlet.Cut
---@param claimed table<moonlet.Grid, moonlet.Cut>
---@return moonlet.Grid
local function choose(image, cut, claimed)
  local spare, number = nil, 0
  while true do
    number = number + 1
    local key = ("%s#%d"):format(image.path, number)
    local entry = grids[key]
    if not (entry and entry.cut) then
      return spare or grid_for(key, image)
    elseif values.deep_equal(entry.cut, cut) then
      return entry
    end
    spare = spare or context.reloading and not claimed[entry] and entry
  end
end

local from_file = assets.api.sheet

---@param path string
---@param options? table
---@return table sheet
function assets.api.sheet(path, options)
  if options == nil then
    return (from_file(path))
  end
  check.type(path, "string", "moon.assets.sheet: the path")
  if path:lower():find("%.json$") then
    check.fail("moon.assets.sheet: %s describes its own frames, so it takes no options", path)
  end
  local image = images.record_of(path, "moon.assets.sheet: the path")
  local cut, claimed = grid.read(options, image), realm.current.cuts or {}
  local entry = choose(image, cut, claimed)
  realm.current.cuts, claimed[entry] = claimed, cut
  apply(entry, cut)
  return record_of(entry.key, "").handle
end

-- A reload that failed may have changed cuts on its way.
table.insert(hooks.configure, function()
  for entry, cut in pairs(realm.current.cuts or {}) do
    apply(entry, cut)
  end
end)

table.insert(hooks.reset, function()
  for _, entry in pairs(grids) do
    apply(entry, nil)
  end
end)

---@param id integer
---@return table? record Nil if the id is not a sheet's.
function sheet.by_id(id)
  return records[id]
end

---Apart from `sheet.clip`, because a function that holds a closure is never compiled.
---@param record table
---@param tag moonlet.Tag
---@return moonlet.Clip
local function new_clip(record, tag)
  return clip.new(tag, function(frame)
    return record.durations and record.durations[frame] or record.cut and record.cut.duration or 0.1
  end)
end

---@param record table
---@param name? string Nil for all of the sheet's frames.
---@return moonlet.Clip?
function sheet.clip(record, name)
  -- A grid's count follows its image.
  local key = name or host.frame_count(H, record.id)
  if not record.clips[key] and (name == nil or record.tags[name]) then
    local tag = record.tags[name] or { from = 1, to = math.min(key, grid.MAX_STEPS), passes = 0 }
    record.clips[key] = new_clip(record, tag)
  end
  return record.clips[key]
end

---@param record table
---@param name string
---@return string
function sheet.lacks(record, name)
  return ("sheet '%s' has no animation %s%s"):format(record.name, check.quote(name), check.hint(name, record.tags))
end

---The record of an image or a sheet. A path is a sheet's if it ends in ".json".
---@param value any
---@param what string
---@return table record
function sheet.art_of(value, what)
  if type(value) == "string" then
    return ((value:sub(-5):lower() == ".json" and record_of or images.record_of)(value, what))
  end
  local record = handle.record(value)
  if not record or record.class ~= Sheet and record.class ~= images.class then
    check.wrong(what, "a path, or what moon.assets.image or moon.assets.sheet gives", value)
  end
  return record
end

---@param self table
---@param name any
---@param what string
---@return moonlet.Clip
local function clip_of(self, name, what)
  local record = Sheet.of(self, what)
  if name ~= nil then
    check.type(name, "string", what .. ": the animation's name")
  end
  -- A placeholder has been reported already, and has no animations.
  return sheet.clip(record, record.usable and name or nil) or check.fail("%s", sheet.lacks(record, name))
end

---@param self table
---@param name? string
---@param time number
---@return integer frame
function Sheet.methods.frame_at(self, name, time)
  local found = clip_of(self, name, "sheet:frame_at")
  check.number(time, "sheet:frame_at: the time")
  return (clip.at(found, time))
end

---@param self table
---@param name? string
---@return number seconds
function Sheet.methods.duration(self, name)
  local found = clip_of(self, name, "sheet:duration")
  return found.passes == 0 and found.length or (clip.ending(found))
end

for key, read in pairs({
  path = function(record)
    return record.name
  end,
  width = function(record)
    return (host.frame_side(H, record.id, 1, 0))
  end,
  height = function(record)
    return (host.frame_side(H, record.id, 1, 1))
  end,
  frames = function(record)
    return (host.frame_count(H, record.id))
  end,
  animations = function(record)
    return check.names(record.tags)
  end,
}) do
  Sheet.properties[key] = read
end

---The word that a component's `image` field holds.
---@param value any
---@param what string
---@return integer
function sheet.id_of(value, what)
  return value and sheet.art_of(value, what).id or 0
end

return sheet
