//! Which of a game's files are shipped, and the zip of them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipWriter};

use super::base::Kind;
use crate::assets::{Archive, Entry, Source};

const MAIN: &str = "main.lua";
const TEST_FOLDERS: [&str; 4] = ["test", "tests", "spec", "specs"];
const CLUTTER: [&str; 5] = ["__macosx", "cvs", "desktop.ini", "node_modules", "thumbs.db"];
const CLUTTER_ENDINGS: &str = "~ # .bak .orig .swp .tmp .code-workspace .sublime-project .sublime-workspace .iml \
                               .tiled-project .tiled-session _test.lua _spec.lua .rec";
const LOADABLE: &str =
    "lua png jpg jpeg json wav ogg oga mp3 flac ttf otf ttc fnt wgsl tmx tmj tsx tsj tx tj ldtk ldtkl";
const COMPRESSED: &str = "png jpg jpeg ogg oga mp3 flac zip";

#[derive(Default)]
pub struct Contents {
    /// By each path in the zip, the path in the game.
    pub files: BTreeMap<String, String>,
    /// What a player might miss, each with the reason that it was left out.
    pub warnings: Vec<String>,
}

fn has_extension(path: &str, extensions: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, own)| extensions.split(' ').any(|other| own.eq_ignore_ascii_case(other)))
}

/// Whether a path is of tests, of recorded play, of tools or of an earlier pack.
fn is_left_out(path: &str) -> bool {
    let lower = path.to_lowercase();
    let parts: Vec<&str> = lower.split('/').collect();
    let name = parts[parts.len() - 1];
    let is_snapshot = |stem: &str| stem.contains("_test.") || stem.contains("_spec.");
    name.starts_with('.')
        || CLUTTER.contains(&name)
        || CLUTTER_ENDINGS.split(' ').any(|ending| name.ends_with(ending))
        || name.strip_suffix(".png").is_some_and(is_snapshot)
        || (matches!(parts[..], [_] | ["mods", _, _]) && TEST_FOLDERS.contains(&name))
        || (name.ends_with(".zip") && !matches!(parts[..], ["mods", _]))
}

fn is_executable(place: &Path) -> bool {
    let mut start = Vec::new();
    File::open(place).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok() && Kind::of(&start).is_some()
}

impl Contents {
    /// `main` is the game's first script, and `output` the canonical path that the pack will have.
    pub fn of(source: &Source, main: &str, output: &Path) -> Result<Self, String> {
        let on_disk = |path: &str| match source {
            Source::Folder(root) => fs::canonicalize(root.join(path)).ok(),
            _ => None,
        };
        let mut contents = Self::default();
        // Each folder comes with the true places of those that lead to it, since a link may lead back to one.
        let mut open: Vec<(String, Vec<PathBuf>)> = vec![(String::new(), on_disk("").into_iter().collect())];
        let mut count = 0;
        while let Some((folder, above)) = open.pop() {
            let mut names = source.names(&folder);
            names.sort();
            for path in names.iter().map(|name| format!("{folder}/{name}").trim_start_matches('/').to_owned()) {
                if is_left_out(&path) && path != main {
                    continue;
                }
                count += 1;
                if count > Archive::MAX_ENTRIES {
                    return Err(format!("has more than {} files and folders, the limit", Archive::MAX_ENTRIES));
                }
                let place = on_disk(&path);
                match (source.examine(&path), place) {
                    (Err(cause), _) => contents.warnings.push(format!("{path} is left out: {cause}")),
                    (Ok(Entry::Folder), Some(place)) if above.contains(&place) => {
                        contents.warnings.push(format!("{path} is left out: it links to a folder around it"));
                    }
                    (Ok(Entry::Folder), place) => open.push((path, above.iter().cloned().chain(place).collect())),
                    (Ok(Entry::File), Some(place)) if place == output && has_extension(&path, LOADABLE) => {
                        return Err(format!("the output would replace the game's own {path}"));
                    }
                    (Ok(Entry::File), Some(place)) if place == output || is_executable(&place) => {}
                    (Ok(Entry::File), _) => drop(contents.files.insert(path.clone(), path)),
                }
            }
        }
        // The folder of a script that has a name of its own may hold anything else too.
        if !main.eq_ignore_ascii_case(MAIN) {
            let is_wanted = |path: &str| has_extension(path, LOADABLE) || path.starts_with("mods/");
            contents.files.retain(|path, _| is_wanted(path) && path != main && !path.eq_ignore_ascii_case(MAIN));
            contents.files.insert(MAIN.into(), main.into());
        }
        Ok(contents)
    }
}

/// The bytes depend on the files' paths and contents alone. The file has no name, and goes when it is closed.
pub fn write_zip(source: &Source, contents: &Contents, folder: &Path) -> Result<File, String> {
    let failed = |error: &dyn std::error::Error| format!("cannot write in {}: {error}", folder.display());
    let file = tempfile::tempfile_in(folder).map_err(|error| failed(&error))?;
    let mut zip = ZipWriter::new(BufWriter::new(file));
    for (name, path) in &contents.files {
        let bytes = source.content(path).map_err(|cause| format!("{path}: {cause}"))?;
        let method =
            if has_extension(name, COMPRESSED) { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        let options =
            SimpleFileOptions::DEFAULT.system(System::Unix).unix_permissions(0o644).compression_method(method);
        zip.start_file(name, options).map_err(|error| failed(&error))?;
        zip.write_all(&bytes).map_err(|error| failed(&error))?;
    }
    zip.finish().map_err(|error| failed(&error))?.into_inner().map_err(|error| failed(&error))
}
