-- `moon.assets`. A handle stands for a file, and follows it when it is saved again.

local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local native = require("moon.native")
local report = require("moon.core.report")
local stack = require("moon.core.stack")

local assets = {}

local Image = handle.class("image")

---Records by the host's id, and by each spelling of their path.
local by_id, by_path = {}, {}

for _, name in ipairs({ "path", "width", "height" }) do
  Image.properties[name] = function(record)
    return record[name]
  end
end

---@param record table
---@param problem? string
local function update(record, problem)
  record.path, record.width, record.height = native.image_info(record.id)
  record.name, record.problem, record.usable = record.path, problem, record.usable or not problem
end

---@param record table
local function complain(record)
  local title = record.usable and "The last good picture is shown" or "A placeholder is shown"
  record.reported = true
  report.fault("asset", title, { error = record.problem, frames = record.frames or {} })
end

---@param path string
---@return table record
local function load_image(path)
  local record = by_path[path]
  if not record then
    local id, problem = native.load_image(path)
    record = by_id[id] or { id = id }
    if not by_id[id] then
      Image.new(record)
      update(record, problem)
    end
    by_id[id], by_path[path] = record, record
  end
  if not record.usable then
    -- Failing a load costs nothing, whereas play should go on.
    if context.locked == "load" or context.testing and not context.busy then
      check.fail("%s", record.problem)
    elseif not record.reported then
      record.frames = stack.frames()
      complain(record)
    end
  end
  return record
end

---@param value any A path or an image.
---@param what string
---@return table record
function assets.image_record(value, what)
  if type(value) == "string" then
    return (load_image(value))
  end
  local record = handle.record(value)
  if not record or record.class ~= Image then
    check.wrong(what, "a path, or an image from moon.assets.image", value)
  end
  return record
end

---@param path string
---@return table image
function assets.image(path)
  check.type(path, "string", "moon.assets.image: the path")
  return load_image(path).handle
end

---How a handle is written in a save.
---@param value any
---@return string? kind Nil for a script's own table.
---@return string? path Nil for a handle that cannot be saved.
function assets.identify(value)
  local record = handle.record(value)
  if record then
    return record.class.kind, record.class == Image and record.path or nil
  end
end

---The handle for an asset that a save names. Of a kind that this engine lacks, only the path is left.
---@param kind string
---@param path string
---@return any
function assets.restore(kind, path)
  if kind ~= "image" then
    return path
  end
  local locked, busy = context.locked, context.busy
  context.locked, context.busy = false, true
  local image = load_image(path).handle
  context.locked, context.busy = locked, busy
  return image
end

---Loads again the assets whose files have changed.
---@param changed string[]
---@return table<string, boolean> paths Those that are assets, and whether each loaded.
function assets.refresh(changed)
  local paths = {}
  for _, asset in ipairs(native.refresh_assets(changed)) do
    local record = by_id[asset.id]
    paths[record.path], paths[asset.path] = not asset.error, not asset.error
    update(record, asset.error)
    record.reported = record.problem ~= nil
  end
  if next(paths) then
    native.resolve("asset")
    for _, record in ipairs(by_id) do
      if record.reported then
        complain(record)
      end
    end
  end
  return paths
end

function assets.reset()
  native.resolve("asset")
  for _, record in ipairs(by_id) do
    record.reported = false
    record.usable = not record.problem
  end
end

return assets
