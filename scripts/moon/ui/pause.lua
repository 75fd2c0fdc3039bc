-- `moon.ui.pause_menu`: the menu that every game shares.

local catalogue = require("moon.mods.catalogue")
local channel = require("moon.sound.channel")
local check = require("moon.core.check")
local context = require("moon.core.context")
local element = require("moon.ui.element")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local input = require("moon.input")
local mod_list = require("moon.mods.menu")
local native = require("moon.native")
local pad = require("moon.actions.pad")
local realm = require("moon.core.realm")
local roots = require("moon.ui.root")
local sample = require("moon.actions.sample")
local save = require("moon.save.save").api
local scene = require("moon.scene.scene")
local scenes = require("moon.scene.stack")
local use = require("moon.ui.use").api

local Menu = { kind = "pause menu", given = { "extra", "on_restart" } }
local OPTIONS = { title = "string", key = "string", extra = "function", on_restart = "function" }
local SCENE, SAVED = "pause_menu", "moon.volume."
local TITLES = { master = "Volume", music = "Music", sfx = "Effects" }

---@type table|false
local menu = false

---@param name string
---@param given table
---@return table
local function widget(name, given)
  return (element.create(element.kinds[name], given))
end

---@return string[]
local function channels()
  return { "master", unpack(check.names(game.config().audio.channels)) }
end

---@param given { name: string }
---@return table
local function volume(given)
  local name = given.name
  return widget("Panel", {
    direction = "row",
    align = "center",
    gap = 12,
    widget(
      "Text",
      { text = TITLES[name] or (name:gsub("^%l", string.upper)), width = 76, truncate = true, muted = true }
    ),
    widget("Slider", {
      id = "volume." .. name,
      grow = 1,
      step = 0.05,
      value = channel.get(name).volume,
      on_change = function(value)
        channel.get(name).volume = value
        save.set(SAVED .. name, value)
      end,
    }),
  })
end

local function resume()
  if not scene.api.changing() then
    scene.api.pop()
  end
end

local function restart()
  if not scene.api.changing() then
    scene.api.pop();
    (menu and menu.on_restart or scene.api.restart)()
  end
end

---@param text string
---@return table
local function heading(text)
  return widget("Text", { text = text, size = 24, weight = "bold", align = "center", margin = { bottom = 6 } })
end

---@param back fun()
---@return table card
local function mods_page(back)
  local list = widget("ScrollBox", { id = "mods", padding = 2, mod_list() })
  local button = widget("Button", { text = "Back", variant = "primary", autofocus = true, shrink = 0, on_click = back })
  return { key = "mods", width = 480, padding = 18, gap = 10, heading("Mods"), list, button }
end

---@param show_mods fun()
---@return table card
local function main_page(show_mods)
  local volumes = {}
  for index, name in ipairs(channels()) do
    volumes[index] = element.component(volume, { key = name, name = name })
  end
  local contents = widget("ScrollBox", {
    gap = 8,
    padding = 20,
    heading(menu and menu.title or ""),
    widget("Button", { text = "Resume", variant = "primary", autofocus = true, on_click = resume }),
    widget("Button", { text = "Restart", on_click = restart }),
    catalogue.list()[1] ~= nil and widget("Button", { text = "Mods", on_click = show_mods }),
    widget("Panel", { gap = 10, margin = { y = 8 }, volumes }),
    menu and menu.extra or false,
    widget("Button", { text = "Quit", on_click = native.quit }),
  })
  return { key = "main", width = 300, padding = 0, contents }
end

local function enter()
  local cancel = resume
  local function view()
    local in_mods, set_in_mods = use.use_state(false)
    local function turn()
      set_in_mods(not in_mods)
    end
    cancel = in_mods and turn or resume
    local card = (in_mods and mods_page or main_page)(turn)
    card.variant, card.max_width, card.max_height = "card", "96%", "96%"
    local veil = { width = "100%", height = "100%", align = "center", justify = "center", background = "#05060cb0" }
    veil[1] = widget("Panel", card)
    return widget("Panel", veil)
  end
  roots.mount(view, {
    menu = true,
    on_cancel = function()
      cancel()
    end,
  })
end

---@param record table
function Menu.begin(record)
  menu = record
  for _, name in ipairs(channels()) do
    local saved = save.get(SAVED .. name)
    if type(saved) == "number" and saved >= 0 and saved <= 1 then
      channel.get(name).volume = saved
    end
  end
end

---@param old table
---@param new table
function Menu.adopt(old, new)
  old.title, old.opener = new.title, new.opener
end

---@param record table
function Menu.retire(record)
  record.dead, menu = true, menu ~= record and menu
end

-- After the UI's own turn, so that a key which closed a list does not also pause.
table.insert(hooks.before_tick, function()
  if menu and not sample.deaf and (input.api.pressed(menu.opener) or select(2, pad.read("pad_start"))) then
    host.take_key(host.address, input.key_index(menu.opener, "the pause menu"))
    pad.take("pad_start")
    if scenes.top().name == SCENE then
      resume()
    elseif not scene.api.changing() then
      guard.call({ label = "The pause menu" }, scene.api.push, SCENE)
    end
  end
end)

table.insert(hooks.reset, function()
  menu = false
end)

---@param options? table
return function(options)
  if context.locked ~= "load" then
    check.fail("moon.ui.pause_menu belongs in a file's top-level code")
  end
  options = check.options(options, OPTIONS, "moon.ui.pause_menu")
  input.key_index(options.key or "escape", "moon.ui.pause_menu: key")
  scene.declare(SCENE, { overlay = true, modal = true, transient = true, enter = enter })
  local record = { class = Menu, handle = {}, title = options.title or "Paused", opener = options.key or "escape" }
  record.extra, record.on_restart = options.extra, options.on_restart
  realm.attach(record, "")
end
