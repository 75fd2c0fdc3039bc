-- Which of a file's tests run.

local selection = {}

---@class moonlet.Selection
---@field filters string[] A test's full name must contain one of these, if there are any.
---@field tags string[] And have one of these, if there are any.
---@field excluded string[] And none of these.
---@field skip integer How many of the chosen tests an earlier process has run.

---@param name string
---@param tags string[]
---@return boolean
local function has_tag(name, tags)
  for _, tag in ipairs(tags) do
    local pattern = "#" .. tag:gsub("^#", ""):gsub("%p", "%%%0") .. "[^%w_%-\128-\255]"
    if (name .. " "):find(pattern) then
      return true
    end
  end
  return false
end

---@param chosen moonlet.Selection
---@param name string
---@return boolean
function selection.includes(chosen, name)
  local fits = not chosen.filters[1]
  for _, filter in ipairs(chosen.filters) do
    fits = fits or name:find(filter, 1, true) ~= nil
  end
  return fits and (not chosen.tags[1] or has_tag(name, chosen.tags)) and not has_tag(name, chosen.excluded)
end

---The project's tags count where the command line names none.
---@param chosen moonlet.Selection
---@param project moonlet.Project
function selection.add_defaults(chosen, project)
  if not (chosen.tags[1] or chosen.excluded[1]) then
    chosen.tags, chosen.excluded = project.tags, project.excluded
  end
end

return selection
