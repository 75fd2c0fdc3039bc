local support = {}

-- Starts a game that exists only for this test.
function support.start(main, files, options)
  for path, text in pairs(files or {}) do
    moon.test.edit(path, text)
  end
  moon.test.edit("main.lua", main)
  moon.test.start(options)
end

-- Saves an edit that must load. Returns the warnings about stale code.
function support.edit(old, new, path)
  moon.test.edit(path or "main.lua", old, new)
  return select(2, assert(moon.test.reload()))
end

local function expect_text(message, ...)
  for _, text in ipairs({ ... }) do
    if not tostring(message):find(text, 1, true) then
      error(("expected a message with %q, got %q"):format(text, tostring(message)), 0)
    end
  end
end
support.contains = expect_text

-- Checks that `fn` raises an error that has each of the texts.
function support.fails(fn, ...)
  local ok, problem = pcall(fn)
  expect_text(not ok and problem or "no error", ...)
end

-- Checks that the engine catches exactly one error while `fn` runs, and that it has each of the texts.
function support.reports(fn, ...)
  local errors = moon.test.errors(fn)
  assert(#errors == 1, "expected one error, got " .. #errors .. ": " .. table.concat(errors, " | "))
  expect_text(errors[1], ...)
end

-- A list, and a function that makes callbacks which add to it.
function support.log()
  local entries = {}
  return entries, function(entry)
    return function(value)
      entries[#entries + 1] = entry or value
    end
  end
end

function support.memory()
  collectgarbage()
  collectgarbage()
  return collectgarbage("count")
end

-- Kilobytes that `fn` allocates once it is warm. Interpreted code allocates each component reference and compiled code
-- does not, so this also tells whether a loop compiled. The collector may run meanwhile, hence the several tries.
function support.garbage(fn)
  for _ = 1, 5 do
    fn()
  end
  local samples = {}
  for index = 1, 5 do
    local before = support.memory()
    fn()
    samples[index] = math.abs(collectgarbage("count") - before)
  end
  table.sort(samples)
  return samples[3]
end

return support
