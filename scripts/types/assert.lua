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
---@field [string] Assert
---@overload fun(value: any, ...: any): any
assert = {}
