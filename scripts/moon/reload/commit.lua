-- Swaps a realm that has loaded in for the running one. No script runs in here, and nothing in here can fail.
--
-- Of each pair, the old table, local and record live on, and the new function does. One pass over the heap then puts
-- the survivor wherever the other is held.

local Pairing = require("moon.reload.pairing")
local closures = require("moon.reload.closures")
local code = require("moon.reload.code")
local declarations = require("moon.reload.declarations")
local heap = require("moon.native").heap
local merge = require("moon.reload.merge")
local snapshot = require("moon.reload.snapshot")
local stack = require("moon.core.stack")

local commit = {}

---@class moonlet.Committed
---@field fresh table[] Records still to be activated.
---@field edited table<function, boolean> Functions whose code differs from what they replaced.
---@field stale table<any, moonlet.Stale>
---@field new_code boolean Whether any script's text differs.

---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return moonlet.Matches matches
---@return boolean new_code
local function match_files(live, staged)
  local matches, new_code, gone, come = { new = {}, certain = {} }, false, {}, {}
  for path, module in pairs(live.modules) do
    local new = staged.modules[path]
    if new then
      for _, written in ipairs({ module.code, unpack(module.earlier) }) do
        code.match(matches, written, new.code, true)
      end
    end
    gone[#gone + 1] = not new and module or nil
    new_code = new_code or not new or new.code.file.text ~= module.code.file.text
  end
  for path, module in pairs(staged.modules) do
    come[#come + 1] = not live.modules[path] and module or nil
  end
  -- A file that has been renamed goes on as the same module.
  code.match_alike(gone, come, function(module)
    return ("%s %.0f"):format(module.mod, module.code.hash)
  end, function(old, new)
    code.match(matches, old.code, new.code, true)
    live.modules[new.path], live.snapshot.file_cells[new.path] = old, live.snapshot.file_cells[old.path]
    live.modules[old.path], live.snapshot.file_cells[old.path] = nil, nil
  end)
  return matches, new_code or #come > 0
end

---Works out what in the running game each part of a new load stands for. It changes nothing that a script can see.
---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return moonlet.Pairing pairing
---@return table<table, table> partners Of declarations.
---@return boolean new_code
function commit.pair(live, staged)
  local matches, new_code = match_files(live, staged)
  local pairing = Pairing.begin(live.snapshot, staged.snapshot, matches)
  for _, root in ipairs({ "globals", "loaded", "package", "string_meta" }) do
    pairing:join_roots(live[root], staged[root])
    for _, mod in ipairs(staged.mods) do
      pairing:join_roots(live.mods[mod.id] and live.mods[mod.id][root], mod[root])
    end
  end
  for path, module in pairs(staged.modules) do
    pairing:join_roots(live.modules[path] and live.modules[path].value, module.value)
  end
  local partners = declarations.pair(pairing, live, staged)
  pairing:finish()
  return pairing, partners, new_code
end

---Where a mod has put its function in the place of another's, or taken it away again, so it does wherever play has
---taken that function: to a timer, say.
---@param pairing moonlet.Pairing
---@param replacements table<any, any> Added to.
local function follow_patches(pairing, replacements)
  local nodes, others = pairing.old.nodes, pairing.new.nodes
  for a, b in pairs(pairing.forward) do
    for key, old in next, nodes[a] and nodes[a].entries or {} do
      local new = type(old) == "function" and type(key) == "string" and (others[b].entries or {})[key]
      if type(new) == "function" and nodes[old] and nodes[old].references == 1 and not pairing.forward[old] then
        replacements[old] = stack.author_of(old) ~= stack.author_of(new) and new or replacements[old]
      end
    end
  end
end

---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return moonlet.Committed committed
---@return table<any, any> replacements
local function fold(live, staged)
  staged.snapshot = snapshot.take(staged)
  local pairing, partners, new_code = commit.pair(live, staged)
  local replacements, edited = {}, {}
  local fresh = declarations.fold(pairing, live, staged, partners, replacements)
  merge.keep_unused_locals(pairing, staged.sources)
  merge.run(pairing)
  for old, new in pairs(pairing.forward) do
    local node = live.snapshot.nodes[old]
    if node and node.cells then
      replacements[old] = new
    else
      replacements[new] = old
    end
  end
  local stale = closures.update(pairing, replacements, edited, staged.mods)
  if live.mods[1] or staged.mods[1] then
    follow_patches(pairing, replacements)
  end
  for path, module in pairs(staged.modules) do
    if module.pinned and module.code.file.text ~= module.pinned_text then
      local reason = "its functions are new, but its top-level code has not run again, because that works only in play"
      stale[module] = { place = path .. ":1", reason = reason }
    end
  end
  return { fresh = fresh, edited = edited, stale = stale, new_code = new_code }, replacements
end

---@param live moonlet.Realm Emptied.
---@param staged moonlet.Realm
---@return moonlet.Committed
function commit.run(live, staged)
  -- Compiled code has old functions and the values of unassigned locals built in.
  jit.flush()
  local committed, replacements = fold(live, staged)
  for key in pairs(live) do
    live[key] = nil
  end
  heap.replace(replacements)
  jit.flush()
  return committed
end

return commit
