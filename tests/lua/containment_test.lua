-- The guards between a mod and the game, other mods and the engine. Those that need a disk are in tests/e2e/mods.rs.

local mods = require("mod_support")
local support = require("support")
local add, start, test = mods.add, mods.start, moon.test

-- Runs a function body as the code of mod "a", from a timer of its own. Gives what it returns, or raises its error.
local function as_mod(body)
  local source = "local out = {} moon.after(0, function() out.result = { pcall(function() %s end) } end) return out"
  add("a", source:format(body), 'optional = ["b"]')
  start("secret = {}")
  test.frames(2)
  local result = moon.mods.a.exports.result
  return select(2, assert(unpack(result, 1, 9)))
end

local function refused(body, ...)
  support.fails(function()
    as_mod(body)
  end, ...)
end

-- Every table and function that can be reached from `root` by indexing and `getmetatable`, with the way there.
local WALK = [[
local function walk(root)
  local found, open = { [root] = "_G" }, { root }
  local function meet(value, path)
    if (type(value) == "table" or type(value) == "function") and not found[value] then
      found[value], open[#open + 1] = path, value
    elseif type(value) == "cdata" or type(value) == "userdata" or type(value) == "thread" then
      found[value] = path
    end
  end
  meet(getmetatable(""), "getmetatable('')")
  for _, object in ipairs(open) do
    local path = found[object]
    if type(object) == "function" then
      meet(getfenv(object), "getfenv(" .. path .. ")")
    elseif not path:find("^_G.moon.mods%.") and path ~= "_G.moon.test" then
      meet(getmetatable(object), "getmetatable(" .. path .. ")")
      for key, value in pairs(object) do
        meet(value, path .. "." .. tostring(key))
      end
    end
  end
  return found
end
]]

local function is_handle(value)
  return type(getmetatable(value)) == "string"
end

describe("all that a mod can reach", function()
  local reached

  before_each(function()
    add("a", WALK .. "return walk(_G)")
    add("b", WALK .. "return walk(_G)")
    start(WALK .. "_G.found = walk(_G)")
    reached = moon.mods.a.exports
  end)

  it("is its own, or else a function or a sealed handle", function()
    local count = 0
    for value, path in pairs(reached) do
      count = count + 1
      if type(value) == "table" and not is_handle(value) then
        assert(not (_G.found[value] or moon.mods.b.exports[value]), path .. " is shared")
        assert(not (rawget(value, "jit") or rawget(value, "ffi") or rawget(value, "fast")), path .. " is the engine's")
      elseif type(value) == "table" then
        for _, change in ipairs({ rawset, setmetatable }) do
          assert(not pcall(change, value, change == setmetatable and {} or 1, 1), path .. " can be changed")
        end
        assert(not pcall(function()
          value.mine = 1
        end), path .. " can be assigned to")
      else
        assert.equal("function", type(value), path)
      end
    end
    assert(count > 300)
  end)

  -- A new part of `moon` must be added here, once it is known not to reach files, or what belongs to someone else.
  it("is in the parts of `moon` that have been reviewed", function()
    local reviewed = [[action actions add after alive assets audio axes axis batch bitmap_font camera canvas children
      component components coroutine count debug derived destroy draw ease effect event events every find frame game get
      has input inspect layer layers log map mod mods name pad parallel parent particles physics query quit remove save
      scene scenes sequence service services set_parent signal signals size snap spawn store stores system systems test
      time tween ui version view wait without world_transform ]]
    for name, value in pairs(moon) do
      assert(moon.components[name] == value or reviewed:find("%f[%w_]" .. name .. "%s"), name)
    end
  end)

  it("gives nothing of the engine's back, whatever it is called with", function()
    add("a", WALK .. [[local got, functions = {}, {}
      for value, path in pairs(walk(_G)) do
        functions[#functions + 1] = type(value) == "function" and path:find("^_G%.moon%.") and { value, path } or nil
      end
      table.sort(functions, function(a, b) return a[2] < b[2] end)
      local function note(path, ...)
        for index = 1, select("#", ...) do
          local value = select(index, ...)
          got[value or false] = path
        end
      end
      return function()
        local id = moon.find("hero")
        for _, entry in ipairs(functions) do
          local tries = { {}, { id }, { "ticks" }, { id, "Mover" }, { 1, 1, 1, 1 }, { {} }, { "../x", {} } }
          for _, arguments in ipairs(tries) do
            local ok, first, second = pcall(entry[1], unpack(arguments))
            local again = { pcall(entry[1], unpack(arguments)) }
            local given = rawequal(first, arguments[1]) or rawequal(first, arguments[2])
            if ok and type(first) == "table" and rawequal(first, again[2]) and not given then
              note("twice " .. entry[2], first)
            else
              note(entry[2], first == first and first, second == second and second)
            end
          end
          id = moon.alive(id) and id or moon.spawn()
        end
        return got
      end]])
    support.start((mods.GAME:gsub("seconds = 0.3", "seconds = 60")), { ["config.lua"] = mods.CONFIG })
    test.errors(function()
      for value, path in pairs(moon.mods.a.exports()) do
        assert(type(value) ~= "userdata" and type(value) ~= "cdata", path .. " gives a pointer")
        if type(value) == "table" and not is_handle(value) then
          assert(not path:find("^twice"), path .. " gives everyone one table")
          assert(rawget(value, "class") == nil and rawget(value, "__index") == nil, path .. " gives a record")
        end
      end
      test.restart({ mods = false })
    end)
  end)
end)

describe("a mod", function()
  it("has the game's globals to begin with, and none that the game has made", function()
    local names = as_mod("leak = 1 local names = {} for name in pairs(_G) do names[name] = true end return names")
    assert.is_nil(names.secret or _G.leak)
    for name in pairs(names) do
      assert(name == "leak" or _G[name], name)
    end
  end)

  it("changes `moon`, `string` and their metatables for itself alone", function()
    add("b", 'return function() return ("x"):upper(), ("x").shout, moon.draw.rect, moon.scene.current() end')
    local shouted = as_mod([[
      function string.shout(text) return text .. "!" end
      local shouted = ("hi"):shout()
      getmetatable("").__index.upper, getmetatable("").__add = error, error
      getmetatable(moon.scene).__call, getmetatable(moon.camera).__index, getmetatable(moon.mod).__call = nil, nil, nil
      moon.draw.rect, moon.scene.current, moon.ease.linear, moon.get, math.floor, table.insert = nil
      package.loaded.moon, package.loaded.config, package.preload.extra = nil, 5, error
      return shouted]])
    local upper, shout, rect = moon.mods.b.exports()
    assert.same({ "hi!", "X", nil, nil }, { shouted, upper, shout, ("x").shout })
    assert(rect == moon.draw.rect and moon.ease.linear and moon.camera.x and moon.scene("x") and math.floor)
    assert.equal(1, mods.pace())
  end)

  it("gets no one else's globals from getfenv or load", function()
    add("b", "mine = 1 return function(fn) return (fn()) end")
    assert.is_true(as_mod([[
      local others = { require("config").step, require("b"), moon.spawn, print, 0, 2, 3, 4 }
      for _, target in ipairs(others) do assert(getfenv(target) == _G) end
      assert(require("b")(function() return (getfenv(2)) end) == _G)
      return load("return _G")() == _G and loadstring("return _G")() == _G]]))
  end)

  it("cannot set the environment of another's function, or take up another's", function()
    refused('setfenv(require("config").step, {})', "only on a script's own functions")
    add("b", 'local env = {} load("", "", "t", env) return env')
    refused('setfenv(function() end, require("b"))', "another's scripts")
    refused('load("", "", "t", require("b"))', "another's scripts")
  end)

  it("is still itself in code that it loads under another name", function()
    add("a", 'require("config").step = load("fail()", "@main.lua", "t", { fail = function() return error("x") end })')
    start()
    test.errors(test.frames)
    assert.same({ "", 1 }, { mods.running(), mods.pace() })
  end)

  it("cannot borrow the libraries of the game or of a dependency", function()
    add("b", "")
    for _, name in ipairs({ "game:moon", "game:string", "game:package", "b:_G", "b.moon", "b:string" }) do
      refused(("require(%q)"):format(name), "each mod has its own")
    end
    refused('package.loaded.moon = nil require("moon")', "each mod has its own")
    refused('require("game:_G").string = {}', "cannot change the game's 'string'")
    refused('rawset(require("game:_G"), "x", 1)', "a table of the script's own")
    assert.is_nil(as_mod('local G = require("game:_G") return G.moon or G._G or G.getfenv or G.require'))
  end)

  it("has no ffi, jit, io or bytecode, and gets no function from the stack", function()
    for _, name in ipairs({ "ffi", "jit", "jit.util", "io", "moon.native", "game:ffi", "moon.core.host" }) do
      refused(("require(%q)"):format(name), "not found")
    end
    assert.is_nil(as_mod([[return string.dump or ("").dump or newproxy or load("\27LJ\2\0", "b", "b")
      or debug.getinfo(2, "f").func or debug.getinfo(require("config").step, "fL").func]]))
  end)

  it("cannot unseal a handle, a component's row or a widget", function()
    assert.is_true(as_mod([[
      local row = moon.get(moon.find("hero"), moon.components.Mover)
      for _, value in ipairs({ row, moon.Transform {}, moon.signals.ticks, moon.systems.move,
        moon.mods.a, moon.mods.a.settings, moon.ui.Text {}, moon.view.Container {}, moon.after(1, print),
        moon.without(moon.Sprite), 1LL }) do
        assert(type(getmetatable(value)) == "string" and not pcall(setmetatable, value, {}))
      end
      return not (pcall(function() return row[1] end) or pcall(function() return (row + 1).x end))]]))
  end)

  it("cannot put anything in a handle through the table library", function()
    assert.is_true(as_mod([[
      for _, change in ipairs({ table.insert, function(t) table.move({ 1 }, 1, 1, 1, t) end }) do
        pcall(change, moon.Transform, "x") pcall(change, moon.signals.ticks, "x")
      end
      return next(moon.Transform) == nil and next(moon.signals.ticks) == nil]]))
  end)

  it("gets only text from the engine's errors", function()
    assert.is_true(as_mod([[
      for _, fn in ipairs({ moon.get, moon.assets.image, moon.save.set, moon.ui.mount, require }) do
        assert(type(select(2, pcall(fn, {}))) == "string")
        assert(type(select(2, xpcall(fn, function(err) return err end, false))) == "string")
      end
      return true]]))
  end)

  it("cannot set the limits, quit, halt the game, hush the log or switch mods", function()
    for _, name in ipairs({
      "game",
      "quit",
      "debug.pause",
      "debug.step",
      "log.clear",
      "log.set_level",
      "mod.disable",
      "mod.set",
    }) do
      refused(("moon.%s({ limits = { seconds = 3600 } })"):format(name), ("moon.%s is the game's to call"):format(name))
    end
    assert.is_false(test.has_quit())
  end)

  it("cannot use up the components", function()
    refused('for index = 1, 5000 do moon.component("C" .. index) end', "at most 256 components")
  end)

  it("cannot name a script outside its folder", function()
    add("b", "", nil, { ["private.lua"] = "return moon" })
    add("c", "", nil, { ["private.lua"] = "return moon" })
    for _, name in ipairs({ "../c/private", "..\\..\\config", "/x", "C:\\x", "b:../c/private", "game:../x" }) do
      refused(("require(%q)"):format(name), "not found")
    end
    refused('package.path = "../c/?.lua" require("private")', "leads out")
    for _, name in ipairs({ "mods.c.private", "game:MODS/c/private", "game:x/../mods/a/main" }) do
      refused(("require(%q)"):format(name), "is a mod's file")
    end
  end)

  it("cannot name an asset outside the game and its mods, with any loader", function()
    for kind in pairs(moon.assets) do
      for path, reason in pairs({
        ["../x.png"] = "leads out",
        ["/x.png"] = "absolute",
        ["a\\..\\..\\x.png"] = "leads out",
      }) do
        add("a", ("moon.assets.%s(%q)"):format(kind, path))
        support.reports(start, reason)
      end
    end
  end)

  it("cannot do so from within a map, a sheet or a font", function()
    local OUT = "../../../../x.png"
    for kind, file in pairs({
      map = {
        "a.tmx",
        '<map orientation="orthogonal" width="1" height="1" tilewidth="1" tileheight="1">'
          .. '<tileset firstgid="1" source="%s"/><objectgroup/></map>',
      },
      sheet = { "a.json", '{ "frames": [{ "frame": { "x":0, "y":0, "w":1, "h":1 } }], "meta": { "image": "%s" } }' },
      font = {
        "a.fnt",
        'info face="a" size=8\ncommon lineHeight=8 base=8 scaleW=2 scaleH=2 pages=1\npage id=0 file="%s"\n'
          .. "chars count=1\nchar id=65 x=0 y=0 width=1 height=1 xoffset=0 yoffset=0 xadvance=1 page=0\n",
      },
    }) do
      add("a", ("moon.assets.%s(%q)"):format(kind, file[1]), nil, { [file[1]] = file[2]:format(OUT) })
      support.reports(start, "mods/a/" .. file[1], "x.png")
    end
  end)

  for name, body in pairs({
    ["a pattern"] = '("a"):rep(200):find(("a*"):rep(12) .. "b")',
    ["a pattern in a pcall"] = 'while true do pcall(string.gsub, ("a"):rep(200), ("a-"):rep(12) .. "b", "") end',
    ["table.insert"] = "table.insert({}, -2 ^ 31, 1)",
    ["table.sort"] = 'local t, s = {}, ("a"):rep(1e7) for i = 1, 1e5 do t[i] = s end table.sort(t)',
    ["table.move"] = "table.move({}, 1, 2 ^ 31 - 2, 2)",
    ["string.rep"] = 'local _ = ("x"):rep(2 ^ 30)',
    ["table.concat"] = 'local t, s = {}, ("x"):rep(1e6) for i = 1, 1e4 do t[i] = s end table.concat(t)',
    ["an error's __tostring"] = "error(setmetatable({}, { __tostring = function() while true do end end }))",
    ["a coroutine"] = "coroutine.wrap(function() while true do end end)()",
  }) do
    it("that runs away in " .. name .. " is stopped, and the game plays on", function()
      add("a", ('moon.system("s", { run = function() %s end })'):format(body))
      start()
      support.reports(test.frames, "mods/a/main.lua:1: ")
      assert.equal(3, mods.ticks_in(3))
    end)
  end
end)
