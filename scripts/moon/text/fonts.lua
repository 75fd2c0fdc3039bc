-- `moon.assets.font`, `moon.bitmap_font`, and what a text's `family` stands for.

local assets = require("moon.assets")
local check = require("moon.core.check")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local realm = require("moon.core.realm")

local fonts = {}

---@class moonlet.Family
---@field font number As the host's request has it.
---@field mono boolean
---@field size number For text that gives none.
---@field baked? number Pixels to the em, if it was baked.

local DEFAULT_SIZE, MAX_FONTS = 16, 256
local BAKE_OPTIONS = { family = "string or table", size = "number", resolution = "number" }

---@type moonlet.Family
local SANS = { font = 0, mono = false, size = DEFAULT_SIZE }
---@type table<any, moonlet.Family?>
local EMBEDDED = { sans = SANS, mono = { font = 0, mono = true, size = DEFAULT_SIZE } }

local Baked = handle.class("bitmap font")

---The records of the fonts that this game has asked for, in that order. Assets outlive a game; these do not.
local used = {}
---Families by the value that a script gave.
---@type table<any, moonlet.Family?>
local known = {}

local function forget()
  known = {}
end

local function tell_host()
  local ids = {}
  for index, record in ipairs(used) do
    ids[index] = record.id
  end
  native.use_fonts(ids)
  forget()
end

local record_of, Font = assets.define("font", native.load_font, { "family", "size" }, function(record)
  record.family, record.size = native.describe_font(record.id)
  if record.used then
    tell_host()
  end
end)

---@param record table
---@return table record
local function use(record)
  if not record.used and #used < MAX_FONTS then
    used[#used + 1], record.used = record, true
    tell_host()
  end
  return record
end

---@param value any A path or a handle.
---@param what string
---@return table record
local function load(value, what)
  local record = use(record_of(value, what))
  if not record.used then
    check.fail("%s: a game can use at most %d fonts", what, MAX_FONTS)
  end
  return record
end

---@param path string
---@return table font
function assets.api.font(path)
  check.type(path, "string", "moon.assets.font: the path")
  return load(path, "moon.assets.font").handle
end

---@param record table
---@param sign integer -1 for any font of its family.
---@return moonlet.Family
local function family_of(record, sign)
  return { font = sign * record.id, mono = false, size = record.size or DEFAULT_SIZE }
end

---The records of the paths that scripts have given as a family.
local by_path = {}

---Raises no error, and loads nothing.
---@param value any
---@return moonlet.Family?
local function unbaked(value)
  local record = by_path[value] or handle.record(value)
  if EMBEDDED[value] then
    return EMBEDDED[value]
  elseif record then
    return record.class == Font and family_of(use(record), 1) or nil
  end
  for _, font in ipairs(type(value) == "string" and value ~= "" and used or {}) do
    if font.family:lower() == value:lower() then
      return family_of(font, -1)
    end
  end
end

---@param value any
---@return moonlet.Family?
local function search(value)
  local baked = type(value) == "string" and realm.find(Baked.kind, value)
  local family = unbaked(baked and baked.family or value)
  if baked and family then
    family = { font = family.font, mono = family.mono, size = baked.size, baked = baked.size * baked.resolution }
  end
  if family then
    known[value] = family
  end
  return family
end

---Loads the file that a family names, or explains that it names nothing.
---@param value any
---@param what string
local function fetch(value, what)
  if type(value) ~= "string" then
    check.wrong(what, "a font's name or path, or what moon.assets.font gives", value)
  elseif not (value:find("[/\\]") or value:find("%.%a%w*$") or native.locate(value)) then
    local names = realm.all(Baked.kind)
    names.sans, names.mono = true, true
    for _, record in ipairs(used) do
      names[record.family] = record.family ~= "" or nil
    end
    local advice = "A font's family is known once moon.assets.font has loaded it"
    check.fail("%s cannot be %s%s. %s", what, check.describe(value), check.hint(value, names), advice)
  end
  by_path[value] = load(value, what)
end

---@param value any
---@param what string
---@return moonlet.Family
function fonts.resolve(value, what)
  local family = known[value] or search(value)
  if not family then
    fetch(value, what)
  end
  return family or search(value) or SANS
end

---For a value that was once resolved. A reload may since have taken its name away, and it is then the default.
---@param value any
---@return moonlet.Family
function fonts.recall(value)
  return known[value] or search(value) or SANS
end

---@param name string
---@param spec table
---@return string name
function fonts.declare(name, spec)
  check.name(name, "moon.bitmap_font: the name")
  spec = check.options(spec, BAKE_OPTIONS, "moon.bitmap_font")
  local record = { family = spec.family or "sans", size = spec.size or 32, resolution = spec.resolution or 2 }
  check.number(record.size, "moon.bitmap_font: size", 1, native.MAX_TEXT_SIZE)
  check.number(
    record.resolution,
    "moon.bitmap_font: resolution",
    native.MIN_TEXT_RESOLUTION,
    native.MAX_TEXT_RESOLUTION
  )
  check.number(record.size * record.resolution, "moon.bitmap_font: size times resolution", 1, native.MAX_TEXT_SIZE)
  if EMBEDDED[name] then
    check.fail("moon.bitmap_font: '%s' is built in; choose another name", name)
  elseif not unbaked(record.family) then
    if realm.find(Baked.kind, record.family) then
      check.fail("moon.bitmap_font: '%s' is a bitmap font already; give the font that it was made from", record.family)
    end
    fetch(record.family, "moon.bitmap_font: family")
  end
  realm.declare(Baked, name, record)
  forget()
  return name
end

function Baked.adopt(old, new)
  old.family, old.size, old.resolution = new.family, new.size, new.resolution
end

table.insert(hooks.configure, forget)
table.insert(hooks.reset, function()
  for _, record in ipairs(used) do
    record.used = false
  end
  used, by_path = {}, {}
  tell_host()
end)

return fonts
