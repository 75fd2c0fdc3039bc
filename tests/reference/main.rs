//! `docs/reference` is made from the annotations in `scripts/types`. `make reference` writes it again.

mod annotations;
mod pages;

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

/// The texts of a folder's files, by name.
fn read_folder(folder: &Path) -> BTreeMap<String, String> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let name = |path: &Path| path.file_name().unwrap().to_string_lossy().into_owned();
    let paths = paths.filter(|path| path.is_file() && !name(path).starts_with('.'));
    paths.map(|path| (name(&path), fs::read_to_string(path).unwrap().replace("\r\n", "\n"))).collect()
}

#[test]
fn the_reference_is_what_the_annotations_say() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let areas = read_folder(&repository.join("scripts/types"));
    let areas = areas.iter().map(|(name, text)| (name.trim_end_matches(".lua"), annotations::parse(text))).collect();
    let wanted = pages::write(&areas, &read_folder(&repository.join("docs")));

    let folder = repository.join("docs/reference");
    if env::var_os("WRITE_REFERENCE").is_some() {
        read_folder(&folder).keys().for_each(|name| fs::remove_file(folder.join(name)).unwrap());
        fs::create_dir_all(&folder).unwrap();
        wanted.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    }
    let found = read_folder(&folder);
    let stale = found.keys().chain(wanted.keys()).find(|name| found.get(*name) != wanted.get(*name));
    assert!(
        stale.is_none(),
        "docs/reference/{} is stale. Run `make reference`, or this test with WRITE_REFERENCE=1.",
        stale.unwrap()
    );
}
