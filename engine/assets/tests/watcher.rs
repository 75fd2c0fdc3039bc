//! Events are real, but the watcher's clock is held still during each save, so a slow machine changes nothing.

use super::*;
use crate::assets::activity::Listener;
use std::io::Write;
use std::time::{Duration, Instant};

struct Rig {
    folder: TempDir,
    files: Files,
    watcher: Watcher,
}

impl Rig {
    fn new(watcher: Watcher) -> Self {
        let (folder, mut files) = game(&["a", "lib/b"]);
        for path in ["a", "lib/b", "new/deep/c"] {
            let _ = files.read(path);
        }
        let mut rig = Self { folder, files, watcher };
        assert!(rig.watcher.poll(&mut rig.files).is_empty());
        rig
    }

    /// Asserts that nothing is reported `millis` into a save that began at `began`.
    fn stays_silent(&mut self, began: Instant, millis: u64) {
        std::thread::sleep(Duration::from_millis(30));
        assert!(self.watcher.poll_at(&mut self.files, began + Duration::from_millis(millis)).is_empty());
    }

    fn reports(&mut self, expected: &[&str]) {
        let deadline = Instant::now() + Duration::from_secs(30);
        let batch = loop {
            let batch = self.watcher.poll(&mut self.files);
            if !batch.is_empty() || Instant::now() > deadline {
                break batch;
            }
            std::thread::sleep(Duration::from_millis(2));
        };
        assert_eq!(batch, expected);
        assert!(self.files.changed().is_empty());
    }
}

#[test]
fn every_kind_of_save_is_one_batch() {
    for watcher in [Watcher::new(), Watcher::with(Listener::default())] {
        let mut rig = Rig::new(watcher);
        let root = &rig.folder.path().to_owned();
        write(root, "a", "in place");
        write(root, "lib/b", "and another");
        write(root, "unasked", "noise");
        rig.reports(&["a", "lib/b"]);
        for content in ["by rename", "by rename again"] {
            write(root, "a.tmp", content);
            fs::rename(root.join("a.tmp"), root.join("a")).unwrap();
            rig.reports(&["a"]);
        }
        write(root, "new/deep/c", "in new folders");
        rig.reports(&["new/deep/c"]);
        fs::remove_dir_all(root.join("lib")).unwrap();
        rig.reports(&["lib/b"]);
        for content in ["back", "and edited"] {
            write(root, "lib/b", content);
            rig.reports(&["lib/b"]);
        }
    }
}

#[test]
fn an_emptied_or_deleted_file_is_given_time() {
    for hollow in [|path: &Path| fs::write(path, ""), |path: &Path| fs::remove_file(path)] {
        let mut rig = Rig::new(Watcher::new());
        let began = Instant::now();
        hollow(&rig.folder.path().join("a")).unwrap();
        rig.stays_silent(began, 200);
        rig.stays_silent(began, 400);
        write(rig.folder.path(), "a", "whole");
        rig.reports(&["a"]);
    }
}

#[test]
fn a_file_that_is_never_closed_is_still_reported() {
    let mut rig = Rig::new(Watcher::new());
    let mut file = fs::File::create(rig.folder.path().join("a")).unwrap();
    file.write_all(b"left open").unwrap();
    rig.reports(&["a"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_slow_writer_is_waited_for() {
    let mut rig = Rig::new(Watcher::new());
    let began = Instant::now();
    let mut file = fs::File::create(rig.folder.path().join("a")).unwrap();
    for millis in [600, 1200, 1800] {
        file.write_all(b"piece").unwrap();
        rig.stays_silent(began, millis);
    }
    drop(file);
    rig.reports(&["a"]);
}
