-- What a test or a block must take back when it ends: its spies, stubs, globals and settings.

---@class moonlet.Scope
---@field undo function[] Oldest first.
---@field globals table<any, boolean> Those whose earlier value is noted.

local scope = {}

---@return moonlet.Scope
function scope.new()
  return { undo = {}, globals = {} }
end

scope.current = scope.new()

---@param undo function
function scope.defer(undo)
  table.insert(scope.current.undo, undo)
end

---Takes back all but the first `keep` changes, newest first.
---@param ending moonlet.Scope
---@param keep? integer
function scope.revert(ending, keep)
  while #ending.undo > (keep or 0) do
    table.remove(ending.undo)()
  end
end

return scope
