local support = require("support")

describe("moon.assets.text", function()
  local GAME = [[
    level = moon.assets.text("data/level.txt")
    function sign() return moon.assets.text("data\\sign.txt") end]]

  before_each(function()
    support.start(GAME, { ["data/level.txt"] = "\239\187\191#..#\r\n", ["data/sign.txt"] = "Keep out" })
  end)

  it("decodes a file, in top-level code or in play", function()
    assert.same({ "#..#\n", "Keep out" }, { _G.level, _G.sign() })
  end)

  it("follows edits, an emptied file included", function()
    _G.sign()
    moon.test.edit("data/sign.txt", "Welcome")
    moon.test.edit("data/level.txt", "")
    assert(moon.test.reload())
    assert.same({ "", "Welcome" }, { _G.level, _G.sign() })
  end)

  it("is replaced by a mod's file, and reads a mod's own", function()
    support.start(GAME, {
      ["mods/maze/mod.toml"] = 'id = "maze"\nversion = "1.0.0"',
      ["mods/maze/main.lua"] = 'return { motto = moon.assets.text("motto.txt") }',
      ["mods/maze/motto.txt"] = "Left hand on the wall",
      ["mods/maze/data/level.txt"] = "####",
    })
    assert.same({ "####", "Left hand on the wall" }, { _G.level, moon.mods.maze.exports.motto })
  end)

  it("names a file that is missing, outside the game or not text", function()
    moon.test.edit("blob.bin", "\0\0\1")
    local causes = { ["data/levl.txt"] = "data/level.txt", ["../x.txt"] = "folder", ["blob.bin"] = "binary" }
    for path, cause in pairs(causes) do
      support.fails(function()
        moon.assets.text(path)
      end, path, cause)
    end
  end)
end)
