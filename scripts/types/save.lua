---@meta

---What a migration is given, to change in place.
---@class moon.SaveData
---@field signals table<string, any>
---@field stores table<string, table>
---@field values table<string, any>

---What outlasts a run: values by key, and slots that each hold a whole game in progress.
---@class moon.save
moon.save = {}

---A copy of a saved value; `default` if there is none, or it has another type than `default`.
---@param key string
---@param default? any
---@return any
function moon.save.get(key, default) end

---Saves a copy of a value. Nil deletes it.
---@param key string
---@param value any
function moon.save.set(key, value) end

---The keys that have a value, sorted.
---@return string[]
function moon.save.keys() end

---Deletes all values and slots, and gives signals and stores that persist their initial values.
function moon.save.wipe() end

---Saves the scene stack with its entities and services, and the random stream.
---@param name string
---@param data? any Anything else to keep, for `after_restore` and `slot_data`.
function moon.save.write_slot(name, data) end

---Brings a slot back at the end of this tick, in place of all scenes.
---@param name string
---@return boolean loading
---@return string? reason Why not.
function moon.save.load_slot(name) end

---The `data` that a slot was written with, without loading it.
---@param name string
---@return any
function moon.save.slot_data(name) end

---Deletes a slot.
---@param name string
function moon.save.delete_slot(name) end

---The names of the slots that exist, sorted.
---@return string[]
function moon.save.slots() end
