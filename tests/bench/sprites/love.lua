-- luacheck: globals love

local COUNT, FRAMES = 100000, 30

local sprites, batch = {}, nil
local frames, host, began = 0, 0, 0

function love.load()
  batch = love.graphics.newSpriteBatch(love.graphics.newImage("dot.png"), COUNT, "stream")
  for index = 1, COUNT do
    sprites[index] =
      { x = index * 37 % 800, y = index * 91 % 600, dx = index * 13 % 200 - 100, dy = index * 29 % 200 - 100 }
  end
end

function love.update()
  local now, dt = love.timer.getTime(), 1 / 60
  if frames == FRAMES then
    host, began = 0, now
  elseif frames == 2 * FRAMES then
    print("host", host * 1000 / FRAMES)
    print("frame", (now - began) * 1000 / FRAMES)
    love.event.quit()
  end
  frames = frames + 1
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
  host = host + love.timer.getTime() - now
end

function love.draw()
  love.graphics.draw(batch)
end
