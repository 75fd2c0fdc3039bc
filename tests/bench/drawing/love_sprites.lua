-- luacheck: globals love

local COUNT = 100000

local scene, sprites = {}, {}
local batch = love.graphics.newSpriteBatch(love.graphics.newImage("dot.png"), COUNT, "stream")

for index = 1, COUNT do
  sprites[index] =
    { x = index * 37 % 800, y = index * 91 % 600, dx = index * 13 % 200 - 100, dy = index * 29 % 200 - 100 }
end

function scene.submit()
  local dt = 1 / 60
  batch:clear()
  for index = 1, COUNT do
    local sprite = sprites[index]
    sprite.x, sprite.y = sprite.x + sprite.dx * dt, sprite.y + sprite.dy * dt
    if sprite.x < 0 or sprite.x > 800 then
      sprite.dx = -sprite.dx
    end
    if sprite.y < 0 or sprite.y > 600 then
      sprite.dy = -sprite.dy
    end
    batch:add(sprite.x - 1, sprite.y - 1)
  end
  batch:flush()
end

function scene.rasterise()
  love.graphics.draw(batch)
end

return scene
