//! `moonlet pack`: writes a game as one executable, or as a zip.

use std::io::{self, BufReader, Seek};
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Verdict;
use super::run::wall_clock;
use super::subject::game_for_mod;
use crate::assets::Archive;
use crate::mods::is_mod;
use crate::pack::{Base, Contents, Manifest, write_zip};
use crate::replace::{Access, replace};
use crate::runtime::{Game, Runtime};
use crate::save::Saves;
use crate::terminal;

#[derive(clap::Args)]
pub struct Options {
    /// A .lua file, a folder with a main.lua, a .zip, a bundled game's id, or a mod's folder
    game: PathBuf,
    /// The executable to write; or, if it ends in .zip, a plain zip
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The Moonlet to build on, such as another platform's [default: this one]
    #[arg(long, value_name = "BINARY")]
    base: Option<PathBuf>,
    /// The name of the game's save folder [default: the one that `moonlet run GAME` uses]
    #[arg(long, value_name = "NAME", value_parser = parse_id)]
    id: Option<String>,
    /// Have the development tools on without the player's --dev
    #[arg(long)]
    dev: bool,
    /// Print the path of each file that is packed
    #[arg(long)]
    list: bool,
}

fn parse_id(id: &str) -> Result<String, &'static str> {
    if (1..=255).contains(&id.len()) { Ok(id.into()) } else { Err("it must be 1 to 255 bytes long") }
}

pub fn run(options: &Options) -> Verdict {
    let (name, shown) = (options.game.display(), options.output.display());
    let packs_mod = is_mod(&options.game);
    if packs_mod && !options.game.is_dir() {
        return Err(format!("{name}: this is a mod, and a zip already"));
    }
    let game = if packs_mod { Game::in_folder(&options.game, "main.lua") } else { Game::find(&options.game)? };
    let base = choose_base(options)?;
    if packs_mod && base.is_some() {
        return Err(format!("{name}: this is a mod, and can be packed only as a .zip"));
    }
    let output = prepare(options).map_err(|reason| format!("{shown}: {reason}"))?;
    let folder = output.parent().unwrap_or(&output);

    let is_lone_script = !game.main.eq_ignore_ascii_case("main.lua");
    let source = game.source();
    let contents = Contents::of(&source, &game.main, &output).map_err(|reason| format!("{name}: {reason}"))?;
    contents.warnings.iter().for_each(|warning| terminal::warn(warning));
    let mut zip = write_zip(&source, &contents, folder)?;
    let manifest = Manifest { id: options.id.clone().unwrap_or(game.id), development: options.dev };
    let trial = if packs_mod { game_for_mod(&options.game).map(|(game, _)| game) } else { as_shipped(&zip, &manifest) };
    if !trial.and_then(|game| starts(&game)).map_err(|reason| format!("{name}: {reason}"))? {
        let renamed = if is_lone_script { ", packed as main.lua," } else { "" };
        return Err(format!("{name}{renamed} does not load from the files that would be packed; nothing was written"));
    }

    let is_executable = base.is_some();
    let written = replace(&output, if is_executable { Access::Executable } else { Access::Usual }, |file| match base {
        Some(base) => base.write(&zip, &manifest, file),
        None => zip.rewind().and_then(|()| io::copy(&mut zip, file)).map(drop),
    });
    let bytes = written
        .and_then(|file| Ok(file.metadata()?.len()))
        .map_err(|error| format!("{shown}: cannot be written: {error}"))?;
    // Nobody should ship what lay beside a lone script without seeing it.
    if options.list || is_lone_script {
        contents.files.values().for_each(|path| terminal::say(path));
    }
    let (count, size) = (contents.files.len(), bytes.div_ceil(1024));
    terminal::say(&format!("Packed {count} file{} into {shown} ({size} KiB).", if count == 1 { "" } else { "s" }));
    if is_executable {
        terminal::say(&format!("It keeps its saves under the id '{}'; --id gives it another.", manifest.id));
    }
    Ok(true)
}

/// `None` for a plain zip.
fn choose_base(options: &Options) -> Result<Option<Base>, String> {
    let shown = options.output.display();
    let ends_in = |wanted| options.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    if ends_in("zip") {
        if options.base.is_some() || options.id.is_some() || options.dev {
            return Err(format!("{shown}: --base, --id and --dev are for an executable, and not for a zip"));
        }
        return Ok(None);
    }
    let path = options.base.clone().map_or_else(env::current_exe, Ok);
    let path = path.map_err(|error| format!("cannot find this executable ({error}): name it with --base"))?;
    let base = Base::read(&path).map_err(|reason| format!("{}: {reason}", path.display()))?;
    let (theirs, ours) = (base.version(), env!("CARGO_PKG_VERSION"));
    if theirs != ours {
        terminal::warn(&format!("the base is Moonlet {theirs}, and the game is checked with {ours}"));
    }
    if base.is_for_windows() && !ends_in("exe") {
        terminal::warn(&format!("Windows will start {shown} only if its name ends in .exe"));
    }
    Ok(Some(base))
}

/// Makes the output's folder, and gives its canonical path.
fn prepare(Options { output, game, base, .. }: &Options) -> Result<PathBuf, String> {
    let not_a_file = "the output must be a file";
    if let Ok(existing) = output.canonicalize() {
        let inputs = [Some(game.clone()), base.clone(), env::current_exe().ok()];
        return if !existing.is_file() {
            Err(format!("{not_a_file}, and this is a folder or a device"))
        } else if inputs.iter().flatten().any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
            Err("the output would replace what it is made from".into())
        } else {
            Ok(existing)
        };
    }
    let name = output.file_name().filter(|_| !output.to_string_lossy().ends_with(std::path::is_separator));
    let name = name.ok_or(not_a_file)?;
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
    Ok(folder.map_err(|error| format!("cannot make its folder: {error}"))?.join(name))
}

/// The game as a player will have it, so that a game which needs a file that was left out is noticed.
fn as_shipped(zip: &fs::File, manifest: &Manifest) -> Result<Game, String> {
    let archive = Archive::from_stream(BufReader::new(zip.try_clone().map_err(|error| error.to_string())?))?;
    let mut game = Game::in_archive(manifest.id.clone(), archive)?;
    game.development = manifest.development;
    Ok(game)
}

fn starts(game: &Game) -> Result<bool, String> {
    let mut runtime = Runtime::new(game, Saves::in_memory())?;
    runtime.launch(1.0, wall_clock());
    Ok(!runtime.has_failed())
}
