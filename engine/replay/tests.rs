use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::edit::{Edit, original};
use super::*;
use crate::input::{self, Input, KEYS};
use crate::pads::{self, CONTROLS, MAX_PADS, Pads};
use crate::save::Snapshot;

fn events() -> impl Strategy<Value = Event> {
    use input::Event as In;
    let text = || any::<String>().prop_map(|text| text + "\n.\"#\r");
    let pair = || [-1e9..1e9, -1.0..1.0];
    let input = prop_oneof![
        (0..KEYS.len(), any::<bool>()).prop_map(|(key, down)| In::Key { key, down }),
        (0..KEYS.len()).prop_map(In::Repeat),
        any::<char>().prop_map(In::Letter),
        text().prop_map(In::Text),
        text().prop_map(In::Compose),
        text().prop_map(In::Clipboard),
        any::<bool>().prop_map(In::Touch),
        any::<bool>().prop_map(In::Focus),
        pair().prop_map(In::Pointer),
        pair().prop_map(In::Wheel),
    ];
    let pad = prop_oneof![
        (0..MAX_PADS, text()).prop_map(|(pad, name)| pads::Event::Connected { pad, name }),
        (0..MAX_PADS).prop_map(|pad| pads::Event::Disconnected { pad }),
        (0..MAX_PADS, 0..CONTROLS.len(), 0.0..1.0).prop_map(|(pad, control, value)| pads::Event::Moved {
            pad,
            control,
            value
        }),
    ];
    prop_oneof![
        4 => option::of(any::<u64>()).prop_map(|bits| Event::Tick(bits.map(Mark::of))),
        3 => input.prop_map(Event::Input),
        1 => pad.prop_map(Event::Pad),
        1 => any::<bool>().prop_map(Event::Device),
        1 => any::<u32>().prop_map(|seconds| Event::Clock(seconds.into())),
        1 => (text(), text()).prop_map(|(a, b)| Event::Edit(Edit::between("é b.lua", Some(&a), Some(&b)))),
        1 => vec(text(), 0..3).prop_map(Event::Reload),
        1 => prop_oneof![Just(Event::RestartScene), Just(Event::RestartGame), text().prop_map(Event::Console)],
    ]
}

fn start() -> Start {
    let saves = Snapshot { values: Some("return {}\n".into()), slots: vec![("Día 1".into(), "a\nb".into())] };
    Start { engine: "0.1.0".into(), game: "é \"x\"".into(), seed: -3.0, clock: 1e9, device: true, saves }
}

fn recorded(events: &[Event]) -> String {
    let mut tape = Tape::new(&start());
    events.iter().for_each(|event| tape.write(event));
    tape.text().into()
}

fn read(bytes: &[u8]) -> Result<Vec<Event>, String> {
    Playback::from_bytes("a.rec", bytes).map(Iterator::collect)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn events_come_back_exactly_however_the_file_is_saved(events in vec(events(), 0..30)) {
        let text = recorded(&events);
        prop_assert_eq!(Playback::parse("a.rec", text.clone()).unwrap().start, start());
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.into_bytes(), windows.into_bytes(), wide] {
            prop_assert_eq!(&read(&bytes).unwrap(), &events);
        }
    }

    #[test]
    fn a_file_cut_anywhere_gives_what_came_before(events in vec(events(), 1..30), cut: Index, zeros in 0..3usize) {
        let (head, text) = (recorded(&[]).len(), recorded(&events));
        let cut = head + cut.index(text.len() - head);
        let mut found = read(&[&text.as_bytes()[..cut], &vec![0; zeros]].concat()).unwrap();
        let whole = (0..=events.len()).rfind(|&count| recorded(&events[..count]).len() <= cut).unwrap();
        if found.len() > whole {
            prop_assert_eq!(found.pop(), Some(Event::Tick(None)));
        }
        prop_assert_eq!(&found[..], &events[..whole]);
    }

    #[test]
    fn damage_is_named_or_harmless(events in vec(events(), 0..20), blows in vec((any::<Index>(), any::<u8>()), 1..4)) {
        let mut bytes = recorded(&events).into_bytes();
        for (at, byte) in blows {
            *at.get_mut(&mut bytes) = byte;
        }
        match read(&bytes) {
            Ok(found) => prop_assert_eq!(read(recorded(&found).as_bytes()).unwrap(), found),
            Err(message) => prop_assert!(message.starts_with("a.rec:"), "{}", message),
        }
    }

    #[test]
    fn any_version_of_a_script_leads_back_to_the_first(versions in vec(option::of("[aé🌙\n]{0,6}"), 2..6)) {
        let edit = |pair: &[Option<String>]| Edit::between("a.lua", pair[0].as_deref(), pair[1].as_deref());
        let edits: Vec<Edit> = versions.windows(2).map(edit).collect();
        for (edit, pair) in edits.iter().zip(versions.windows(2)) {
            prop_assert_eq!(edit.apply(pair[0].as_deref()), Some(pair[1].clone()));
        }
        for version in &versions {
            prop_assert_eq!(original(edits.clone(), version.clone()), Some(versions[0].clone()));
        }
        prop_assert_eq!(original(edits, Some("changed since".into())), None);
    }
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    let cases = [
        ("", "a.rec:1: this is not a recording"),
        ("print(1)\n", "a.rec:1: this is not a recording"),
        ("moonlet recording 2\nplay\n", "a.rec:1: this was recorded by a newer Moonlet (format 2)"),
        ("moonlet recording 1\nseed 1\n", "a.rec:2: the recording ends before play begins"),
        ("moonlet recording 1\nseed nan\nplay\n", "a.rec:2: the recording is damaged: cannot read 'seed nan'"),
        ("moonlet recording 1\nplay\n..\n# note\npress lft\n.", "a.rec:5: the recording is damaged"),
        ("moonlet recording 1\nplay\nmouse inf 1\n.", "a.rec:3:"),
        ("moonlet recording 1\nplay\npad 9 pad_a 1\n.", "a.rec:3:"),
        ("moonlet recording 1\nplay\nclock 1e300\n.", "a.rec:3:"),
    ];
    for (text, expected) in cases {
        let message = read(text.as_bytes()).unwrap_err();
        assert!(message.starts_with(expected), "{message}");
    }
    assert!(read(b"\x89PNG\0\0\x01").unwrap_err().contains("not a recording: it is binary data"));
}

#[test]
fn a_full_tape_stops_whole() {
    let mut tape = Tape::new(&start());
    let event = Event::Console("x".repeat(MAX_BYTES / 3));
    (0..3).for_each(|_| tape.write(&event));
    tape.write(&Event::Tick(None));
    assert!(tape.lapse().is_some() && tape.text().len() < MAX_BYTES && tape.text().ends_with("x\"\n"));
}

#[test]
fn movement_is_thinned_but_no_tap_is_lost() {
    let mut hands = Hands::default();
    let moved = |value| pads::Event::Moved { pad: 0, control: 15, value };
    [0.2, 0.6, 0.9, 0.9, 0.5, 0.0].into_iter().for_each(|value| hands.pad(moved(value)));
    [1.0, 2.0, 3.00004].into_iter().for_each(|x| hands.input(input::Event::Pointer([x, 0.0])));
    let expected = [Event::Pad(moved(0.9)), Event::Pad(moved(0.0)), Event::Input(input::Event::Pointer([3.0, 0.0]))];
    assert_eq!(hands.take(&Input::default(), &Pads::default()), expected);
}
