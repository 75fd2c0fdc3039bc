//! `moonlet run`: what a run in a window and a headless one share.

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::player::in_window;
use super::stop::Stop;
use super::{Verdict, finish, headless, start_script_thread};
use crate::draw::DrawList;
use crate::render::Offscreen;
use crate::replay::read_recording;
use crate::runtime::{Game, Runtime};
use crate::save::{self, Saves};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// A .lua file, a folder with a main.lua, a .zip, or a bundled game's id
    game: PathBuf,
    #[command(flatten)]
    options: Options,
}

/// A packed game takes these too.
#[derive(clap::Args)]
pub struct Options {
    /// Run with no display, sound device or GPU
    #[arg(long)]
    headless: bool,
    /// Stop after N ticks; with --headless, run them as fast as possible
    #[arg(long, value_name = "N")]
    pub frames: Option<u64>,
    /// Seed math.random [default: 1 when headless, else a new seed each time]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<i64>,
    /// Write the last frame, at the game's size, as a PNG
    #[arg(long, value_name = "F.png")]
    pub screenshot: Option<PathBuf>,
    /// Keep saves in DIR [default: in memory when headless, else in your data folder]
    #[arg(long, value_name = "DIR")]
    save_dir: Option<PathBuf>,
    /// Load the mods in DIR too
    #[arg(long, value_name = "DIR")]
    mods: Vec<PathBuf>,
    /// Record the game in F as it is played
    #[arg(long, value_name = "F")]
    record: Option<PathBuf>,
    /// Play the recording or crash report F to its end, with its own seed and saves
    #[arg(long, value_name = "F", conflicts_with = "seed")]
    pub replay: Option<PathBuf>,
    /// Begin the replay at tick N, getting there silently and as fast as possible
    #[arg(long, value_name = "N", requires = "replay")]
    seek: Option<u64>,
    /// Answer `moonlet inspect`
    #[arg(long)]
    inspect: bool,
}

pub fn run(Arguments { game, options }: Arguments) -> Verdict {
    play(Game::find(&game)?, options)
}

pub fn play(mut game: Game, options: Options) -> Verdict {
    if let Some(missing) = options.mods.iter().find(|path| !path.exists()) {
        return Err(format!("{}: --mods names no such folder", missing.display()));
    }
    game.mod_folders.extend(options.mods.iter().cloned());
    if !options.headless || options.replay.is_some() {
        game = with_players_mods(game);
    }
    let stop = Stop::on_signals();
    if options.headless {
        finish(start_script_thread(move || headless::run(&game, &options, &stop)))
    } else {
        in_window(&stop.clone(), move |player| {
            let mut runtime = launch(&game, &options, &stop)?;
            player.play(&mut runtime, options.frames.unwrap_or(u64::MAX), |_| {})?;
            stop.acknowledge();
            if let Some(path) = &options.screenshot {
                runtime.fit_tools(runtime.settings().size);
                write_screenshot(runtime.frame_between(1.0), path)?;
            }
            Ok(!runtime.has_failed())
        })
    }
}

fn with_players_mods(mut game: Game) -> Game {
    game.mod_folders.extend(save::default_folder(&game.id).map(|folder| folder.join("mods")));
    game
}

/// Seconds since 1970.
pub fn wall_clock() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0.0, |time| time.as_secs_f64())
}

pub fn launch(game: &Game, options: &Options, stop: &Stop) -> Result<Runtime, String> {
    let folder = match &options.save_dir {
        _ if options.replay.is_some() => None,
        None if !options.headless => save::default_folder(&game.id).or_else(|| {
            terminal::warn("there is no data folder for this user, so nothing is saved; use --save-dir");
            None
        }),
        chosen => chosen.clone(),
    };
    let mut runtime = prepare(game, folder, options.headless, stop)?;
    if let Some(path) = &options.record {
        let replayed = options.replay.as_ref().and_then(|source| source.canonicalize().ok());
        if replayed.is_some() && replayed == path.canonicalize().ok() {
            return Err(format!("{}: --record would write over the file that is being replayed", path.display()));
        }
        runtime.record(path)?;
    }
    if options.inspect {
        runtime.open_inspector(&game.id)?;
    }
    match &options.replay {
        Some(path) => {
            runtime.replay(&path.display().to_string(), read_recording(path)?)?;
            options.seek.into_iter().for_each(|tick| runtime.seek(tick, None));
        }
        None => {
            let seed = options.seed.unwrap_or_else(|| if options.headless { 1 } else { fresh_seed() });
            runtime.launch(seed as f64, wall_clock());
        }
    }
    Ok(runtime)
}

fn fresh_seed() -> i64 {
    (wall_clock() * 1e3) as i64
}

/// Without a folder, saves are kept in memory.
fn prepare(game: &Game, saves: Option<PathBuf>, headless: bool, stop: &Stop) -> Result<Runtime, String> {
    let mut runtime = Runtime::new(game, saves.clone().map_or_else(Saves::in_memory, Saves::on_disk))?;
    runtime.keep_crash_reports(saves.as_deref());
    // A window's device is still opening, and a headless run pretends to have one.
    runtime.set_sound_device(headless);
    stop.protect(runtime.flusher());
    Ok(runtime)
}

/// Launches a game for a window, as `moonlet run` would with no flags.
pub fn start(game: &Game, stop: &Stop) -> Result<Runtime, String> {
    let mut runtime = prepare(&with_players_mods(game.clone()), save::default_folder(&game.id), false, stop)?;
    runtime.launch(fresh_seed() as f64, wall_clock());
    Ok(runtime)
}

pub fn write_screenshot(list: &DrawList, path: &Path) -> Result<(), String> {
    let failed = |cause: String| format!("{}: cannot write the screenshot: {cause}", path.display());
    let picture = Offscreen::new().and_then(|mut renderer| renderer.capture(list)).map_err(failed)?;
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|error| failed(error.to_string()))?;
    }
    let (color, format) = (image::ColorType::Rgba8, image::ImageFormat::Png);
    image::save_buffer_with_format(path, &picture.rgba, picture.width, picture.height, color, format)
        .map_err(|error| failed(error.to_string()))
}
