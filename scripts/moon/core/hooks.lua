-- The moments in a game's life at which other parts of the engine join in. They add their functions as they load.

---@class moonlet.Hooks
local hooks = {
  ---A game or test is about to begin afresh. No script may run.
  ---@type fun()[]
  reset = {},
  ---The scripts have loaded or reloaded, or failed to: `moon.game` may say something else now.
  ---@type fun(config: table)[]
  configure = {},
  ---A tick has read its input, and nothing else has run yet.
  ---@type fun(dt: number)[]
  before_tick = {},
  ---Every part has taken the input that it wants, and the rest is the game's.
  ---@type fun()[]
  input_settled = {},
  ---The `update` phase is over, and `late` is to come.
  ---@type fun(dt: number)[]
  after_update = {},
  ---The `late` phase is over, and the running scene is still the one that it ran in.
  ---@type fun(dt: number)[]
  after_late = {},
  ---A tick is over and no script is running, so the scripts can be loaded again.
  ---@type fun()[]
  after_tick = {},
  ---A visible scene's draw systems are about to run.
  ---@type fun(scene: moonlet.SceneInstance)[]
  draw_scene = {},
  ---They have run.
  ---@type fun(scene: moonlet.SceneInstance)[]
  after_draw_scene = {},
  ---A scene's `enter` has run, or for the root scene the game's `start`.
  ---@type fun(scene: moonlet.SceneInstance)[]
  enter_scene = {},
  ---A scene's entities have been destroyed, and it is about to leave the stack.
  ---@type fun(scene: moonlet.SceneInstance)[]
  leave_scene = {},
  ---A reload has swapped in a script whose text differs.
  ---@type fun()[]
  new_code = {},
  ---What else a save slot keeps of each scene, under a name. `restore` is called once the scene's entities are back,
  ---and may be given anything, or nil.
  ---@type { name: string, capture: (fun(scene: any): any), restore: fun(scene: any, data: any) }[]
  slot_parts = {},
}

---@param list function[]
---@param argument? any
function hooks.run(list, argument)
  for index = 1, #list do
    list[index](argument)
  end
end
jit.off(hooks.run)

return hooks
