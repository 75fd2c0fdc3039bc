---@meta
-- luacheck: globals utf8 rawlen table.move

---As in Lua 5.3. It is described here, with `rawlen` and `table.move`, since editors take LuaJIT to lack them.
utf8 = {}

---A pattern that matches one character.
---@type string
utf8.charpattern = ""

---The text that has these code points.
---@param ... integer
---@return string
function utf8.char(...) end

---Loops over the characters: `for position, code in utf8.codes(text) do`.
---@param text string
---@return fun(): integer, integer
function utf8.codes(text) end

---The code points of the characters that begin between two bytes.
---@param text string
---@param first? integer Default 1.
---@param last? integer Default `first`.
---@return integer ...
function utf8.codepoint(text, first, last) end

---How many characters begin between two bytes.
---@param text string
---@param first? integer Default 1.
---@param last? integer Default -1.
---@return integer? count Nil if the text is not UTF-8.
---@return integer? position Of the first bad byte.
function utf8.len(text, first, last) end

---The byte at which a character begins.
---@param text string
---@param count integer Which character. A negative number counts backwards.
---@param from? integer The byte to count from.
---@return integer?
function utf8.offset(text, count, from) end

---A length, without calling `__len`.
---@param value table|string
---@return integer
function rawlen(value) end

---Copies the items from `first` to `last`, so that they begin at `position`.
---@param source table
---@param first integer
---@param last integer
---@param position integer
---@param target? table Default: the source.
---@return table target
function table.move(source, first, last, position, target) end
