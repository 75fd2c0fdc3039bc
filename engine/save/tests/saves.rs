use super::*;

#[test]
fn values_outlive_the_game_and_unknown_ones_are_kept() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("save.lua"), "return { note = 'hi', values = { old = 1, gone = 1 } }").unwrap();
    fs::write(folder.path().join(".moonlet-writing-left"), "").unwrap();
    let mut saves = open(&folder);
    saves.set_version(3);
    saves.set("values", "new", number(2));
    saves.set("values", "gone", None);
    assert_eq!(saves.keys("values"), ["new", "old"]);
    drop(saves);
    let expected = "return { format = 1, version = 3, note = \"hi\", values = { new = 2, old = 1, }, }";
    assert!(text(&folder, "save.lua").split_whitespace().eq(expected.split(' ')));
    assert_eq!(text(&folder, "save.lua.bak"), text(&folder, "save.lua"));
    assert_eq!(listing(folder.path()), ["save.lock", "save.lua", "save.lua.bak"]);
}

#[test]
fn nothing_is_written_without_a_change() {
    let folder = TempDir::new().unwrap();
    let mut saves = Saves::on_disk(folder.path().join("game"));
    saves.set_version(1);
    saves.set("values", "a", None);
    saves.wipe();
    saves.delete_slot("a").unwrap();
    drop(saves);
    assert!(listing(folder.path()).is_empty());
    fs::write(folder.path().join("save.lua"), "return { values = { t = { 0/0, a = 1 } } }").unwrap();
    let reordered = vec![(Value::text("a"), Value::Number(1.0)), (Value::Number(1.0), Value::Number(f64::NAN))];
    open(&folder).set("values", "t", Some(Value::Table(reordered)));
    assert_eq!(listing(folder.path()), ["save.lua"]);
}

#[test]
fn constant_change_does_not_put_off_writing() {
    let folder = TempDir::new().unwrap();
    let (mut saves, mut count) = (open(&folder), 0);
    eventually(|| {
        count += 1;
        saves.set("signals", "count", number(count));
        folder.path().join("save.lua").exists()
    });
    let flusher = saves.flusher();
    std::thread::spawn(move || flusher.flush()).join().unwrap();
    assert_eq!(open(&folder).get("signals", "count"), number(count));
}

#[test]
fn two_copies_keep_each_others_keys() {
    let folder = TempDir::new().unwrap();
    std::thread::scope(|scope| {
        for (name, mut saves) in [("a", open(&folder)), ("b", open(&folder))] {
            scope.spawn(move || {
                for index in 0..10 {
                    saves.set("values", &format!("{name}{index}"), number(index));
                    saves.flusher().flush();
                }
            });
        }
    });
    assert_eq!(open(&folder).keys("values").len(), 20);
}

#[test]
fn a_migration_keeps_the_old_file_and_happens_once() {
    let folder = TempDir::new().unwrap();
    let old = "return { version = 1, signals = { gold = 5 }, values = { kept = 1 } }";
    fs::write(folder.path().join("save.lua"), old).unwrap();
    for (mut saves, coins) in [(open(&folder), Some(60)), (open(&folder), None)] {
        saves.migrate(2, vec![("signals".into(), vec![("coins".into(), Value::Number(50.0))])]);
        coins.inspect(|&coins| saves.set("signals", "coins", number(coins)));
    }
    let saves = open(&folder);
    assert_eq!((saves.version(), saves.keys("signals")), (Some(2), vec!["coins".into()]));
    assert_eq!((saves.get("signals", "coins"), saves.get("values", "kept")), (number(60), number(1)));
    assert_eq!(text(&folder, "save.lua.before-version-2"), old);
}

#[test]
fn slots_read_alike_before_and_after_they_are_written() {
    let folder = TempDir::new().unwrap();
    let names = ["../up", "A", "a", "con", &"é".repeat(32)];
    for mut saves in [Saves::in_memory(), open(&folder)] {
        saves.set_version(4);
        for name in names.iter().chain(&["deleted"]) {
            saves.write_slot(name, Value::text(name)).unwrap();
        }
        assert!(settle(&mut saves).is_empty());
        saves.delete_slot("deleted").unwrap();
        for _ in 0..2 {
            assert_eq!(saves.slots(), names);
            assert_eq!(saves.read_slot("deleted"), Ok(None));
            names.iter().for_each(|name| assert_eq!(saves.read_slot(name), Ok(Some((4, Value::text(name))))));
            assert!(settle(&mut saves).is_empty());
        }
        assert!(saves.write_slot("", Value::Boolean(true)).is_err() && saves.read_slot(&"a".repeat(65)).is_err());
    }
}

#[test]
fn a_wipe_takes_only_what_came_before_it() {
    let folder = TempDir::new().unwrap();
    let mut saves = open(&folder);
    saves.set("values", "old", number(1));
    saves.write_slot("old", Value::Boolean(true)).unwrap();
    settle(&mut saves);
    saves.migrate(2, Vec::new());
    settle(&mut saves);
    fs::write(folder.path().join("notes.txt"), "").unwrap();
    saves.wipe();
    saves.write_slot("new", Value::Boolean(true)).unwrap();
    for _ in 0..2 {
        assert_eq!((saves.get("values", "old"), saves.version(), saves.read_slot("old")), (None, None, Ok(None)));
        assert_eq!(saves.slots(), ["new"]);
        settle(&mut saves);
    }
    assert_eq!(listing(folder.path()), ["notes.txt", "save.lock", "slots"]);
    assert_eq!(listing(&folder.path().join("slots")), ["new.lua", "new.lua.bak"]);
}

#[test]
fn what_is_accepted_opens_and_the_rest_is_refused() {
    let folder = TempDir::new().unwrap();
    let nested =
        |depth| (0..depth).fold(Value::Boolean(true), |inner, _| Value::Table(vec![(Value::text("a"), inner)]));
    let mut saves = open(&folder);
    for depth in MAX_DEPTH..2 * MAX_DEPTH {
        saves.set("values", "deep", Some(nested(depth)));
    }
    assert_eq!(settle(&mut saves).len(), 1);
    assert!(saves.get("values", "deep").is_some());
    assert_eq!(open(&folder).get("values", "deep"), saves.get("values", "deep"));
    assert!(saves.write_slot("a", nested(2 * MAX_DEPTH)).unwrap_err().contains("nested"));
    assert!(saves.write_slot("a", Value::String(vec![0; 65 << 20])).unwrap_err().contains("64 MiB"));
}
