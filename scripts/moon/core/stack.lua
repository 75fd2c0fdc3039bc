-- The call stack as a game's author sees it: their own frames only.

local context = require("moon.core.context")

local stack = {}

local ENGINE = _G
local MAX_LEVELS = 200
local MAX_FRAMES = 12

---@class moonlet.Frame
---@field place string "file:line"
---@field name? string
---@field mod? string|false Whose code it is, if it is part of the innermost callback.

---The function through which the engine calls scripts. If a tail call has left no frame above it, those below it belong
---to another callback, and would mislead.
---@type function?
stack.boundary = nil
---The function through which a test runs the game. The game's stack ends there.
---@type function?
stack.bottom = nil

---@param fn function
---@return boolean
function stack.is_guest(fn)
  return debug.getfenv(fn) ~= ENGINE
end

---The mod to which each table of globals belongs. Any other is the game's.
---@type table<table, string|false>
stack.authors = setmetatable({}, { __mode = "k" })
---Engine functions that, like `boundary`, call code for which the frames below them are not to blame.
---@type table<function, boolean>
stack.fences = setmetatable({}, { __mode = "k" })

---@param fn any
---@return string|false mod False for the game's functions and the engine's.
function stack.author_of(fn)
  return type(fn) == "function" and stack.authors[debug.getfenv(fn)] or false
end

---The mod whose code called into the engine. After a tail call, it is the one whose callback is running.
---@return string|false mod
function stack.author()
  if not context.modded then
    return false
  end
  for level = 2, MAX_LEVELS do
    local info = debug.getinfo(level, "f")
    local fn = info and info.func
    if not fn or fn == stack.boundary or stack.fences[fn] then
      break
    elseif stack.is_guest(fn) then
      return (stack.author_of(fn))
    end
  end
  return context.mod
end

---@param info table
---@param line integer
---@return string
local function place(info, line)
  return (info.source:sub(1, 1) == "@" and info.source:sub(2) or info.short_src) .. ":" .. line
end

---@param thread? thread The running one by default.
---@param most? integer
---@return moonlet.Frame[]
function stack.frames(thread, most)
  local frames, fenced, running = {}, false, thread or coroutine.running() --[[@as thread]]
  for level = 0, MAX_LEVELS do
    local info = debug.getinfo(running, level, "f")
    if not info or #frames == (most or MAX_FRAMES) or info.func == stack.bottom then
      break
    elseif info.func == stack.boundary and #frames == 0 then
      break
    elseif info.func == stack.boundary or stack.fences[info.func] then
      fenced = true
    elseif
      stack.is_guest(info.func --[[@as function]])
    then
      -- Lines and names are slow to work out, and most frames are the engine's.
      local where = debug.getinfo(running, level, "Sln") --[[@as table]]
      local mod = not fenced and stack.author_of(info.func)
      frames[#frames + 1] = where.currentline > 0
          and { place = place(where, where.currentline), name = where.name, mod = mod }
        or nil
    end
  end
  return frames
end

---The script line that called into the engine. A tail call leaves none.
---@return string?
function stack.caller()
  local frame = stack.frames(nil, 1)[1]
  return frame and frame.place
end

---The script line that called the running function itself, if one did. It is quicker to find.
---@return string?
function stack.direct_caller()
  local info = debug.getinfo(3, "fSl")
  if
    info
    and info.currentline > 0
    and stack.is_guest(info.func --[[@as function]])
  then
    return place(info, info.currentline)
  end
end

---@param fn any
---@return string? place Where a script's function is written.
function stack.definition(fn)
  if type(fn) == "function" and stack.is_guest(fn) then
    local info = debug.getinfo(fn, "S") --[[@as table]]
    return place(info, math.max(info.linedefined, 1))
  end
end

return stack
