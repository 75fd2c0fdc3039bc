use super::*;

/// A folder whose value `a` and slot `a` are both 1.
fn saved() -> TempDir {
    let folder = TempDir::new().unwrap();
    let mut saves = open(&folder);
    saves.set("values", "a", number(1));
    saves.write_slot("a", Value::Number(1.0)).unwrap();
    drop(saves);
    folder
}

#[test]
fn a_corrupt_file_is_set_aside_and_the_backup_loads() {
    let folder = saved();
    for damage in ["return { val", ""] {
        fs::write(folder.path().join("save.lua"), damage).unwrap();
        fs::write(folder.path().join("slots/a.lua"), damage).unwrap();
        for warnings in [2, 0] {
            let mut saves = open(&folder);
            assert_eq!(saves.get("values", "a"), number(1));
            assert_eq!(saves.read_slot("a"), Ok(Some((1, Value::Number(1.0)))));
            assert_eq!(saves.take_warnings().len(), warnings);
        }
    }
    assert_eq!(text(&folder, "save.lua.corrupt"), "return { val");
    assert_eq!(text(&folder, "save.lua.corrupt-2"), "");
    assert_eq!(text(&folder, "slots/a.lua.corrupt"), "return { val");
}

#[test]
fn a_comma_typed_into_a_number_does_not_cost_part_of_it() {
    let folder = saved();
    fs::write(folder.path().join("save.lua"), "return { values = { a = 5,000 } }").unwrap();
    let mut saves = open(&folder);
    assert_eq!(saves.get("values", "a"), number(1));
    assert!(saves.take_warnings()[0].contains("stray comma"));
}

#[test]
fn memory_replaces_a_file_and_backup_both_lost_in_play() {
    let folder = saved();
    let mut saves = open(&folder);
    fs::write(folder.path().join("save.lua"), "bad").unwrap();
    fs::write(folder.path().join("save.lua.bak"), "worse").unwrap();
    saves.set("values", "b", number(2));
    assert!(settle(&mut saves)[0].contains("no good backup"));
    assert_eq!(open(&folder).keys("values"), ["a", "b"]);
    assert_eq!(text(&folder, "save.lua.corrupt"), "bad");
    assert_eq!(text(&folder, "save.lua.bak.corrupt"), "worse");
}

#[test]
fn a_deleted_file_is_a_fresh_start() {
    let folder = saved();
    fs::remove_file(folder.path().join("save.lua")).unwrap();
    assert_eq!(open(&folder).get("values", "a"), None);
}

#[test]
fn a_newer_file_is_never_overwritten() {
    for newer in ["return { format = 2, new @ syntax }", "return { format = 1, version = 9, content = 1 }"] {
        for arrives_in_play in [false, true] {
            let folder = saved();
            let early = arrives_in_play.then(|| open(&folder));
            fs::write(folder.path().join("save.lua"), newer).unwrap();
            fs::write(folder.path().join("slots/a.lua"), newer).unwrap();
            let mut saves = early.unwrap_or_else(|| open(&folder));
            saves.set_version(1);
            saves.set("values", "a", number(2));
            saves.write_slot("a", Value::Number(2.0)).unwrap();
            assert!(settle(&mut saves)[0].contains("changes will not be saved"));
            assert_eq!(saves.get("values", "a"), number(2));
            assert_eq!(saves.read_slot("a"), Ok(Some((1, Value::Number(2.0)))));
            assert_eq!([text(&folder, "save.lua"), text(&folder, "slots/a.lua")], [newer; 2]);
        }
    }
}

#[test]
fn an_unreadable_file_is_never_overwritten() {
    let folder = saved();
    let (path, away) = (folder.path().join("save.lua"), folder.path().join("away"));
    fs::rename(&path, &away).unwrap();
    fs::create_dir(&path).unwrap();
    let mut saves = open(&folder);
    assert_eq!(saves.get("values", "a"), number(1));
    fs::remove_dir(&path).unwrap();
    fs::rename(&away, &path).unwrap();
    saves.set("values", "a", number(2));
    assert!(settle(&mut saves)[0].contains("cannot be read"));
    assert_eq!(open(&folder).get("values", "a"), number(1));
}

#[test]
fn a_failing_disk_is_reported_once_and_retried() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("game");
    fs::write(&path, "in the way").unwrap();
    let mut saves = Saves::on_disk(path.clone());
    saves.write_slot("a", Value::Boolean(true)).unwrap();
    for (key, warnings) in [("a", 1), ("b", 0)] {
        saves.set("values", key, number(1));
        assert_eq!(settle(&mut saves).len(), warnings);
    }
    fs::remove_file(&path).unwrap();
    eventually(|| path.join("slots/a.lua").exists());
    assert_eq!(Saves::on_disk(path).keys("values"), ["a", "b"]);
}

#[test]
fn a_held_lock_delays_saving_and_loses_nothing() {
    let folder = saved();
    let lock = disk::Lock::take(folder.path()).unwrap();
    let mut saves = open(&folder);
    saves.set("values", "a", number(2));
    assert!(settle(&mut saves)[0].contains("another copy"));
    drop((lock, saves));
    assert_eq!(open(&folder).get("values", "a"), number(2));
}
