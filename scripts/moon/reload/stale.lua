-- Tells the author of old code that a reload could not replace, for as long as it lives.

local coroutines = require("moon.time.coroutine")
local native = require("moon.native")

local stale = {}

local ADVICE = "F5 restarts the scene with the new code; F6 restarts the game"

---Weak: by closure or coroutine.
---@type table<any, moonlet.Stale>
local living = {}
local shown = 0

---@return string[] messages
function stale.messages()
  local met, messages = {}, {}
  for holder, entry in pairs(living) do
    local message = entry.place .. ": " .. entry.reason
    if not met[message] and not (type(holder) == "thread" and coroutine.status(holder) == "dead") then
      met[message], messages[#messages + 1] = true, message
    end
  end
  table.sort(messages)
  return messages
end

---Brings the warnings on screen up to date.
---@param thorough boolean Collect garbage first.
function stale.review(thorough)
  if thorough and next(living) then
    collectgarbage()
  end
  local messages = (shown > 0 or thorough) and stale.messages() or {}
  if #messages ~= shown then
    native.resolve("stale")
    for _, message in ipairs(stale.quiet and {} or messages) do
      native.report("stale", ADVICE, message, "")
    end
    shown = #messages
  end
end

---@param found table<any, moonlet.Stale>
function stale.set(found)
  native.resolve("stale")
  living, shown = found, 0
  stale.review(true)
end

---Restarts the game-wide coroutines that are stale, since restarting a scene would not end them.
function stale.restart_coroutines()
  coroutines.restart(living)
end

---Tests get the messages from `moon.test.reload` instead.
stale.quiet = false

return stale
