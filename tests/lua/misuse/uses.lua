-- Puts what a call gave to use, since much is checked only then.

local book = require("misuse.book")
local game = require("misuse.game")
local specimens = require("misuse.specimens")
local surface = require("misuse.surface")
local variations = require("misuse.variations")

local uses = {}

-- Whether it is a handle of a kind that the search does not know.
function uses.is_unknown(value)
  local kind = surface.kind_of(value)
  return kind and not surface.SPECIMENS[kind]
end

local function call_a_method(handle)
  local kind = surface.kind_of(handle)
  local methods, properties = surface.members(handle)
  for _, name in ipairs(properties) do
    local _ = handle[name]
  end
  local name = methods[1] and variations.pick(methods)
  local calls = name and book.calls[kind .. ":" .. name]
  if calls then
    local arguments = specimens.fill(calls[1].arguments)
    handle[name](handle, unpack(arguments, 2, arguments.n))
  end
end

function uses.apply(call, result)
  local kind = surface.kind_of(result)
  if call.use then
    call.use(result)
  elseif kind == "widget" then
    moon.ui.mount(result)
  elseif kind == "view node" then
    moon.view.mount(function()
      return result
    end)
  end
  -- Both are apt to end what the call began, so that comes after a tick.
  if kind or type(result) == "function" then
    game.tick()
    if variations.pick({ true, false }) then
      (kind and call_a_method or result)(result)
    end
  end
end

return uses
