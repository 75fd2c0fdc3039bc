use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::order::plan;
use super::{Control, Manifest};

fn parse(text: &str) -> Result<Manifest, String> {
    Manifest::parse(text.as_bytes())
}

fn with(more: &str) -> Result<Manifest, String> {
    parse(&format!("id = 'a'\nversion = '1.0.0'\n{more}"))
}

#[test]
fn versions_and_ranges_are_read_as_people_write_them() {
    for (given, meant) in [("1", "1.0.0"), ("v1.2", "1.2.0"), ("1.2-beta", "1.2.0-beta"), ("0.1.2+x", "0.1.2+x")] {
        assert_eq!(parse(&format!("id = 'a'\nversion = '{given}'")).unwrap().version.to_string(), meant);
    }
    let ranges = with("depends = { b = '>=1.0 <2.0', c = '1.x' }").unwrap().depends;
    assert_eq!(Vec::from_iter(ranges.iter().map(|(_, range)| range.to_string())), [">=1.0, <2.0", "1.*"]);
}

#[test]
fn each_flaw_is_named() {
    let cases = [
        (parse(""), "needs a line such as id ="),
        (parse("id = 'a'"), "needs a line such as version ="),
        (parse("id = '../a'\nversion = '1'"), "an id is"),
        (parse("id = 'game'\nversion = '1'"), "an id is"),
        (parse("id = 'a'\nversion = 1.0"), "version should be text in quotes"),
        (with("depends = { b = 'new' }"), "depends.b cannot be \"new\""),
        (with("\nname = \"x"), "mod.toml:4: "),
        (with("settings = { x = { default = 5, max = 3 } }"), "a default between them"),
        (with("settings = { x = nan }"), "should be a number"),
        (with("settings = { x = { defualt = 1 } }"), "did you mean 'default'?"),
        (with("settings = { x = { default = 'a', choices = ['b'] } }"), "among at most"),
        (with(&format!("x = {}", "[".repeat(30_000))), "mod.toml:3: "),
        (with(&"#".repeat(70_000)), "larger than 64 KiB"),
    ];
    for (result, text) in cases {
        let problem = result.err().unwrap_or_default();
        assert!(problem.contains(text), "no {text:?} in {problem:?}");
    }
}

#[test]
fn settings_keep_their_order_and_get_a_range() {
    let settings = with("[settings]\nzoom = 2\nalpha = 0.5\n[settings.mid]\ndefault = true").unwrap().settings;
    assert_eq!(Vec::from_iter(settings.iter().map(|setting| &*setting.name)), ["zoom", "alpha", "mid"]);
    assert!(matches!(settings[0].control, Control::Number { min: 0.0, max: 8.0, step: 1.0, .. }));
}

#[test]
fn a_game_is_named_by_id_or_path() {
    let manifest = with(r"game = ['..\Rocks\', 'dodge']").unwrap();
    assert!(["rocks", "rocks.zip", "dodge"].iter().all(|game| manifest.is_for(game)) && !manifest.is_for("clicker"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_damage_to_a_manifest_panics(edits in prop::collection::vec((any::<usize>(), any::<u8>()), 1..4)) {
        let mut bytes = b"id='a'\nversion='1.2-b'\ndepends={b='>=1 <2'}\n[settings]\nx={default=1.5,min=0,step=1}".to_vec();
        for (at, byte) in edits {
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        let _ = Manifest::parse(&bytes);
    }

    #[test]
    fn any_plan_keeps_every_rule(edges in prop::collection::vec((0..6usize, 0..3usize, 0..7usize), 0..12)) {
        let manifests = Vec::from_iter((0..6).map(|id| {
            let list = |kind| Vec::from_iter(edges.iter().filter(|e| (e.0, e.1) == (id, kind)).map(|e| e.2.to_string()));
            let relations = format!("depends={:?}\noptional={:?}\nconflicts={:?}", list(0), list(1), list(2));
            parse(&format!("id='{id}'\nversion='1'\n{relations}")).unwrap()
        }));
        let found = plan(manifests.iter(), BTreeMap::new());
        prop_assert_eq!(&found.order, &plan(manifests.iter().rev(), BTreeMap::new()).order);
        prop_assert_eq!(found.order.len() + found.skipped.len(), 6);
        for (position, id) in found.order.iter().enumerate() {
            let manifest = manifests.iter().find(|manifest| manifest.id == *id).unwrap();
            prop_assert!(manifest.depends.iter().all(|(other, _)| found.order[..position].contains(other)));
            prop_assert!(manifest.conflicts.iter().all(|(other, _)| other == id || !found.order.contains(other)));
        }
    }
}
