---@meta

---@alias moon.LogLevel "debug"|"info"|"warn"|"error"

---@class moon.LogEntry
---@field level moon.LogLevel
---@field category string "engine" for the engine's own warnings, errors and notices.
---@field message string
---@field data? any A copy of what was given, as it was then.
---@field frame integer
---@field time number Game time, in seconds.
---@field text string All of it, formatted.

---@class moon.LogOptions
---@field level? moon.LogLevel|"none" Entries below it are dropped. Default "info".
---@field categories? string[] Entries of any other are dropped. Default: all are kept.
---@field entries? integer How many the buffer holds. Default 500.
---@field sink? fun(entry: moon.LogEntry) Gets each entry in place of standard error. The buffer gets it too.

---The logger. It works in a packed game too.
---@class moon.log
moon.log = {}

---Logs what matters only while something is being tracked down.
---@param category string
---@param message string
---@param data? any
function moon.log.debug(category, message, data) end

---Logs an ordinary event.
---@param category string
---@param message string
---@param data? any
function moon.log.info(category, message, data) end

---Logs a problem that the game gets over.
---@param category string
---@param message string
---@param data? any
function moon.log.warn(category, message, data) end

---Logs only: it raises no error, and does not fail the run.
---@param category string
---@param message string
---@param data? any
function moon.log.error(category, message, data) end

---The latest entries, oldest first.
---@param count? integer Default: all that the buffer holds.
---@return moon.LogEntry[]
function moon.log.recent(count) end

---The latest entries as lines of text.
---@param count? integer
---@return string
function moon.log.format(count) end

---Empties the buffer.
function moon.log.clear() end

---Drops entries below a level, until the game restarts.
---@param level moon.LogLevel|"none"
function moon.log.set_level(level) end

---Drops entries of other categories, until the game restarts.
---@param categories? string[] Nil or an empty list keeps all.
function moon.log.set_categories(categories) end
