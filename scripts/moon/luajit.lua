---@meta

-- For the type checker only: what this LuaJIT, built with the additions of Lua 5.2, has beyond the checker's library.

---@param source table
---@param first integer
---@param last integer
---@param position integer
---@param target? table
---@return table target
function table.move(source, first, last, position, target) end

---@param object any
---@return table
function debug.getfenv(object) end
