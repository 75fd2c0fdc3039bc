-- Random operations on the world, also from inside queries and systems, against a model made of plain tables.

local KINDS = {
  moon.component("Number", { value = 0 }),
  moon.component("Caption", { value = "" }),
  moon.component("Mixed", { value = 0, flag = false, note = "" }),
  moon.component("Marker"),
}
local MARKER = KINDS[4]

local function run(seed)
  math.randomseed(seed)
  local random = math.random
  local model, parents, ids, references, stamp = {}, {}, {}, {}, 0

  local function pick()
    return ids[random(math.max(#ids - 400, 1), math.max(#ids, 1))]
  end

  local function give(id, kind)
    stamp = stamp + 1
    moon.add(id, kind == MARKER and kind or kind { value = stamp })
    model[id][kind] = kind == MARKER or stamp
  end

  local function forget(id)
    model[id] = nil
    for child, parent in pairs(parents) do
      if parent == id then
        parents[child] = nil
        forget(child)
      end
    end
  end

  local function matches(id, with, without)
    local parts = model[id]
    return parts and parts[with[1]] and parts[with[2]] and not parts[without] and true or false
  end

  local operate

  -- An entity must be visited once if it matched at the start and matches at its turn, in slot order, and else never.
  local function checked_loop(depth, loop)
    local with, without = { KINDS[random(4)], KINDS[random(4)] }, KINDS[random(4)]
    local due, position = {}, 0
    for id in pairs(model) do
      due[#due + 1] = matches(id, with, without) and id or nil
    end
    table.sort(due, function(a, b)
      return a % 2 ^ 22 < b % 2 ^ 22
    end)
    assert.equal(#due, moon.count(with[1], with[2], moon.without(without)))
    local function next_due()
      repeat
        position = position + 1
      until not due[position] or matches(due[position], with, without)
      return due[position]
    end
    local whole = loop(with, without, function(id, first)
      assert.equal(next_due(), id)
      assert.equal(model[id][with[1]], first == true or first.value)
      if random() < 0.2 then
        operate(depth + 1, random() < 0.5 and id or nil)
      end
    end)
    assert.is_nil(whole and next_due() or nil)
  end

  local function query_loop(with, without, visit)
    for id, first in moon.query(with[1], with[2], moon.without(without)) do
      visit(id, first)
      if random() < 0.01 then
        return false
      end
    end
    return true
  end

  local function system_loop(with, without, visit)
    local system = moon.system("loop", { query = with, without = { without }, each = visit })
    system:enable()
    moon.test.frames(1)
    system:disable()
    return true
  end

  function operate(depth, subject)
    local roll, id, kind = random(), subject or pick(), KINDS[random(4)]
    if roll < 0.3 or not id then
      id = moon.spawn()
      ids[#ids + 1], model[id] = id, {}
      for _ = 1, random(0, 4) do
        give(id, KINDS[random(4)])
      end
    elseif roll < 0.62 then
      moon.destroy(id)
      forget(id)
    elseif roll < 0.72 and model[id] then
      give(id, kind)
    elseif roll < 0.8 and model[id] then
      moon.remove(id, kind)
      model[id][kind] = nil
    elseif roll < 0.85 and model[id] and model[id][kind] and kind ~= MARKER then
      references[random(50)] = { id = id, kind = kind, row = moon.get(id, kind) }
    elseif roll < 0.95 and next(references) then
      local held = references[random(50)]
      stamp = stamp + 1
      if held then
        held.row.value = stamp
        if model[held.id] and model[held.id][held.kind] then
          model[held.id][held.kind] = stamp
        end
      end
    elseif roll < 0.96 then
      local parent = pick()
      if model[id] and model[parent] and parent < id then
        moon.set_parent(id, parent)
        parents[id] = parent
      end
    elseif roll > 0.98 and depth < 2 then
      checked_loop(depth, depth == 0 and random() < 0.5 and system_loop or query_loop)
    end
  end

  for _ = 1, 6000 do
    operate(0)
  end
  local reused = false
  for _, id in ipairs(ids) do
    reused = reused or id > 2 ^ 22
    assert.equal(model[id] ~= nil, moon.alive(id))
    for _, kind in ipairs(KINDS) do
      local row = model[id] and moon.get(id, kind)
      assert.equal(model[id] and model[id][kind], row == true or row and row.value)
      assert.equal(row ~= nil, moon.has(id, kind))
    end
  end
  assert(reused, "the run should be long enough for slots to be used again")
end

describe("storage agrees with a model", function()
  for seed = 1, 8 do
    it("for seed " .. seed, function()
      run(seed)
    end)
  end
end)
