local view = moon.view

---@type table<breakout.Power, { sign: string, color: string }>
local LOOKS = {
  wide = { sign = "◀ ▶", color = "#7fe6ff" },
  split = { sign = "●●●", color = "#ffd866" },
  life = { sign = "♥", color = "#ff7d9c" },
}

---@param bindings { get_x: (fun(): number), get_y: (fun(): number), get_power: (fun(): breakout.Power) }
---@return moon.View
return function(bindings)
  local look = LOOKS[bindings.get_power()]
  return view.Container {
    x = bindings.get_x,
    y = bindings.get_y,
    rotation = function()
      return math.sin(bindings.get_y() / 25) * 0.2
    end,
    view.Shape { width = 46, height = 22, radius = 11, stroke = 2, color = look.color, fill = "#120d26" },
    view.Text { text = look.sign, size = 12, color = look.color, align = "center", anchor_y = 0.5 },
  }
end
