-- What can be done to a handle of any kind: reading a member, and assigning to one.

local book = require("misuse.book")
local surface = require("misuse.surface")

local function read(handle, key)
  return surface.kind_of(handle) and handle[key]
end

for kind, specimen in pairs(surface.SPECIMENS) do
  -- Most have no such member, or refuse all assignments.
  local notes = { may_fail = true, any_keys = true, mod = kind == "mod" }
  book.add(kind .. " members", read, specimen, "name"):with(notes)
  book.assign(kind, specimen, { name = "a" }):with(notes)
end
