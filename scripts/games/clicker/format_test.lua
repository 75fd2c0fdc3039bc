---@diagnostic disable: undefined-field
local format = require("format")

describe("format", function()
  it("shortens amounts, rounding down", function()
    assert.equal("9999", format.amount(9999.9))
    assert.equal("12.3K", format.amount(12399))
    assert.equal("999.9K", format.amount(999999))
    assert.equal("1.0M", format.amount(1e6))
    assert.equal("1.00e+15", format.amount(1e15))
  end)

  it("gives a duration in its largest unit", function()
    assert.equal("59 s", format.duration(59))
    assert.equal("1 min", format.duration(60))
    assert.equal("24 h", format.duration(86400))
  end)
end)
