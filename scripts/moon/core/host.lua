-- The host's FFI functions (engine/script/api). Each takes `host.address` first, and keeps a loop compiled.

local ffi = require("ffi")
local native = require("moon.native")

---@type table<string, any>
local host = { address = ffi.cast("void *", native.address) }

for name, entry in pairs(native.fast) do
  host[name] = ffi.cast(entry.signature, entry.address)
end

return host
