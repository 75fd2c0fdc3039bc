mod faults;
mod saves;
mod text;

use super::*;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

fn number(number: impl Into<f64>) -> Option<Value> {
    Some(Value::Number(number.into()))
}

fn open(folder: &TempDir) -> Saves {
    Saves::on_disk(folder.path().to_owned())
}

/// Flushes, and gives the warnings instead of logging them.
fn settle(saves: &mut Saves) -> Vec<String> {
    saves.shared.settle();
    saves.take_warnings()
}

fn text(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

fn listing(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = disk::names(folder).collect();
    names.sort();
    names
}

/// Runs `step` until it is true; the deadline only keeps a broken build from hanging.
fn eventually(mut step: impl FnMut() -> bool) {
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(60);
    while !step() {
        assert!(std::time::Instant::now() < deadline);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}
