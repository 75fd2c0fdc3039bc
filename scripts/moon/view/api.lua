-- What views add to `moon`.

local check = require("moon.core.check")
local node = require("moon.view.node")
local values = require("moon.core.values")

local view = values.shallow_copy(node.api)

view.mount = require("moon.view.mount")

---@param root table
function view.refresh(root)
  node.kind_of(root, "moon.view.refresh: the argument")
  node.walk(node.refresh, root, 1)
end

---@param root table
---@param dt number
function view.update(root, dt)
  node.kind_of(root, "moon.view.update: the first argument")
  check.number(dt, "moon.view.update: dt", 0)
  node.walk(node.update, root, dt, 1)
end

---@param model table
---@param field any
---@return fun(): any
function view.bind(model, field)
  check.type(model, "table", "moon.view.bind: the model")
  return function()
    return model[field]
  end
end

---@param getters table<string, function>
---@return fun(): table poll
function view.watch(getters)
  check.type(getters, "table", "moon.view.watch: the argument")
  local names, readers, results, first = check.names(getters), {}, {}, true
  for index, name in ipairs(names) do
    check.type(getters[name], "function", "moon.view.watch: " .. name)
    readers[index], results[name] = getters[name], {}
  end
  return function()
    for index, name in ipairs(names) do
      local result, value = results[name], readers[index]()
      result.changed, result.previous, result.value = first or not values.same(value, result.value), result.value, value
      result.first = first
    end
    first = false
    return results
  end
end

return { view = view }
