//! `moonlet check`: loads games, mods and assets without playing them, and reports every problem.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Verdict;
use super::search::files_under;
use super::subject::{game_for_mod, lower_name};
use crate::assets::{Archive, Files, decode_text, mod_folder};
use crate::mods::is_mod;
use crate::runtime::{Game, Runtime};
use crate::save::Saves;
use crate::terminal;

#[derive(clap::Args)]
pub struct Options {
    /// Games, mods, zips, scripts, images, sheets, maps, fonts, sounds, shaders, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

/// How much of a file tells what it is.
const START_BYTES: usize = 1024;

fn kind_of(path: &Path) -> Option<&'static str> {
    kind_by(path, || {
        let mut bytes = Vec::new();
        fs::File::open(path).and_then(|file| file.take(START_BYTES as u64).read_to_end(&mut bytes)).ok()?;
        Some(bytes)
    })
}

/// The kind of asset that a file is. Those with a general extension are known by how they begin.
fn kind_by(path: &Path, first_bytes: impl Fn() -> Option<Vec<u8>>) -> Option<&'static str> {
    let start = || {
        let bytes = first_bytes()?;
        Some(decode_text(&bytes).map_or_else(|_| String::from_utf8_lossy(&bytes).into_owned(), |decoded| decoded.text))
    };
    let is_font = |text: &String| text.starts_with("BMF") || text.starts_with("info ") || text.contains("<font>");
    let is_map = |text: &String| {
        ["\"infinite\"", "\"compressionlevel\"", "\"tilelayer\"", "LDtk Project"].iter().any(|mark| text.contains(mark))
    };
    match &*path.extension()?.to_string_lossy().to_lowercase() {
        "lua" => Some("script"),
        "png" | "jpg" | "jpeg" => Some("image"),
        "wav" | "ogg" | "oga" | "mp3" | "flac" => Some("sound"),
        "ttf" | "otf" | "ttc" | "fnt" => Some("font"),
        "wgsl" => Some("shader"),
        "tmx" | "tmj" | "ldtk" => Some("map"),
        "json" if start().is_some_and(|text| text.contains("\"frames\"")) => Some("sheet"),
        "json" => start().filter(is_map).map(|_| "map"),
        "txt" | "xml" | "bin" => start().filter(is_font).map(|_| "font"),
        _ => None,
    }
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn record(&mut self, path: &Path, result: Result<String, String>) {
        match result {
            Ok(summary) => {
                self.passed += 1;
                terminal::say(&format!("ok    {}: {summary}", path.display()));
            }
            Err(problem) => {
                self.failed += 1;
                terminal::log(&format!("error: {}: {}", path.display(), problem.replace('\n', "\n  ")));
            }
        }
    }

    /// `root` is the folder that the file's own paths may not leave.
    fn file(&mut self, root: &Path, file: &Path, kind: &str) -> Result<(), String> {
        let within = file.strip_prefix(root).unwrap_or(file).to_string_lossy();
        self.file_of(&Game::in_folder(root, "main.lua"), &within, file, kind)
    }

    fn file_of(&mut self, game: &Game, within: &str, file: &Path, kind: &str) -> Result<(), String> {
        // A VM for each, so that a large folder is never in memory all at once.
        let mut runtime = Runtime::new(game, Saves::in_memory())?;
        let result = runtime.check(kind, within);
        self.record(
            file,
            result.map_err(|problem| problem.strip_prefix(&format!("{within}: ")).unwrap_or(&problem).into()),
        );
        Ok(())
    }

    fn game(&mut self, name: &Path) -> Result<(), String> {
        let game = Game::find(name)?;
        let result = Runtime::new(&game, Saves::in_memory())?.check("game", &game.main);
        self.record(name, result);
        Ok(())
    }

    /// Every file of a mod or a zip but its main.lua, which has been loaded. They appear in `game` under `folder`.
    fn contents(&mut self, place: &Path, game: &Game, folder: &str) -> Result<(), String> {
        let files = if place.is_dir() { Files::folder(place) } else { Files::archive(Archive::open(place)?) };
        for path in files.files_under("").iter().filter(|path| !path.eq_ignore_ascii_case("main.lua")) {
            let start = || Some(files.peek(path)?.ok()?.iter().copied().take(START_BYTES).collect());
            if let Some(kind) = kind_by(Path::new(path), start) {
                self.file_of(game, &format!("{folder}{path}"), &place.join(path), kind)?;
            }
        }
        Ok(())
    }

    fn mod_(&mut self, place: &Path) {
        let checked = game_for_mod(place).and_then(|(game, id)| {
            self.record(place, Runtime::new(&game, Saves::in_memory())?.check("mod", &game.main));
            self.contents(place, &game, &format!("{}/", mod_folder(&id)))
        });
        if let Err(problem) = checked {
            self.record(place, Err(problem));
        }
    }

    fn folder(&mut self, folder: &Path) -> Result<(), String> {
        let (before, mut mods) = (self.passed + self.failed, Vec::<PathBuf>::new());
        for file in files_under(folder)? {
            let places = file.ancestors().take_while(|place| place.starts_with(folder));
            let may_be_mod = |place: &&Path| place.is_dir() || lower_name(place).ends_with(".zip");
            if mods.iter().any(|place| file.starts_with(place)) {
                continue;
            } else if let Some(place) = places.filter(may_be_mod).find(|place| is_mod(place)) {
                self.mod_(place);
                mods.push(place.into());
                continue;
            }
            let game = file
                .ancestors()
                .skip(1)
                .take_while(|above| above.starts_with(folder))
                .find(|above| Game::has_main(above));
            match kind_of(&file) {
                Some("script") if file.file_name().is_some_and(|name| name.eq_ignore_ascii_case("main.lua")) => {
                    self.game(&file)?
                }
                Some(kind) => self.file(game.unwrap_or(folder), &file, kind)?,
                None => {}
            }
        }
        if self.passed + self.failed == before {
            return Err("this folder has no script or asset".into());
        }
        Ok(())
    }

    fn path(&mut self, path: &Path) -> Result<(), String> {
        let names_its_folder = ["main.lua", "mod.toml"].contains(&&*lower_name(path)) && path.is_file();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if let Some(place) = Some(if names_its_folder { folder } else { path }).filter(|place| is_mod(place)) {
            self.mod_(place);
            return Ok(());
        } else if path.is_dir() {
            return self.folder(path);
        } else if path.is_file() && lower_name(path).ends_with(".zip") {
            self.game(path)?;
            return self.contents(path, &Game::find(path)?, "");
        }
        match kind_of(path).filter(|_| path.exists()) {
            Some("script") => self.game(path),
            None if !path.exists() => self.game(path),
            None => Err("this is not a script, image, sheet, map, font, sound or shader".into()),
            Some(kind) => {
                let in_working_folder = path.is_relative() && !path.starts_with("..");
                let working = env::current_dir().ok().filter(|_| in_working_folder);
                self.file(working.as_deref().or(path.parent()).unwrap_or(path), path, kind)
            }
        }
    }
}

pub fn run(options: &Options) -> Verdict {
    let mut tally = Tally::default();
    for path in &options.paths {
        if let Err(problem) = tally.path(path) {
            let prefix = format!("{}: ", path.display());
            tally.record(path, Err(problem.strip_prefix(&prefix).unwrap_or(&problem).into()));
        }
    }
    terminal::say(&format!("{} checked, {} with problems", tally.passed + tally.failed, tally.failed));
    Ok(tally.failed == 0)
}
