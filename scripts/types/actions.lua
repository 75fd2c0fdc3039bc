---@meta

---By its position on an Xbox pad, such as "pad_a", "pad_left", "right_trigger" or "left_stick_up".
---@alias moon.PadButton string

---A key, a mouse button, a pad's button, or "wheel_up", "wheel_down", "wheel_left" or "wheel_right".
---@alias moon.Binding string

---The mouse counts as part of the keyboard.
---@alias moon.Device "keyboard"|"pad"

---Something that the player can do, such as jumping, with the keys and buttons that do it.
---@class moon.Action
---@field name string
local Action = {}

---Whether any binding is held. A tap shorter than a tick is down for one.
---@param player? integer Default: any player.
---@return boolean
function Action:down(player) end

---Whether a binding went down since the tick before, while no other stayed down.
---@param player? integer Default: any player.
---@return boolean
function Action:pressed(player) end

---Whether the last binding came up since the tick before.
---@param player? integer Default: any player.
---@return boolean
function Action:released(player) end

---From 0 to 1: how far the strongest binding is pushed, past the dead zone.
---@param player? integer Default: any player.
---@return number
function Action:value(player) end

---What it is bound to now, the keyboard first.
---@param device? moon.Device
---@return moon.Binding[]
function Action:bindings(device) end

---Binds it anew, and saves that.
---@param bindings moon.Binding|moon.Binding[] A list replaces all bindings. One name replaces those of its device.
function Action:rebind(bindings) end

---Goes back to the game's defaults.
function Action:reset() end

---A direction that the player gives, by keys, buttons or a stick.
---@class moon.Axis
---@field name string
---@field directions string[] "negative" and "positive"; or "left", "right", "up" and "down".
local Axis = {}

---From -1 to 1, with a length of at most 1. An axis of one dimension gives x alone.
---@param player? integer Default: any player.
---@return number x
---@return number y Positive is down.
function Axis:value(player) end

---What a direction is bound to now, the keyboard first.
---@param direction string
---@param device? moon.Device
---@return moon.Binding[]
function Axis:bindings(direction, device) end

---Binds a direction anew, and saves that.
---@param direction string
---@param bindings moon.Binding|moon.Binding[] A list replaces all bindings. One name replaces those of its device.
function Axis:rebind(direction, bindings) end

---Goes back to the game's defaults.
function Axis:reset() end

---@class moon.ActionOptions
---@field dead_zone? number How much of a trigger's or stick's travel has the value 0. Default 0.2.

---Declares an action.
---@param name string
---@param bindings moon.Binding|moon.Binding[] The defaults.
---@param options? moon.ActionOptions
---@return moon.Action
function moon.action(name, bindings, options) end

---Either `negative` and `positive`, or the four others.
---@class moon.AxisOptions
---@field negative? moon.Binding|moon.Binding[]
---@field positive? moon.Binding|moon.Binding[]
---@field left? moon.Binding|moon.Binding[]
---@field right? moon.Binding|moon.Binding[]
---@field up? moon.Binding|moon.Binding[]
---@field down? moon.Binding|moon.Binding[]
---@field stick? "left"|"right"|"left_x"|"left_y"|"right_x"|"right_y" Binds a stick, or one dimension of it.
---@field dead_zone? number The radius within which a stick is at rest. Default 0.2.

---Declares an axis of one dimension or two.
---@param name string
---@param options moon.AxisOptions
---@return moon.Axis
function moon.axis(name, options) end

---Every declared action, by name.
---@type table<string, moon.Action>
moon.actions = nil

---Every declared axis, by name.
---@type table<string, moon.Axis>
moon.axes = nil

---@class moon.InputListenOptions
---@field device? moon.Device Default: both.
---@field player? integer Default: any.
---@field cancel? moon.Binding|moon.Binding[] Default "escape".
---@field owner? number|"scene"|"game" Listening ends with it. Default: the running scene.

---Waits for the next press, in place of any earlier wait. Actions and axes are at rest meanwhile.
---@param callback fun(binding: moon.Binding?, player: integer) The binding is nil if the player cancelled.
---@param options? moon.InputListenOptions
---@return fun() stop
function moon.input.listen(callback, options) end

---Whether `moon.input.listen` is waiting.
---@return boolean
function moon.input.listening() end

---Puts every action and axis back to the game's defaults.
function moon.input.reset_bindings() end

---Gives the keyboard and mouse to a player. They begin as player 1's.
---@param player integer
function moon.input.assign_keyboard(player) end

---Gamepads, read directly. Each belongs to a player.
---@class moon.pad
moon.pad = {}

---Whether the button is held. A tap shorter than a tick is down for one.
---@param button moon.PadButton
---@param player? integer Default 1.
---@return boolean
function moon.pad.down(button, player) end

---Whether the button went down since the tick before.
---@param button moon.PadButton
---@param player? integer Default 1.
---@return boolean
function moon.pad.pressed(button, player) end

---Whether the button came up since the tick before.
---@param button moon.PadButton
---@param player? integer Default 1.
---@return boolean
function moon.pad.released(button, player) end

---From 0 to 1, with no dead zone.
---@param button moon.PadButton
---@param player? integer Default 1.
---@return number
function moon.pad.value(button, player) end

---A stick, with a dead zone of 0.2 and a length of at most 1.
---@param side "left"|"right"
---@param player? integer Default 1.
---@return number x
---@return number y Positive is down.
function moon.pad.stick(side, player) end

---Whether the player has a pad.
---@param player? integer Default 1.
---@return boolean
function moon.pad.connected(player) end

---Whether the pad came since the tick before.
---@param player? integer Default 1.
---@return boolean
function moon.pad.plugged(player) end

---Whether the pad went since the tick before.
---@param player? integer Default 1.
---@return boolean
function moon.pad.unplugged(player) end

---The name of the player's pad, or of the last that they had.
---@param player? integer Default 1.
---@return string?
function moon.pad.name(player) end

---The players who have a pad, in order.
---@return integer[]
function moon.pad.list() end

---Plugs a pad in. Pressing or moving anything on it does that too.
---@param player? integer Default 1.
---@param name? string
function moon.test.connect_pad(player, name) end

---Unplugs a pad.
---@param player? integer Default 1.
function moon.test.disconnect_pad(player) end

---Holds a pad's button from the next tick on.
---@param button moon.PadButton
---@param player? integer Default 1.
function moon.test.press_pad(button, player) end

---Lets a pad's button go from the next tick on.
---@param button moon.PadButton
---@param player? integer Default 1.
function moon.test.release_pad(button, player) end

---Holds a trigger part of the way down.
---@param side "left"|"right"
---@param value number From 0 to 1.
---@param player? integer Default 1.
function moon.test.move_trigger(side, value, player) end

---Holds a stick where the device would report it, before any dead zone.
---@param side "left"|"right"
---@param x number From -1 to 1.
---@param y number From -1 to 1; positive is down.
---@param player? integer Default 1.
function moon.test.move_stick(side, x, y, player) end

---Holds or releases an action from the next tick on, as one more binding would.
---@param action string|moon.Action
---@param value boolean|number From 0 to 1.
---@param player? integer Default 1.
function moon.test.set_action(action, value, player) end

---Holds an axis from the next tick on, with no dead zone.
---@param axis string|moon.Axis
---@param x number
---@param y? number
---@param player? integer Default 1.
function moon.test.set_axis(axis, x, y, player) end
