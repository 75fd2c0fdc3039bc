-- How a change to a signal reaches subscribers, derived signals and effects.
--
-- Values are *pulled*: a derived signal checks its inputs whenever it is read, so it can never be half updated, and one
-- that nobody watches costs nothing and can be collected. Notices are *pushed*: each watcher (an effect, or a derived
-- signal that has subscribers) is linked straight to the signals at the bottom of what it read.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local listener = require("moon.state.listener")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local graph = {}

local same, call = values.same, listener.call

-- How often one change may come back to the same signal before it counts as a cycle.
local MAX_ROUNDS = 100

-- Grows with every change to any signal; `code` with every reload that changed a script.
local epoch, code = 0, 0
---@type any[], integer[], integer, integer
local queue, causes, queued, current = {}, {}, 0, 0
local holds, flushes = 0, 0
---The derived signals that are being worked out, outermost first.
local computing = {}

---@param node table
local function enqueue(node)
  if not node.queued then
    queued = queued + 1
    node.queued, queue[queued], causes[queued] = true, node, current
  end
end
graph.enqueue = enqueue

---Notes that the running derived signal or effect has read `node`.
---@param node table
function graph.track(node)
  local tracker = context.tracker
  if tracker and not tracker.has_read[node] then
    tracker.has_read[node] = true
    tracker.inputs[#tracker.inputs + 1] = { node = node, value = node.value, touches = node.touches }
  end
end

---Runs `fn` and records what it reads as the inputs of `node`.
---@param node table
---@param fn function
---@param argument? any
---@return boolean ok
---@return any result
function graph.observe(node, fn, argument)
  local outer = context.tracker
  node.inputs, node.has_read, context.tracker = {}, {}, node
  local ok, result = guard.try(fn, argument)
  node.has_read, context.tracker = nil, outer
  return ok, result
end

---@param nodes any[]
---@return string
local function cycle_text(nodes)
  local titles = {}
  for index, node in ipairs(nodes) do
    titles[index] = node.title or "the effect at " .. (stack.definition(node.fn) or "?")
  end
  return table.concat(titles, " -> ")
end

---@param node table
---@return boolean Whether anything that `node` read has changed since.
function graph.outdated(node)
  for _, input in ipairs(node.inputs) do
    local source = input.node
    if source.derived then
      graph.refresh(source)
    end
    if not same(source.value, input.value) or source.touches ~= input.touches then
      return true
    end
  end
  return false
end

---@param inputs any[]
---@return boolean
local function any_changed_in_place(inputs)
  for _, input in ipairs(inputs) do
    if input.node.touches ~= input.touches then
      return true
    end
  end
  return false
end

---@param node table
local function compute(node)
  if node.code == code and not graph.outdated(node) then
    return
  end
  local had_value, inputs = node.code, node.inputs
  node.code = false
  local ok, value = graph.observe(node, node.compute, node)
  if not ok then
    error(value, 0)
  elseif type(value) == "table" and rawequal(value, node.value) and any_changed_in_place(inputs) then
    -- It may be the very table that was changed, and there is no earlier copy to compare it with.
    node.touches, node.touched = (node.touches or 0) + 1, node.listening > 0
  elseif not (had_value and node.equals and node.equals(node.value, value)) then
    node.value = value
  end
  node.code = code
end

---Brings a derived signal's value up to date.
---@param node table
function graph.refresh(node)
  if node.checked == epoch then
    return
  elseif node.position then
    local cycle = { unpack(computing, node.position) }
    cycle[#cycle + 1] = node
    check.fail("signals depend on each other in a cycle: %s", cycle_text(cycle))
  end
  local position = #computing + 1
  computing[position], node.position = node, position
  local ok, problem = guard.try(compute, node)
  computing[position], node.position = nil, false
  if not ok then
    error(problem, 0)
  end
  node.checked = epoch
end

---@param watcher table
---@param wanted any[] Signals.
local function set_links(watcher, wanted)
  local old, links = watcher.links or {}, {}
  for _, signal in ipairs(wanted) do
    if not old[signal] then
      old[signal] = { watcher = watcher }
      signal.watchers[#signal.watchers + 1], signal.watching = old[signal], signal.watching + 1
    end
    links[signal], old[signal] = old[signal], nil
  end
  for signal, link in pairs(old) do
    link.dead, signal.watching = true, signal.watching - 1
    if signal.watching * 2 < #signal.watchers then
      signal.watchers = listener.living(signal.watchers)
    end
  end
  watcher.links = links
end

---Links a watcher to the signals under what it last read, and to no others.
---@param watcher table
function graph.link(watcher)
  local signals, met, open = {}, {}, { watcher }
  while #open > 0 do
    for _, input in ipairs(table.remove(open).inputs) do
      if not met[input.node] then
        met[input.node] = true
        table.insert(input.node.derived and open or signals, input.node)
      end
    end
  end
  set_links(watcher, signals)
end

---@param watcher table
function graph.unlink(watcher)
  set_links(watcher, {})
end

---Tells a signal's subscribers of its value, unless that is what they were last told.
---@param node table
function graph.tell(node)
  local value, previous = node.value, node.told
  if same(value, previous) and not node.touched then
    return
  end
  node.told, node.touched = value, false
  local list = node.listeners
  -- A loop would keep the script's own loop around `set` from compiling.
  if #list == 1 then
    call(list[1], value, previous)
  elseif #list > 1 then
    listener.call_all(node, value, previous)
  end
end

---@param index integer A place in the queue.
---@return any[]? cycle The chain of causes, if it leads back to the same node.
local function find_cycle(index)
  local chain, cause = { queue[index] }, causes[index]
  while cause > 0 do
    if chain[1].woken_by then
      table.insert(chain, 1, chain[1].woken_by)
    end
    table.insert(chain, 1, queue[cause])
    if queue[cause] == queue[index] then
      return chain
    end
    cause = causes[cause]
  end
end

---Serves the next node in the queue.
---@return any[]? cycle
local function serve()
  current = current + 1
  local node = queue[current]
  node.queued = false
  node.rounds, node.flush = node.flush == flushes and node.rounds + 1 or 1, flushes
  local cycle = node.rounds > MAX_ROUNDS and find_cycle(current)
  if cycle then
    return cycle
  end
  node.react(node)
end

local function flush()
  holds, flushes = 1, flushes + 1
  local cycle = serve()
  if queued > 1 then
    while not cycle and current < queued do
      cycle = serve()
    end
    for index = 2, queued do
      queue[index].queued, queue[index] = false, false
    end
  end
  queue[1], queued, current, holds = false, 0, 0, 0
  if cycle then
    check.fail("signals keep changing each other in a cycle: %s", cycle_text(cycle))
  end
end

---Holds notices back until `release`.
function graph.hold()
  holds = holds + 1
end

function graph.release()
  holds = holds - 1
  if holds == 0 and queued > 0 then
    flush()
  end
end

---@param what string
function graph.check_writable(what)
  if context.locked == "draw" then
    check.not_drawing(what)
  elseif computing[1] then
    check.fail("%s cannot be called while %s is worked out; use moon.effect", what, computing[#computing].title)
  end
end

---Gives a signal or store a new value, and tells whoever listens.
---@param node table
---@param value any
---@param in_place? boolean The value is the same table as before, with other contents.
function graph.write(node, value, in_place)
  epoch = epoch + 1
  if node.listening > 0 then
    if not node.queued then
      node.told = node.value
    end
    node.touched = node.touched or in_place or false
    enqueue(node)
  end
  node.value = value
  if in_place then
    node.touches = node.touches + 1
  end
  if node.watching > 0 then
    for _, link in ipairs(node.watchers) do
      if not link.dead then
        link.watcher.woken_by = node
        enqueue(link.watcher)
      end
    end
  end
  if holds == 0 and queued > 0 then
    flush()
  end
end

---Makes every derived signal work its value out again when next read.
---@param new_code boolean
function graph.invalidate(new_code)
  epoch, code = epoch + 1, new_code and code + 1 or code
end

function graph.reset()
  queue, causes, queued, current, holds, computing = {}, {}, 0, 0, 0, {}
  graph.invalidate(false)
end

return graph
