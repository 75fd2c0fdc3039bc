local tuning = require("data.tuning")

local view = moon.view

---A headline with a hint under it. It is hidden while there is no headline.
---@param bindings { get_message: (fun(): string?, string?), get_age: (fun(): number) }
---@return moon.View
return function(bindings)
  local headline = view.Text {
    name = "headline",
    size = 48,
    weight = "bold",
    letter_spacing = 8,
    align = "center",
    anchor_y = 1,
    shadow_blur = 16,
    shadow_color = "#ff5da2",
  }
  local hint = view.Text { name = "hint", y = 8, line_height = 1.7, align = "center", color = "#c9d3ff", outline = 2 }
  return view.Container {
    x = tuning.width / 2,
    refresh = function(self)
      headline.text, hint.text = bindings.get_message()
      self.visible, self.alpha = headline.text ~= nil, math.min(1, bindings.get_age() * 3)
      self.y = tuning.height * 0.68 - 40 * (1 - moon.ease.out_back(self.alpha))
    end,
    headline,
    hint,
  }
end
