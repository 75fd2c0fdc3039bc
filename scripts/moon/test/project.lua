-- A library's layout: where its modules lie, and what its `.busted` file says.

local check = require("moon.core.check")
local native = require("moon.native")

local project = {}

---@class moonlet.Project
---@field path string Where to look for modules, in the form of `package.path`.
---@field helper? string A script or module to load before each test file.
---@field tags string[]
---@field excluded string[]
---@field lazy? boolean Whether `setup` and `teardown` are the lazy ones.

local MODULE_FOLDERS = { "", "src/", "lua/", "lib/" }

---@param file string
---@return string[] folders Nearest first, each ending in a slash, and last the root as "".
local function folders_above(file)
  local folders = { "" }
  for stop in file:gmatch("/()") do
    table.insert(folders, 1, file:sub(1, stop --[[@as integer]] - 1))
  end
  return folders
end

---@param path string
---@param globals table
---@return table settings Those of the default task.
local function read_settings(path, globals)
  local text, problem = native.read_text(path)
  local chunk, fault = load(text or error(problem, 0), "@" .. path, "t", globals)
  local tasks, settings = (chunk or error(fault, 0))(), {}
  if type(tasks) ~= "table" then
    error(("%s:1: it should return a table, got %s"):format(path, check.describe(tasks)), 0)
  end
  for _, task in ipairs({ "_all", "default" }) do
    for key, value in pairs(type(tasks[task]) == "table" and tasks[task] or {}) do
      settings[key] = value
    end
  end
  return settings
end

---@param value any A list, or words with commas between.
---@return string[]
local function words_of(value)
  local words = {}
  for _, item in ipairs(type(value) == "table" and value or { value }) do
    for word in tostring(item):gmatch("[^,%s]+") do
      words[#words + 1] = word
    end
  end
  return words
end

---Call it as a script's code, since it may run some.
---@param file string
---@param globals table
---@return moonlet.Project
function project.of(file, globals)
  local templates, settings, home = {}, {}, nil
  for _, folder in ipairs(folders_above(file)) do
    if not home and native.locate(folder .. ".busted") then
      home, settings = folder, read_settings(folder .. ".busted", globals)
      for template in tostring(settings.lpath or ""):gmatch("[^;]+") do
        -- The others lead to the system's modules, which no script can reach.
        templates[#templates + 1] = not template:find("^[/\\]") and home .. template:gsub("^%./", "") or nil
      end
    end
    for _, inner in ipairs(MODULE_FOLDERS) do
      templates[#templates + 1] = ("%s%s?.lua;%s%s?/init.lua"):format(folder, inner, folder, inner)
    end
  end
  local helper = type(settings.helper) == "string" and settings.helper:gsub("^%./", "") or nil
  return {
    path = table.concat(templates, ";"),
    helper = helper and (helper:find("%.lua$") and home .. helper or helper),
    tags = words_of(settings.tags),
    excluded = words_of(settings["exclude-tags"]),
    lazy = settings.lazy == true,
  }
end

return project
