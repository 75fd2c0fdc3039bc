---@meta moon.native

-- For the type checker only. This file is never loaded: init.lua puts the host's module in `package.loaded`.

---@type table<string, any>
local native = {}

return native
