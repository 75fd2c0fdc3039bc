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
      code.match(matches, module.code, new.code, true)
    end
    gone[#gone + 1] = not new and module or nil
    new_code = new_code or not new or new.code.file.text ~= module.code.file.text
  end
  for path, module in pairs(staged.modules) do
    come[#come + 1] = not live.modules[path] and module or nil
  end
  -- A file that has been renamed goes on as the same module.
  code.match_alike(gone, come, function(module)
    return module.code.hash
  end, function(old, new)
    code.match(matches, old.code, new.code, true)
    live.modules[new.path], live.snapshot.file_cells[new.path] = old, live.snapshot.file_cells[old.path]
    live.modules[old.path], live.snapshot.file_cells[old.path] = nil, nil
  end)
  return matches, new_code or #come > 0
end

---@param live moonlet.Realm
---@param staged moonlet.Realm
---@return moonlet.Committed committed
---@return table<any, any> replacements
local function fold(live, staged)
  staged.snapshot = snapshot.take(staged)
  local matches, new_code = match_files(live, staged)
  local pairing = Pairing.begin(live.snapshot, staged.snapshot, matches)
  for _, root in ipairs({ "globals", "loaded", "package", "string_meta" }) do
    pairing:join_roots(live[root], staged[root])
  end
  for path, module in pairs(staged.modules) do
    pairing:join_roots(live.modules[path] and live.modules[path].value, module.value)
  end
  local partners = declarations.pair(pairing, live, staged)
  pairing:finish()

  local replacements, edited = {}, {}
  local fresh = declarations.fold(pairing, live, staged, partners, replacements)
  merge.run(pairing)
  merge.keep_unused_locals(pairing, staged.sources)
  for old, new in pairs(pairing.forward) do
    local node = live.snapshot.nodes[old]
    if node and node.cells then
      replacements[old] = new
    else
      replacements[new] = old
    end
  end
  local stale = closures.update(pairing, replacements, edited)
  return { fresh = fresh, edited = edited, stale = stale, new_code = new_code }, replacements
end

---@param live moonlet.Realm Emptied.
---@param staged moonlet.Realm
---@return moonlet.Committed
return function(live, staged)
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
