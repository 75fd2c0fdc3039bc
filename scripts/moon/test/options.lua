-- The options of `moon.test.start`. They are apart from the driver, which needs the whole API to have loaded.

local options = {}

---The Lua types of each.
---@type table<string, string>
options.kinds = { seed = "number", game = "string", clock = "number" }

---Those that other parts have added, in that order.
---@type { key: string, apply: fun(value: any, what: string) }[]
options.added = {}

---Adds an option to `moon.test.start`, and to `restart`, which keeps the last value if it is given none.
---@param key string
---@param kinds string Such as "string or table".
---@param apply fun(value: any, what: string) Runs after hooks.reset and before any script. The value may be nil.
function options.add(key, kinds, apply)
  options.kinds[key] = kinds
  table.insert(options.added, { key = key, apply = apply })
end

return options
