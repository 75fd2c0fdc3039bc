-- Brings the closures that are alive up to date, wherever they are kept, and finds those that cannot be.

local code = require("moon.reload.code")
local heap = require("moon.native").heap
local values = require("moon.core.values")

local closures = {}

---@class moonlet.Stale
---@field place string
---@field reason string

---@param pairing moonlet.Pairing
---@param written moonlet.Code
---@return moonlet.Code? What stands in its place in the new load.
local function successor(pairing, written)
  if written.successor == nil then
    return pairing.matches.new[written]
  end
  return written.successor and pairing.matches.new[written.successor] or nil
end

---Where each upvalue of `new` is to come from: the index of one in a closure of `old`, or a file-level cell.
---@param pairing moonlet.Pairing
---@param old moonlet.Code
---@param new moonlet.Code
---@return any[]? sources
---@return string? missing The name of one that is nowhere to be had.
local function plan(pairing, old, new)
  local sources = {}
  for index, name in ipairs(new.names) do
    for from, other in ipairs(old.names) do
      if other == name and old.file_level[from] == new.file_level[index] then
        sources[index] = from
      end
    end
    local cell = new.file_level[index] and (pairing.new.file_cells[new.file.path] or {})[name]
    if cell and (not sources[index] or old.file.path ~= new.file.path) then
      sources[index] = cell
    elseif not sources[index] then
      return nil, name
    end
  end
  return sources
end

---@param fn function
---@param new moonlet.Code
---@param sources any[]
---@return function
local function rebuild(fn, new, sources)
  local built = heap.instantiate(new.prototype, fn)
  for index, source in ipairs(sources) do
    if type(source) == "number" then
      heap.share(built, index, fn, source, new.assigned[index])
    else
      heap.share(built, index, source.holder, source.index, new.assigned[index])
    end
  end
  return built
end

---Gives the new load's closures the old load's variables, which the closures made during play share already.
---@param pairing moonlet.Pairing
---@param all function[]
local function share_cells(pairing, all)
  local new = pairing.new
  local function share(fn)
    for index = 1, (debug.getinfo(fn, "u") --[[@as table]]).nups do
      local cell = new.cells[debug.upvalueid(fn, index)]
      local old = pairing.old_cells[cell]
      if old then
        heap.share(fn, index, old.holder, old.index, cell.assigned)
      end
    end
  end
  for _, fn in ipairs(all) do
    if new.known[heap.prototype(fn)] then
      share(fn)
    end
  end
  for object, node in pairs(new.nodes) do
    if node.cells and not node.code then
      share(object)
    end
  end
  for old, cell in pairs(pairing.cells) do
    new.cells[cell.id], cell.id = nil, old.id
  end
  for _, cell in pairs(pairing.cells) do
    new.cells[cell.id] = cell
  end
end

---@param old moonlet.Code
---@param new? moonlet.Code|false
---@return string
local function place(old, new)
  return ("%s:%d"):format((new or old).file.path, (new or old).first)
end

---@param pairing moonlet.Pairing
---@param replacements table<any, any> Added to: new closures by old.
---@param edited table<function, boolean> Added to: the new closures whose code differs.
---@param mods table<string, any> Those that are running now.
---@return table<any, moonlet.Stale> stale By closure or coroutine; weak, since many are about to be let go.
function closures.update(pairing, replacements, edited, mods)
  local known = values.shallow_copy(pairing.new.known)
  for prototype, written in pairs(pairing.old.known) do
    known[prototype] = written
  end
  local all, threads = heap.census(known)
  share_cells(pairing, all)

  local stale, kept, plans = setmetatable({}, { __mode = "k" }), {}, {}
  for _, fn in ipairs(all) do
    local old = pairing.old.known[heap.prototype(fn)]
    local partner, new = pairing.forward[fn], old and successor(pairing, old)
    if old and partner then
      edited[partner] = not new or old.hash ~= new.hash
    elseif new and old.hash == new.hash and old.first == new.first and old.last == new.last then
      kept[old] = true
    elseif new then
      plans[old] = plans[old] or { plan(pairing, old, new) }
      if plans[old][1] then
        replacements[fn] = rebuild(fn, new, plans[old][1])
        edited[replacements[fn]] = old.hash ~= new.hash
      else
        local reason = "a callback made during play still runs its old code, because the new code needs '%s', "
          .. "a local from when it was made"
        kept[old], stale[fn] = true, { place = place(old, new), reason = reason:format(plans[old][2]) }
      end
    elseif old and old.file.mod and not mods[old.file.mod] then
      -- What a mod leaves lying dormant, for its return, is no one's to fix.
      kept[old] = true
    elseif old and old.depth > 0 then
      local reason = "the function that was written here is gone from the file, but the game still holds and runs it"
      kept[old], stale[fn] = true, { place = place(old), reason = reason }
    end
  end

  for _, thread in ipairs(threads) do
    for level = 0, math.huge do
      local info = debug.getinfo(thread, level, "fS")
      if not info then
        break
      end
      local old = info.what == "Lua" and info.linedefined > 0 and pairing.old.known[heap.prototype(info.func)]
      local new = old and successor(pairing, old)
      if old and not (new and new.hash == old.hash or old.file.mod and not mods[old.file.mod]) then
        local reason = "a coroutine is part-way through this function, and runs its old code until it leaves it"
        stale[thread] = { place = place(old, new), reason = reason }
      end
      kept[old or false] = old and true or nil
    end
  end

  -- Old code that lives on can make closures of the functions inside it, and must be followed through later reloads.
  local survivors, successors = {}, {}
  for written in pairs(kept) do
    code.index(survivors, written)
  end
  for prototype, written in pairs(survivors) do
    successors[written], pairing.new.known[prototype] = successor(pairing, written) or false, written
  end
  for written, new in pairs(successors) do
    written.successor = new
  end
  return stale
end

return closures
