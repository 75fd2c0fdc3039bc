---@meta

---In test files, `assert` also has these. Any can be negated or reworded with `is`, `are`, `has`, `not` and `no`,
---joined by dots or underscores: `assert.is_not_nil(x)`, `assert.are_not.same(a, b)`, `assert.has_no.errors(fn)`.
---@class Assert
---@field equal fun(expected: any, actual: any, message?: string) They are `==`.
---@field same fun(expected: any, actual: any, message?: string) They have the same contents at every depth.
---@field near fun(expected: number, actual: any, tolerance: number, message?: string)
---@field matches fun(pattern: string, actual: any, init?: integer, plain?: boolean)
---@field is_true fun(actual: any, message?: string)
---@field is_false fun(actual: any, message?: string)
---@field is_nil fun(actual: any, message?: string)
---@field truthy fun(actual: any, message?: string)
---@field falsy fun(actual: any, message?: string)
---@field has_error fun(fn: function, expected?: any) It raises an error; if one is given, that one.
---@field error_matches fun(fn: function, pattern: string, init?: integer, plain?: boolean)
---@field unique fun(list: table, deep?: boolean) No value is in it twice.
---@field spy fun(spy: Spy, message?: string): SpyAssert
---@field stub fun(stub: Spy, message?: string): SpyAssert
---@field array fun(list: table): Assert For `.has.holes(length)`.
---@field message fun(text: string): Assert Puts a text before the failure of what follows.
---@field register fun(self: Assert, kind: AssertWord, name: string, callback: function, yes?: string, no?: string)
---@field unregister fun(self: Assert, kind: AssertWord, name: string)
---@field [string] Assert
---@overload fun(value: any, ...: any): any
assert = {}

---@alias AssertWord "assertion"|"modifier"|"matcher"

---As in `assert.spy(s).was.called_with(1)` and `assert.spy(s).was_not.called()`.
---@class SpyAssert
---@field called fun(times?: integer)
---@field called_with fun(...: any) Some call had exactly these arguments. Any may be a matcher.
---@field returned_with fun(...: any)
---@field called_at_least fun(times: integer)
---@field called_at_most fun(times: integer)
---@field called_more_than fun(times: integer)
---@field called_less_than fun(times: integer)
---@field [string] SpyAssert

---A table that can be called, and keeps each call.
---@class Spy
---@field calls { vals: any[], refs: any[] }[] The arguments of each: copies as they were then, and themselves.
---@field returnvals { vals: any[], refs: any[] }[]
---@field call function The spy as a real function, which is what the engine takes as a callback.
---@field clear fun(self: Spy): Spy Forgets the calls.
---@field revert fun(self: Spy): function? Puts back what it replaced, as the end of its test does.
---@overload fun(...: any): any

---@class StubAnswers
---@field returns fun(...: any): Stub
---@field invokes fun(answer: function): Stub

---@class Stub: Spy, StubAnswers
---@field by_default StubAnswers
---@field on_call_with fun(...: any): StubAnswers

---@class SpyMaker
---@field new fun(callback?: function): Spy
---@field on fun(target: table, key: any): Spy Watches a function of a table, which still runs.
---@field is_spy fun(value: any): boolean
spy = {}

---Replaces a function of a table with one that returns the other arguments, or calls the one function among them.
---@class StubMaker
---@field new fun(target?: table, key?: any, ...: any): Stub
---@field is_stub fun(value: any): boolean
---@overload fun(target?: table, key?: any, ...: any): Stub
stub = {}

---Puts a spy, or a stub, on every function in a table, at any depth.
---@class MockMaker
---@field clear fun(target: table): table
---@field revert fun(target: table): table
---@overload fun(target: table, stubs?: boolean): table
mock = {}

---Stand-ins for arguments, worded as assertions are: `match.is_string()`, `match.is_not.near(1, 0.1)`.
---@class Match
---@field _ any Any value.
---@field is_ref fun(value: any): any This very table, whatever it held at the time.
---@field any_of fun(...: any): any
---@field all_of fun(...: any): any
---@field none_of fun(...: any): any
---@field [string] Match
---@overload fun(...: any): any
match = {}
