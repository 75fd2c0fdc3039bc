use super::*;
use crate::save::document::{Document, Flaw};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const FIXTURE: &str = include_str!("../../../tests/fixtures/saves/format-1/save.lua");
const FIXTURE_SLOT: &str = include_str!("../../../tests/fixtures/saves/format-1/slots/+day 1%2f2.lua");

fn printed(value: Value) -> String {
    Document { version: Some(1), fields: vec![(Value::text("v"), value)] }.print().unwrap()
}

fn parsed(text: &str) -> Document {
    Document::parse("save.lua", text.as_bytes()).unwrap()
}

#[test]
fn format_1_opens() {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("slots")).unwrap();
    fs::write(folder.path().join("save.lua"), FIXTURE).unwrap();
    fs::write(folder.path().join("slots/+day 1%2f2.lua"), FIXTURE_SLOT).unwrap();
    let mut saves = open(&folder);
    assert_eq!((saves.version(), saves.get("signals", "best")), (Some(2), number(120)));
    assert_eq!(saves.get("signals", "name"), Some(Value::String(["Zoë \"🌙\"\n\0".as_bytes(), b"\xff"].concat())));
    assert_eq!(saves.slots(), ["Day 1/2"]);
    let content = Value::Table(vec![(Value::text("level"), Value::Number(3.0))]);
    assert_eq!(saves.read_slot("Day 1/2"), Ok(Some((1, content))));
    assert!(saves.take_warnings().is_empty());
    assert!(parsed(FIXTURE).print().unwrap().lines().eq(FIXTURE.lines()));
}

#[test]
fn what_a_person_types_is_understood() {
    let typed = "\u{feff}-- mine\r\nreturn { --[==[ ]] ]==]\r\n v = { 0xFF; nil, - .5e+1, 'it\\'s\\65\\u{e9}\\z  !', \
                 [[\nlong]], [ [[k]] ] = image('a'), gone = nil, x = 1, x = -math.huge, }, };";
    let plain = r#"return { v = { 255, [3] = -5, [4] = "it'sAé!", [5] = "long", k = image "a", x = -1/0 } }"#;
    let utf16: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Document::parse("", &utf16).unwrap().fields, parsed(plain).fields);
}

#[test]
fn errors_name_file_line_and_cause() {
    let cases = [
        ("", "save.lua:1: the file is empty"),
        ("return {\na = 1\nb = 2 }", "save.lua:3: expected ',' or '}', found 'b'"),
        ("return {\na = os.exit() }", "save.lua:2: expected a value, found 'os'"),
        ("return { a = 'b\n' }", "save.lua:1: a string is not closed"),
        ("return { a = 1x }", "save.lua:1: '1x' is not a number"),
        ("return { [0/0] = 1 }", "save.lua:1: a key must be"),
        ("return { version = 1.5 }", "save.lua: 'version' must be a whole number"),
        (&"{".repeat(100_000), "save.lua:1: tables are nested more than 100 deep"),
        (&"{[".repeat(100_000), "save.lua:1: tables are nested more than 100 deep"),
        (&format!("{{{}}}", "nil,".repeat(2 * MAX_VALUES + 1)), "save.lua:1: the file holds more than"),
    ];
    for (text, expected) in cases {
        let Err(Flaw::Corrupt(message)) = Document::parse("save.lua", text.as_bytes()) else { panic!("{expected}") };
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn every_truncation_is_corrupt() {
    for length in 0..FIXTURE.trim_end().len() {
        assert!(matches!(Document::parse("", &FIXTURE.as_bytes()[..length]), Err(Flaw::Corrupt(_))), "{length}");
    }
}

fn values() -> impl Strategy<Value = Value> {
    let strings = || vec(any::<char>(), 0..8).prop_map(String::from_iter);
    let special = select(vec![f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -0.0, f64::MAX, 5e-324, 1e16, 0.1]);
    let plain = prop_oneof![
        any::<bool>().prop_map(Value::Boolean),
        prop_oneof![any::<u64>().prop_map(f64::from_bits), (-1..5).prop_map(f64::from), special]
            .prop_map(Value::Number),
        vec(any::<u8>(), 0..8).prop_map(Value::String),
        strings().prop_map(|text| Value::text(&text)),
        select(vec!["a", "nil", "end", "_1", "1a", "format", "math"]).prop_map(Value::text),
    ];
    let keys = plain.clone().prop_filter("NaN is no key", Value::is_key);
    let assets = strings().prop_map(|path| Value::Asset { kind: "image".into(), path });
    prop_oneof![5 => plain, 1 => assets]
        .prop_recursive(4, 64, 10, move |inner| vec((keys.clone(), inner), 0..10).prop_map(Value::Table))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn values_come_back_exactly(mut value in values()) {
        value.prepare().unwrap();
        prop_assert!(parsed(&printed(value.clone())).take("v").unwrap().same(&value));
    }

    #[test]
    fn damaged_text_never_panics(
        value in values(),
        damage in vec((any::<Index>(), 0..3usize, prop_oneof![any::<u8>(), select(&b"{}[]=\\\"'-.exu0\n"[..])]), 1..5),
    ) {
        let mut bytes = printed(value).into_bytes();
        for (at, removed, byte) in damage {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), [byte]);
        }
        if let Ok(document) = Document::parse("", &bytes) {
            parsed(&document.print().unwrap());
        }
    }
}
