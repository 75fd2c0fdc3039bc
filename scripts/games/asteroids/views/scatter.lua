---A number in 0..1 that looks random, but is always the same for a seed. Views use it in place of `math.random`:
---a reload builds them again, which must change neither their look nor the game's luck.
---@param seed number
---@return number
return function(seed)
  return math.sin(seed * 12.9898) * 43758.5453 % 1
end
