-- The game beside this file has the shared pause menu.

it("pauses, resumes and restarts", function()
  moon.test.start()
  moon.test.seconds(1)
  local scene = moon.scene.current()
  for _, button in ipairs({ "Resume", "Restart" }) do
    moon.test.tap("escape")
    assert.equal("pause_menu", moon.scene.current())
    moon.test.frames()
    moon.test.click_widget(button)
    moon.test.seconds(1)
    assert.equal(scene, moon.scene.current())
  end
end)
