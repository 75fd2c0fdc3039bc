local overlay = require("overlay_support")
local support = require("support")

-- So many that code which is not compiled is hot on any machine.
local GAME = [[
local Item = moon.component("Item", { name = "abc", list = { 3, 1, 2 } })
moon.game { start = function() for i = 1, %d do moon.spawn(moon.Transform { x = i }, Item) end end }
moon.system("busy", { query = { moon.Transform, Item }, each = function(id, at, item)
  %s
end }) -- end]]

-- The overlay opens only once the compiler has had its tries.
local function warning(body, count, frames)
  support.start(GAME:format(count or 60000, body))
  moon.test.frames(frames or 8)
  moon.debug.open()
  moon.test.frames(6)
  return overlay.line("not compiled")
end

describe("a hot loop that is not compiled", function()
  it("is flagged for a function made inside it, until that is put right", function()
    local said = warning("local function x() return at.x end\n at.y = x()")
    support.contains(said, "main.lua:4: the loop of 'busy' is not compiled: it creates a function")
    assert.equal("main.lua:4", moon.inspect.systems()[1].uncompiled.place)
    support.edit("-- end", "-- more")
    moon.test.frames(10)
    assert.equal(said, overlay.line("not compiled"))
    support.edit("local function x() return at.x end\n at.y = x()", "at.y = at.x")
    moon.test.frames(6)
    assert.is_nil(overlay.line("not compiled"))
  end)

  it("is flagged for a built-in function that leaves compiled code", function()
    support.contains(warning('at.y = 1\n at.y = #item.name:gsub("a", "b")'), "main.lua:5:", "`string.gsub`")
  end)

  it("is flagged at the author's line for a call into the host", function()
    support.contains(warning("at.y = #moon.inspect.errors()"), "main.lua:4:", "`errors`")
  end)

  it("is flagged for a branch that later becomes the usual one", function()
    support.contains(warning("if moon.frame() > 5 then table.sort(item.list) end"), "main.lua:4:", "`table.sort`")
  end)

  it("is flagged for a body that is too long", function()
    local body = ("if at.x < 0 then at.y = math.random() end moon.get(id, Item).name = 'a' "):rep(700)
    support.contains(warning(body, 200, 12), "main.lua:4:", "it does too much")
  end)

  it("is flagged in a `run` system", function()
    overlay.start([[moon.system("words", { run = function()
      for _ = 1, 200000 do
        found = ("a12"):match("%d+")
      end
    end })]])
    moon.test.frames(6)
    support.contains(overlay.line("not compiled"), "main.lua:3:", "`string.match`")
  end)
end)

describe("no flag is raised", function()
  it("for a hot loop that is compiled", function()
    assert.is_nil(warning("at.y = math.sin(at.x) + math.exp(at.x % 3) + math.random()"))
  end)

  it("for one that makes garbage of its own", function()
    assert.is_nil(warning("item.list = { at.x, at.y, {} }"))
  end)

  it("for one that leaves compiled code on a rare branch", function()
    assert.is_nil(warning("at.y = math.sin(at.x) if at.x % 1000 == 0 then table.sort(item.list) end"))
  end)

  it("for a loop that is not hot", function()
    assert.is_nil(warning("local function x() return at.x end at.y = x()", 5, 600))
  end)
end)
