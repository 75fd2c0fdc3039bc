---Makes a binding that reads one field of a model: `bind(rock, "x")` is `function() return rock.x end`.
---@param model table
---@param field string
---@return fun(): any
return function(model, field)
  return function()
    return model[field]
  end
end
