use super::*;
use include_dir::{Dir, DirEntry};

fn refusal(files: &mut Files, path: &str) -> String {
    files.read(path).unwrap_err().to_string()
}

#[test]
fn every_spelling_finds_the_file() {
    let (_folder, mut files) = game(&["my art/caf\u{e9}.txt"]);
    for path in ["my art\\caf\u{e9}.txt", "./my art//x/../caf\u{e9}.txt", "my art/cafe\u{301}.txt"] {
        assert_eq!(files.read_text(path).unwrap().content, "my art/caf\u{e9}.txt");
    }
    assert!(files.take_warnings().is_empty());
    for path in ["My Art/CAF\u{c9}.txt", "my art/caf\u{e9}.TXT"] {
        assert!(files.locate(path).unwrap().starts_with("my art/caf"));
    }
    assert_eq!(files.take_warnings().len(), 1);
}

#[test]
fn refusals_name_the_cause() {
    let (folder, mut files) = game(&["art/ship.png"]);
    fs::File::create(folder.path().join("huge")).unwrap().set_len((256 << 20) + 1).unwrap();
    let cases = [("/a", "absolute"), ("C:\\a", "absolute"), ("\\\\host\\a", "absolute"), ("art/../../a", "leads out")];
    let more = [("a\0", "zero byte"), ("", "no file"), ("art", "is a folder"), ("huge", "limit for a file is 256 MiB")];
    for (path, cause) in cases.into_iter().chain(more) {
        assert!(refusal(&mut files, path).contains(cause), "{path}");
        assert!(!files.read(path).unwrap_err().is_missing());
    }
    assert!(files.read("art/ship.png/a").unwrap_err().is_missing());
}

#[cfg(unix)]
#[test]
fn links_stay_inside_and_pipes_are_refused() {
    use std::os::unix::fs::symlink;
    let (folder, _) = game(&["secret", "game/real"]);
    let root = folder.path().join("game");
    symlink("real", root.join("inner")).unwrap();
    symlink("../secret", root.join("outer")).unwrap();
    symlink("..", root.join("up")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(root.join("pipe")).status().unwrap().success());
    let mut files = Files::folder(&root);
    assert_eq!(files.read_text("inner").unwrap().content, "game/real");
    assert!(refusal(&mut files, "outer").contains("symbolic link"));
    assert!(refusal(&mut files, "up/secret").contains("symbolic link"));
    assert_eq!(refusal(&mut files, "pipe"), "pipe: is not a regular file");
    assert_eq!(files.suggest("secrets"), None);
}

#[test]
fn a_missing_file_suggests_the_nearest() {
    let (_folder, mut files) = game(&["art/ship.png", "art/rock.jpg", "ship.lua"]);
    assert_eq!(refusal(&mut files, "art/shpi.png"), "art/shpi.png: no such file (did you mean 'art/ship.png'?)");
    assert_eq!(files.suggest("ship.png").unwrap(), "art/ship.png");
    assert_eq!(files.suggest("art/rock.png").unwrap(), "art/rock.jpg");
    assert_eq!(files.suggest("art/tree.png"), None);
    assert_eq!(files.locate("shp.lua").unwrap_err().to_string(), "shp.lua: no such file");
}

#[test]
fn an_embedded_subfolder_is_a_game() {
    static GAME: Dir = Dir::new(
        "games/a",
        &[DirEntry::Dir(Dir::new(
            "games/a/lib",
            &[
                DirEntry::File(include_dir::File::new("games/a/lib/ab.lua", b"caf\xe9")),
                DirEntry::File(include_dir::File::new("games/a/lib/AB.lua", b"")),
            ],
        ))],
    );
    let mut files = Files::embedded(&GAME);
    for _ in 0..2 {
        assert_eq!(files.read_text("lib/ab.lua").unwrap().content, "café");
    }
    assert_eq!(files.take_warnings().len(), 1);
    assert_eq!(
        refusal(&mut files, "lib/Ab.lua"),
        "lib/Ab.lua: could be 'lib/AB.lua' or 'lib/ab.lua': spell it exactly"
    );
    files.edit("lib/ab.lua", Some(b"new".into())).unwrap();
    assert_eq!(files.changed(), ["lib/ab.lua"]);
    files.forget_edits();
    assert_eq!(files.changed(), ["lib/ab.lua"]);
}

#[test]
fn each_change_is_reported_once() {
    let (folder, mut files) = game(&["a", "b", "same", "unasked"]);
    let root = folder.path();
    for path in ["a", "A", "b", "same", "new/C"] {
        let _ = files.read(path);
    }
    for (path, content) in [("a", "z"), ("same", "same"), ("unasked", "z"), ("new/c", "z")] {
        write(root, path, content);
    }
    fs::remove_file(root.join("b")).unwrap();
    files.locate("a").unwrap();
    assert_eq!(files.changed(), ["a", "b", "new/C"]);
    assert!(files.changed().is_empty());
    write(root, "new/c", "y");
    assert_eq!(files.changed(), ["new/c"]);
}

#[test]
fn virtual_edits_leave_the_disk_alone() {
    let (folder, mut files) = game(&["lib/a", "b"]);
    for path in ["lib/a", "b", "lib/new/c"] {
        let _ = files.locate(path);
    }
    files.edit("LIB/A", Some(b"edited".into())).unwrap();
    files.edit("b", None).unwrap();
    files.edit("Lib/new/c", Some(b"created".into())).unwrap();
    assert!(files.edit("../d", Some(Vec::new())).is_err());
    assert!(files.edit("lib/a/d", Some(Vec::new())).is_err());
    assert_eq!(files.changed(), ["b", "lib/a", "lib/new/c"]);
    assert_eq!(files.read_text("lib/a").unwrap().content, "edited");
    assert_eq!(files.read_text("lib/new/c").unwrap().content, "created");
    assert!(files.read("b").unwrap_err().is_missing());
    assert_eq!(fs::read(folder.path().join("lib/a")).unwrap(), b"lib/a");
    files.forget_edits();
    assert_eq!(files.changed(), ["b", "lib/a", "lib/new/c"]);
}
