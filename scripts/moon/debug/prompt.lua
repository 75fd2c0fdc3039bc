-- The console's panel: the line being typed, with its history and completion, under what has been said.

local check = require("moon.core.check")
local console = require("moon.debug.console")
local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local handle = require("moon.core.handle")
local kit = require("moon.debug.kit")
local native = require("moon.native")
local pick = require("moon.debug.pick")
local plain = require("moon.debug.plain")
local realm = require("moon.core.realm")

local prompt = {}

local MAX_BYTES, MAX_HISTORY, MAX_CHOICES = 4000, 100, 60
local CHARACTER = "[^\128-\191][\128-\191]*"
local HINT = "Lua.  Tab completes, ↑ recalls, $ is the selected entity, Esc leaves"
local COLORS = {
  input = kit.DIM,
  result = kit.GREEN,
  print = kit.TEXT,
  debug = kit.FAINT,
  info = kit.DIM,
  warn = kit.AMBER,
  error = kit.RED,
}

---The text on each side of the caret, and what an input method is showing there.
local before, after, composing = "", "", ""
---Earlier lines, how far back among them the line is from, and what had been typed before going back.
---@type string[], integer, string
local history, recalled, draft = {}, 0, ""
---@type number
local scroll = 0

table.insert(controls.on_forget, function()
  before, after, composing, history, recalled, scroll = "", "", "", {}, 0, 0
end)

---@param words string
local function insert(words)
  local outside_strings = not before:gsub("\\.", ""):gsub('%b""', ""):gsub("%b''", ""):find("[\"']")
  if words == "$" and pick.selected and outside_strings then
    words = plain.number(pick.selected)
  end
  if #before + #words + #after <= MAX_BYTES then
    before = before .. words:gsub("%c", " ")
  end
end

---@param steps integer
local function recall(steps)
  draft = recalled == 0 and before .. after or draft
  recalled = math.min(math.max(recalled + steps, 0), #history)
  before, after = history[#history + 1 - recalled] or draft, ""
end

---A table's entries, without running any of a script's code.
---@param value any
---@return table
local function members_of(value)
  local record = handle.record(value)
  if not record then
    return type(value) == "table" and value or {}
  end
  local members = {}
  for _, source in ipairs({ record.__pairs and value or record.class.methods, record.class.properties }) do
    for name, member in pairs(source) do
      members[name] = member
    end
  end
  return members
end

local KEYS = {}

function KEYS.tab()
  ---@type any, any
  local path, start = before:sub(-200):match("([%w_.:]-)([%w_]*)$")
  local members, choices = realm.current.globals, {}
  for name in path:gmatch("[%w_]+") do
    members = members_of(rawget(members, name))
  end
  for _, name in ipairs(check.names(members)) do
    choices[#choices + 1] = name:sub(1, #start) == start and name:find("^[%a_][%w_]*$") and name or nil
  end
  local common = choices[1] or start
  while choices[1] and choices[#choices]:sub(1, #common) ~= common do
    common = common:sub(1, -2)
  end
  if common == start and choices[2] then
    console.say("info", table.concat(choices, "  ", 1, math.min(#choices, MAX_CHOICES)))
  end
  insert(common:sub(#start + 1))
end

function KEYS.enter()
  local line = before .. after
  before, after, recalled, scroll = "", "", 0, 0
  if line:find("%S") then
    history[#history + 1] = history[#history] ~= line and line or nil
    if #history > MAX_HISTORY then
      table.remove(history, 1)
    end
    console.enter(line)
  end
end
KEYS.keypad_enter = KEYS.enter

---@param by_word boolean
---@return string taken
local function take_before(by_word)
  local taken = before:sub(-200):match((by_word and "[%w_\128-\255]*[^%w_\128-\255]*" or CHARACTER) .. "$") or ""
  before = before:sub(1, #before - #taken)
  return taken
end

---@param by_word boolean
---@return string taken
local function take_after(by_word)
  local taken = after:match("^" .. (by_word and "[^%w_\128-\255]*[%w_\128-\255]*" or CHARACTER)) or ""
  after = after:sub(#taken + 1)
  return taken
end

KEYS.backspace, KEYS.delete = take_before, take_after

function KEYS.left(by_word)
  after = take_before(by_word) .. after
end

function KEYS.right(by_word)
  before = before .. take_after(by_word)
end

function KEYS.home()
  before, after = "", before .. after
end

KEYS["end"] = function()
  before, after = before .. after, ""
end

function KEYS.up()
  recall(1)
end

function KEYS.down()
  recall(-1)
end

local COMMANDS = { a = KEYS.home, e = KEYS["end"], l = console.clear }

function COMMANDS.u()
  before = ""
end

function COMMANDS.v()
  insert(native.overlay_clipboard())
end

---@param kind string
---@param key? string
---@param words? string The text; or, for a key, its letter on the player's layout.
---@param command boolean
function prompt.stroke(kind, key, words, command)
  if kind == "text" then
    composing = ""
    insert(words or "")
  elseif kind == "compose" then
    composing = kit.tidy(words or "")
  elseif kind ~= "release" and composing == "" then
    local action = command and COMMANDS[words or key] or KEYS[key]
    if action then
      action(command)
    end
  end
end

---@param x number
---@param top number
---@param width number
---@param height number
local function draw_lines(x, top, width, height)
  local lines, y = console.lines(), top + height + scroll
  draw.push()
  draw.clip(x, top, width, height)
  for index = #lines, 1, -1 do
    if y < top then
      break
    end
    local line = lines[index]
    local words, style = (line.kind == "input" and "> " or "") .. line.text, { mono = true, wrap = width }
    y, style.color = y - math.ceil(select(2, kit.measure(words, style))) - 2, COLORS[line.kind]
    if y < top + height then
      kit.text(words, x, y, style)
    end
  end
  draw.pop()
  scroll = math.max(scroll - math.max(y - top, 0), 0)
end

---@param x number
---@param y number Its middle.
---@param width number
local function draw_input(x, y, width)
  local style = { mono = true }
  kit.text(">", x, y, { mono = true, bold = true, color = kit.BLUE })
  local indent = 2 * kit.measure(">", style)
  x, width = x + indent, width - indent
  -- Spaces at the end of a text have no width.
  local caret = kit.measure(before .. composing .. ">", style) - indent / 2
  local shift, whole = math.max(caret - width + 4, 0), before .. composing .. after
  draw.push()
  draw.clip(x - 1, y - kit.line / 2, width + 1, kit.line)
  if whole == "" then
    kit.text(HINT, x + 4, y, { color = kit.FAINT, room = width - 4 })
  end
  kit.text(whole, x - shift, y, style)
  draw.rect(x + caret - shift, y - kit.font * 0.6, 1.5, kit.font * 1.2, kit.BLUE)
  draw.pop()
  local shared = controls.state.caret
  shared[0], shared[1], shared[2] = (x + caret - shift) * kit.unit, (y - kit.line / 2) * kit.unit, kit.line * kit.unit
end

---@param top number
---@param height number
function prompt.draw(top, height)
  local x, width, padding = kit.margin, kit.width - 2 * kit.margin, kit.padding
  local input = kit.line + padding * 0.6
  kit.panel(x, top, width, height)
  scroll = math.max(scroll + (kit.hovered(x, top, width, height) and kit.mouse.wheel * 3 * kit.line or 0), 0)
  draw_lines(x + padding, top + 4, width - 2 * padding, height - input - 9)
  kit.box(x + 3, top + height - input - 3, width - 6, input, kit.WELL, 4)
  draw_input(x + padding, top + height - 3 - input / 2, width - 2 * padding)
  kit.clicked(x, top, width, height)
end

return prompt
