-- The functions written in a script, as a tree, and which one in a new version of the file each has become.

local heap = require("moon.native").heap

local code = {}

---One `function ... end` in a file, or the file itself. The array part holds those written inside it.
---@class moonlet.Code
---@field [integer] moonlet.Code
---@field prototype any
---@field hash number Of what it does, inner functions included; comments and line numbers do not count.
---@field first integer
---@field last integer
---@field captures any[] See luajit/reload.c.
---@field file { path: string, text: string, lines: string[]?, mod: string|false }
---@field depth integer 0 for a file.
---@field names string[] Of its upvalues.
---@field file_level boolean[] Whether each upvalue is a local of the file's top-level code.
---@field assigned boolean[] Whether each upvalue is ever assigned to.
---@field successor? moonlet.Code|false For code of an earlier load that still runs: what stands in its place now.

---@param node moonlet.Code
---@param parent? moonlet.Code
local function annotate(node, parent)
  node.names, node.file_level, node.assigned = {}, {}, {}
  for index = 1, parent and #node.captures / 3 or 0 do
    ---@cast parent moonlet.Code
    local name, from, assigned = unpack(node.captures, 3 * index - 2, 3 * index)
    node.names[index] = name
    if from == 0 then
      node.file_level[index], node.assigned[index] = parent.depth == 0, assigned
    else
      node.file_level[index], node.assigned[index] = parent.file_level[from], parent.assigned[from]
    end
    -- The same name can come to mean another variable.
    node.hash = node.hash + (node.file_level[index] and index or 0)
  end
  for _, child in ipairs(node) do
    child.file, child.depth = node.file, node.depth + 1
    annotate(child, node)
  end
end

---Tests run a chunk more than once.
---@type table<function, moonlet.Code>
local described = setmetatable({}, { __mode = "k" })

---@param chunk function It must not have run yet, unless it has been described before.
---@param path string
---@param text string
---@param mod string|false
---@return moonlet.Code
function code.describe(chunk, path, text, mod)
  if described[chunk] then
    return described[chunk]
  end
  local root = heap.describe(chunk)
  described[chunk] = root
  root.file, root.depth = { path = path, text = text, mod = mod }, 0
  annotate(root)
  return root
end

---Adds a tree to a table of code by prototype.
---@param known table<any, moonlet.Code>
---@param node moonlet.Code
function code.index(known, node)
  known[node.prototype] = node
  for _, child in ipairs(node) do
    code.index(known, child)
  end
end

---@param node moonlet.Code
---@return string The line on which it begins, up to its parameters.
---@return integer spaces How many runs of them were taken out.
local function header(node)
  local file = node.file
  if not file.lines then
    file.lines = {}
    for line in file.text:gmatch("([^\n]*)\n?") do
      file.lines[#file.lines + 1] = line
    end
  end
  local line = (file.lines[node.first] or ""):sub(1, 300)
  return (line:match("^.-%f[%w_]function%f[^%w_][^(]*") or line):gsub("%s+", "")
end

---@param node moonlet.Code
---@return boolean
local function has_own_name(node)
  return header(node):find("function[%w_.:]+$") ~= nil
end

---@class moonlet.Matches
---@field new table<moonlet.Code, moonlet.Code> By old code.
---@field certain table<moonlet.Code, boolean> Old and new code whose match is more than a guess.

---Ways to tell that two functions are one, surest first.
---@type (fun(node: moonlet.Code): any)[]
local LIKENESSES = {
  function(node)
    return ("%s %.0f"):format(header(node), node.hash)
  end,
  header,
  function(node)
    return node.hash
  end,
}

---@param list any[]
---@param key_of fun(item: any): any Nil leaves the item out.
---@return table<any, any[]> groups
function code.group(list, key_of)
  local groups = {}
  for _, item in ipairs(list) do
    local key = key_of(item)
    if key ~= nil then
      groups[key] = groups[key] or {}
      table.insert(groups[key], item)
    end
  end
  return groups
end

---Matches the items of two lists that are alike, where as many of them are on one side as on the other.
---@param old any[]
---@param new any[]
---@param key_of fun(item: any): any
---@param match fun(old: any, new: any)
function code.match_alike(old, new, key_of, match)
  local news = code.group(new, key_of)
  for key, olds in pairs(code.group(old, key_of)) do
    for index = 1, #olds == #(news[key] or {}) and #olds or 0 do
      match(olds[index], news[key][index])
    end
  end
end

---Records that `new` is what `old` has become, and matches the functions inside them.
---@param matches moonlet.Matches
---@param old moonlet.Code
---@param new moonlet.Code
---@param certain boolean
function code.match(matches, old, new, certain)
  matches.new[old], matches.certain[old], matches.certain[new] = new, certain, certain
  if old.file.text == new.file.text and old.depth == 0 or old.hash == new.hash and #old == #new then
    for index, child in ipairs(old) do
      code.match(matches, child, new[index], true)
    end
    return
  end

  local partner = {}
  local function match_alike(key_of, sure)
    code.match_alike(old, new, function(node)
      return not partner[node] and key_of(node) or nil
    end, function(a, b)
      partner[a], partner[b] = b, a
      code.match(matches, a, b, sure)
    end)
  end
  for _, child in ipairs(old) do
    matches.new[child] = nil
  end
  match_alike(LIKENESSES[1], true)
  match_alike(LIKENESSES[2], true)
  match_alike(LIKENESSES[3], true)

  -- What is left is matched by its place among the rest: here a nameless function was edited on its first line.
  local follows = {}
  for _, parent in ipairs({ old, new }) do
    ---@type any
    local anchor = new
    for _, child in ipairs(parent) do
      if partner[child] then
        anchor = parent == old and partner[child] or child
      end
      -- It must still be given to the same function: a timer's callback is not the callback of what replaced the timer.
      follows[child] = not has_own_name(child) and anchor.first .. header(child):match("^[^(]*")
    end
  end
  match_alike(function(node)
    return follows[node]
  end, false)
  -- Or it was one of several that were alike, and another came or went.
  for _, key_of in ipairs({ LIKENESSES[1], LIKENESSES[3] }) do
    local alike = code.group(new, key_of)
    for _, child in ipairs(old) do
      local twins = not partner[child] and alike[key_of(child)]
      if twins then
        partner[child] = twins[1]
        code.match(matches, child, twins[1], false)
      end
    end
  end
end

return code
