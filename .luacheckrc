-- luacheck: ignore
std = "luajit+moonlet"
max_line_length = 120
exclude_files = { "target/", "tests/fixtures/" }

local writable = { other_fields = true, read_only = false }
stds.moonlet = {
  read_globals = {
    "rawlen",
    "utf8",
    -- A service is the game's own table, and its fields may be set.
    moon = { other_fields = true, fields = { services = writable, camera = writable } },
    table = { fields = { "pack", "unpack" } },
  },
}

files["**/*_test.lua"] = { std = "+busted", read_globals = { "match" } }
files["tests"] = { std = "+busted", read_globals = { "match" } }
files["scripts/moon/init.lua"] = { globals = { "package" } }
-- Annotations declare functions that have no body.
files["scripts/moon/luajit.lua"] = { ignore = { "212" }, globals = { "table.move", "debug.getfenv" } }
files["scripts/types"] = { ignore = { "21.", "24." }, globals = { "moon" } }
files["scripts/types/assert.lua"] = { globals = { "assert", "spy", "stub", "mock", "match" } }
files["scripts/types/describe.lua"] = { ignore = { "111" } }
