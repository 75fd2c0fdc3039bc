//! The annotations in `scripts/types` describe the live API, no more and no less.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Desk, files_under, repository};

/// Prints the name of every function and value under `moon`. Look-up tables are not entered.
const LIST: &str = "it('lists', function()
  local function list(area, path)
    for name, value in pairs(area) do
      if type(value) == 'table' and type(getmetatable(value)) ~= 'string' and name ~= 'ease' then
        list(value, path .. '.' .. name)
      else
        print(path .. '.' .. name)
      end
    end
  end
  list(moon, 'moon')
end)";

fn annotations() -> String {
    files_under(&repository().join("scripts/types"), ".lua")
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect()
}

#[test]
fn every_name_under_moon_is_annotated_and_every_annotation_is_live() {
    let mut described = BTreeSet::new();
    let (text, mut class) = (annotations(), String::new());
    for line in text.lines() {
        if let Some(name) = line.strip_prefix("---@class ") {
            class = name.into();
        } else if let Some(field) = line.strip_prefix("---@field ").filter(|_| !class.contains(char::is_uppercase)) {
            described.insert(format!("{class}.{}", field.split(' ').next().unwrap()));
        } else if let Some((name, _)) = line.strip_prefix("function ").and_then(|rest| rest.split_once('(')) {
            described.extend(name.starts_with("moon.").then(|| name.to_string()));
        } else if let Some(name) = line.strip_suffix(" = nil") {
            described.insert(name.into());
        }
    }
    let desk = Desk::new();
    desk.write("api_test.lua", LIST);
    let out = desk.run("test").expect(0, &[]).out;
    let live: BTreeSet<String> = out.lines().filter(|line| line.starts_with("moon.")).map(String::from).collect();
    assert!(live.len() > 80);
    assert_eq!(live.symmetric_difference(&described).collect::<Vec<_>>(), Vec::<&String>::new());
}

/// A handle lists its members when asked for one that it lacks.
#[test]
fn each_handle_has_exactly_its_annotated_members() {
    let handles = [
        ("Component", "moon.component('A')"),
        ("System", "moon.system('a', { run = print })"),
        ("Signal", "moon.signal('a', 0)"),
        ("Store", "moon.store('a', {})"),
        ("Event", "moon.event('a')"),
        ("Scene", "moon.scene('a')"),
        ("Channel", "moon.audio.channel('sfx')"),
        ("Process", "moon.after(1, print)"),
    ];
    let text = annotations();
    for (class, expression) in handles {
        let block = text.split(&format!("---@class moon.{class}\n")).nth(1).unwrap();
        let fields = block.lines().map_while(|line| line.strip_prefix("---@field ")?.split(' ').next());
        let prefix = format!("function {class}:");
        let methods = text.lines().filter_map(|line| line.strip_prefix(&prefix)?.split('(').next());
        let members = Vec::from_iter(fields.chain(methods).collect::<BTreeSet<_>>()).join(", ");
        let desk = Desk::with_game(&format!("return ({expression}).zzzzzzzzzzzzzzzzzzzz"));
        desk.run("run game --headless --frames 0").expect(1, &[&format!("(there are: {members})")]);
    }
}
