-- What all kinds of asset share. A handle stands for a file, and follows it when it is saved again.

local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local native = require("moon.native")
local report = require("moon.core.report")
local stack = require("moon.core.stack")

local assets = {}

---`moon.assets`: a loader for each kind.
---@type table<string, function>
assets.api = {}

---@class moonlet.AssetKind
---@field class moonlet.Class
---@field load fun(path: string): integer, string? The host's loader.
---@field describe fun(record: table) Fills in the record's properties from the host, after each load.
---@field by_path table<string, table> Records by each spelling of their path.

---@type table<string, moonlet.AssetKind>
local kinds = {}
---Records by the host's id.
---@type table<integer, table>
local by_id = {}

---@param record table
---@param problem? string
local function update(record, problem)
  record.path = native.asset_path(record.id)
  record.name, record.problem, record.usable = record.path, problem, record.usable or not problem
  record.kind.describe(record)
end

---@param record table
local function complain(record)
  local title = record.usable and "What was loaded before stays in use" or "A placeholder stands in for it"
  record.reported = true
  report.fault("asset", title, { error = record.problem, frames = record.frames or {} })
end

---For each mod, what each path that it has given stands for.
---@type table<string, table<string, string>>
local meanings = {}

---The path of the file that a mod means: its own, unless the game has one there too, which any mod may replace.
---@param mod string
---@param path string
---@return string
function assets.meant_by(mod, path)
  local known = meanings[mod] or {}
  if not known[path] then
    meanings[mod], known[path] = known, native.own_asset(mod, path) or path
  end
  return known[path]
end

---@param kind moonlet.AssetKind
---@param path string
---@param quietly? boolean
---@return table record
local function load(kind, path, quietly)
  if context.mod then
    path = assets.meant_by(context.mod --[[@as string]], path)
  end
  local record = kind.by_path[path] --[[@as table?]]
  if not record then
    local id, problem = kind.load(path)
    record = by_id[id] or { id = id, kind = kind }
    if not by_id[id] then
      kind.class.new(record)
      update(record, problem)
    end
    by_id[id], kind.by_path[path] = record, record
  end
  if not (record.usable or quietly) then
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

---Adds a kind of asset, and its loader `moon.assets[name]`.
---@param name string
---@param loader fun(path: string): integer, string?
---@param properties string[] The record's fields that scripts can read, beside `path`.
---@param describe fun(record: table)
---@return fun(value: any, what: string): table record_of The record of a path or a handle.
---@return moonlet.Class class
function assets.define(name, loader, properties, describe)
  local class = handle.class(name)
  local kind = { class = class, load = loader, describe = describe, by_path = {} }
  kinds[name] = kind
  for _, property in ipairs({ "path", unpack(properties) }) do
    class.properties[property] = function(record)
      return record[property]
    end
  end

  assets.api[name] = function(path)
    check.type(path, "string", ("moon.assets.%s: the path"):format(name))
    return load(kind, path).handle
  end

  local function record_of(value, what)
    if type(value) == "string" then
      return (load(kind, value))
    end
    local record = handle.record(value)
    if not record or record.class ~= class then
      check.wrong(what, ("a path, or what moon.assets.%s gives"):format(name), value)
    end
    return record
  end
  return record_of, class
end

---How a handle is written in a save.
---@param value any
---@return string? kind Nil for a script's own table.
---@return string? path Nil for a handle that cannot be saved.
function assets.identify(value)
  local record = handle.record(value)
  if record then
    return record.class.kind, kinds[record.class.kind] and record.path or nil
  end
end

---The handle for an asset that a save names. Of a kind that this engine lacks, only the path is left.
---@param name string
---@param path string
---@return any
function assets.restore(name, path)
  if not kinds[name] then
    return path
  end
  local locked, busy = context.locked, context.busy
  context.locked, context.busy = false, true
  -- One of a mod that is gone is only being kept for it.
  local restored = load(kinds[name], path, path:find("^mods/") ~= nil).handle
  context.locked, context.busy = locked, busy
  return restored
end

---Loads again the assets whose files have changed.
---@param changed string[]
---@param quietly? boolean Between games: one that is broken is reported when it is next used.
---@return table<string, boolean> paths Those that are assets, and whether each loaded.
function assets.refresh(changed, quietly)
  local paths = {}
  meanings = {}
  for _, asset in ipairs(native.refresh_assets(changed)) do
    local record = by_id[asset.id]
    paths[record.path], paths[asset.path] = not asset.error, not asset.error
    update(record, asset.error)
    record.reported = record.problem ~= nil and not quietly
  end
  if next(paths) and not quietly then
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
