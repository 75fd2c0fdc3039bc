-- `require("say")`: the messages of custom assertions, by key and language.

local check = require("moon.core.check")

local say = {}

---@type table<any, table<any, string>>
local languages = { en = {} }
local current, fallback = "en", "en"

---@param name any
---@return any name
local function language(name)
  check.type(name, "string", "say: the namespace")
  languages[name] = languages[name] or {}
  return name
end

---@param name string
function say.set_namespace(_, name)
  current = language(name)
end

---@param name string
function say.set_fallback(_, name)
  fallback = language(name)
end

---@param key string
---@param text string With a `%s` for each value.
function say.set(_, key, text)
  check.type(key, "string", "say:set: the key")
  languages[current][key] = text
end

---@type any
local callable = setmetatable(say, {
  __call = function(_, key, arguments)
    local text, index = languages[current][key] or languages[fallback][key], 0
    if arguments ~= nil then
      check.type(arguments, "table", "say: the values")
    end
    return text
      and (
        tostring(text):gsub("%%([%%s])", function(kind)
          index = kind == "s" and index + 1 or index
          return kind == "s" and tostring(arguments and arguments[index]) or "%"
        end)
      )
  end,
})

return callable
