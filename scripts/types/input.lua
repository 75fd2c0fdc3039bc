---@meta

---A key by its position on a US keyboard, such as "w", "left", "space" or "left_shift"; or a button, "mouse_left".
---@alias moon.Key string

---The keyboard and the mouse, as this tick sees them.
---@class moon.input
moon.input = {}

---Whether the key is held. A tap shorter than a tick is down for one.
---@param key moon.Key
---@return boolean
function moon.input.down(key) end

---Whether the key went down since the tick before.
---@param key moon.Key
---@return boolean
function moon.input.pressed(key) end

---Whether the key came up since the tick before.
---@param key moon.Key
---@return boolean
function moon.input.released(key) end

---The mouse's position on the screen, in game units.
---@return number x
---@return number y
function moon.input.mouse() end

---How many lines the wheel turned since the tick before; y is positive away from the player.
---@return number x
---@return number y
function moon.input.wheel() end

---Whether the window has the focus.
---@return boolean
function moon.input.focused() end
