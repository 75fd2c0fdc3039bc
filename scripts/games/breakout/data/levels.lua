-- The walls, in order; after the last they come round again, faster. A letter is a brick from tuning.lua, and a dot
-- is a gap. Twelve fit across. Redraw the wall that you are playing, and save: it is built again at once.

---@type { name: string, wall: string }[]
return {
  {
    name = "Rainbow",
    wall = [[
      rrrrrHHrrrrr
      oooooooooooo
      yyyyyyyyyyyy
      gggggggggggg
      bbbbbbbbbbbb
    ]],
  },
  {
    name = "Pyramid",
    wall = [[
      .....HH.....
      ....rrrr....
      ...oooooo...
      ..yyyHHyyy..
      .gggggggggg.
      XbbbbbbbbbbX
    ]],
  },
  {
    name = "Visitor",
    wall = [[
      ..y......y..
      ...g....g...
      ..gggggggg..
      .ggHggggHgg.
      gggggggggggg
      b.bbbbbbbb.b
      b.b......b.b
      ...XX..XX...
    ]],
  },
  {
    name = "Crescent",
    wall = [[
      ...yyyy...b.
      ..yyyo......
      .yyyo...H...
      .yyHo......b
      .yyyo....X..
      ..yyyo......
      X..yyyyoo..H
    ]],
  },
  {
    name = "Fortress",
    wall = [[
      H.H.HHHH.H.H
      rrrrrrrrrrrr
      oXooyyyyooXo
      oXooyHHyooXo
      gggggggggggg
      XXbbHHHHbbXX
    ]],
  },
}
