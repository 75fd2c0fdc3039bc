-- The rows of the overlay's main panel.

local check = require("moon.core.check")
local contributors = require("moon.debug.contributors")
local controls = require("moon.debug.controls")
local draw = require("moon.draw.draw")
local game = require("moon.game")
local inspect = require("moon.debug.inspect")
local kit = require("moon.debug.kit")
local plain = require("moon.debug.plain")
local profile = require("moon.debug.profile")
local series = require("moon.debug.series")
local stats = require("moon.debug.stats")

local MAX_SYSTEMS, GRAPH_POINTS = 8, 120
---The parts of the engine that loop.lua times, and when they run.
---@type table<string, any>
local PARTS = {
  ["(processes)"] = "tick",
  ["(physics)"] = "tick",
  ["(UI, effects)"] = "tick",
  ["(drawing scenes)"] = "draw",
  ["(drawing UI)"] = "draw",
}
---Times that differ by less count as the same, and a part that takes less has nothing to do.
local LEAST_MILLISECONDS = 0.05

---Whether the panel is down to its first row.
local folded = false

table.insert(controls.on_forget, function()
  folded = false
end)

---@param milliseconds number
---@return string
local function color_of_frame(milliseconds)
  local late = milliseconds * math.min(game.config().tick_rate, 60) / 1000
  return late < 1.25 and kit.GREEN or late < 2.25 and kit.AMBER or kit.RED
end

---@return moonlet.Row
local function rate_row()
  local average = series.summary(profile.frames)
  local rate = average > 0 and ("%.0f"):format(1000 / average) or "-"
  local time = average > 0 and kit.duration(average) or ""
  return {
    text = "FPS",
    value = rate,
    height = kit.line + 5,
    click = function()
      folded = not folded
    end,
    paint = function(x, y, width, height)
      local style = { bold = true, size = kit.font * 1.6, color = color_of_frame(average) }
      kit.text(rate, x, y + height / 2 - 1, style)
      kit.text("FPS", x + kit.measure(rate, style) + 4, y + height / 2 + 1, { color = kit.DIM })
      kit.text(time, x + width - 12, y + height / 2 + 1, { mono = true, right = true })
      kit.chevron(x + width - 3, y + height / 2 + 1, folded)
    end,
  }
end

---A bar for each frame, with the scripts' part of it solid, and a line at the time that a tick stands for.
---@param x number
---@param y number
---@param width number
---@param height number
local function paint_graph(x, y, width, height)
  y, height = y + 1, height - 5
  local frames, budget = profile.frames, 1000 / math.min(game.config().tick_rate, 60)
  local top, step = math.min(math.max(select(3, series.summary(frames)), 2 * budget), 6 * budget), width / frames.size
  kit.box(x, y, width, height, kit.WELL, 2)
  for age = 0, frames.count - 1 do
    local whole, left = series.at(frames, age), x + width - (age + 1) * step
    local tall, solid = math.min(whole / top, 1) * height, math.min(series.at(profile.work, age) / top, 1) * height
    draw.rect(left, y + height - tall, step, tall, color_of_frame(whole) .. "70")
    draw.rect(left, y + height - solid, step, solid, kit.BLUE)
  end
  draw.rect(x, math.floor(y + height - budget / top * height), width, 1, "#ffffff50")
end

---@param rows moonlet.Row[]
local function add_warnings(rows)
  for _, record in ipairs(inspect.system_records()) do
    local failure = profile.time(record, record.phase == "draw" and "draw" or "tick") and profile.uncompiled(record)
    if failure then
      local words = ("%s: the loop of '%s' is not compiled: %s"):format(failure.place, record.name, failure.reason)
      rows[#rows + 1] = { text = kit.tidy(words), note = true, color = kit.AMBER }
    end
  end
end

---The slowest, in their running order, so that rows keep their places.
---@param rows moonlet.Row[]
local function add_systems(rows)
  ---@type table[], table[], number
  local timed, slowest, total = {}, {}, 0
  for _, record in ipairs(inspect.system_records()) do
    local time = record.enabled and profile.time(record, record.phase == "draw" and "draw" or "tick")
    timed[#timed + 1] = time and { name = record.name, time = time, record = record } or nil
  end
  for _, name in ipairs(check.names(PARTS)) do
    local time = profile.time(name, PARTS[name]) or 0
    timed[#timed + 1] = time >= LEAST_MILLISECONDS and { name = name, time = time } or nil
  end
  for index, item in ipairs(timed) do
    slowest[index], total = item, total + item.time
    item.index, item.rank = index, math.floor(item.time / LEAST_MILLISECONDS)
  end
  table.sort(slowest, function(a, b)
    return a.rank > b.rank or a.rank == b.rank and a.index < b.index
  end)
  local shown = contributors.flag("systems.all") and #timed or MAX_SYSTEMS
  ---@type number
  local rest = 0
  for index = shown + 1, #slowest do
    slowest[index].hidden, rest = true, rest + slowest[index].time
  end
  rows[#rows + 1] = timed[1] and { text = "systems", heading = true }
  for _, item in ipairs(timed) do
    local row = { text = kit.tidy(item.name), value = kit.duration(item.time), share = item.time / math.max(total, 1) }
    if item.record and item.record.failed then
      row.value, row.color = "failed", kit.RED
    elseif item.record and profile.uncompiled(item.record) then
      row.color = kit.AMBER
    end
    rows[#rows + 1] = not item.hidden and row or nil
  end
  rows[#rows + 1] = #timed > shown and { text = #timed - shown .. " others", value = kit.duration(rest) } or nil
end

---@param name string
---@param samples moonlet.Series
---@return moonlet.Row
local function statistic_row(name, samples)
  local average, least, most = series.summary(samples)
  local function short(number)
    return (plain.number(number, math.abs(number) >= 100 and math.abs(number) < 1e9 and "%.0f" or "%.3g"))
  end
  local value = short(samples[samples.last] or 0) .. (kit.compact and "" or (" (avg %s)"):format(short(average)))
  local function paint(x, y, width, height)
    local style, line, count =
      { mono = true, right = true, room = width * 0.7 }, {}, math.min(samples.count, GRAPH_POINTS)
    local middle, low, tall = y + kit.line / 2, y + height - 3, height - kit.line - 5
    kit.text(value, x + width, middle, style)
    kit.text(kit.tidy(name), x, middle, { color = kit.DIM, room = width - kit.measure(value, style) - 6 })
    kit.box(x, low - tall - 2, width, tall + 4, kit.WELL, 2)
    for index = 1, count do
      local age = math.floor((index - 1) * samples.count / count)
      local share = most > least and (series.at(samples, age) - least) / (most - least) or 0.5
      line[2 * index - 1], line[2 * index] = x + width - width * age / samples.size, low - tall * share
    end
    draw.polyline(line, kit.GREEN, { stroke = 1 })
  end
  return { text = kit.tidy(name), value = value, paint = paint, height = 2 * kit.line + 2 }
end

---@param rows moonlet.Row[]
local function add_flags(rows)
  rows[#rows + 1] = { text = "flags", heading = true }
  for _, contributor in ipairs(contributors.all()) do
    for _, flag in ipairs(check.names(contributor.flags)) do
      local name, on = contributor.name .. "." .. flag, contributors.is_on(contributor, flag, "")
      local function flip()
        controls.flags[name] = not on
      end
      rows[#rows + 1] = { text = kit.tidy(name), checked = on, click = flip }
    end
  end
end

---@param contributed moonlet.Row[]
---@return moonlet.Row[]
return function(contributed)
  if folded then
    return { rate_row() }
  end
  ---@type moonlet.Row[]
  local rows = {
    rate_row(),
    { text = "Frame times", paint = paint_graph, height = kit.compact and 22 or 46 },
    { text = "Entities", value = kit.count(inspect.count_entities()) },
    { text = "Lua memory", value = ("%.1f MB"):format(collectgarbage("count") / 1024) },
    { text = "Tick", value = kit.duration((series.summary(profile.tick))) },
    { text = "Draw", value = kit.duration((series.summary(profile.draw))) },
  }
  add_warnings(rows)
  if contributors.flag("systems.times") then
    add_systems(rows)
  end
  rows[#rows + 1] = stats.names[1] and { text = "stats", heading = true }
  for _, name in ipairs(stats.names) do
    rows[#rows + 1] = statistic_row(name, stats.by_name[name])
  end
  table.move(contributed, 1, #contributed, #rows + 1, rows)
  add_flags(rows)
  return rows
end
