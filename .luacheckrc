-- luacheck: ignore
std = "luajit+moonlet"
max_line_length = 120
exclude_files = { "target/", "tests/fixtures/" }

stds.moonlet = {
  read_globals = { "moon", "rawlen", "utf8", table = { fields = { "pack", "unpack" } } },
}

files["**/*_test.lua"] = { std = "+busted" }
files["tests"] = { std = "+busted" }
files["scripts/moon/init.lua"] = { globals = { "package" } }
-- Annotations declare functions that have no body.
files["scripts/types"] = { ignore = { "21.", "24." }, globals = { "moon", "describe", "it", "before_each", "after_each", "assert" } }
