//! The cabinet's thumbnails. Each game runs in a process of its own, so that none can hang the cabinet, write to its
//! terminal or leave anything in its memory.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use image::imageops::FilterType;
use image::{DynamicImage, RgbaImage};

use super::Verdict;
use super::run::wall_clock;
use crate::render::Offscreen;
use crate::runtime::{Game, Runtime};
use crate::save::Saves;

/// A thumbnail fits within this.
const SIZE: [u32; 2] = [640, 480];
const PATIENCE: Duration = Duration::from_secs(20);
const PICTURE: &str = "thumbnail.png";
const ABOUT: &str = "about.json";

#[derive(clap::Args)]
pub struct Options {
    game: PathBuf,
    /// Where to write the picture and the description
    folder: PathBuf,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct About {
    pub title: String,
    pub description: String,
    pub size: [u32; 2],
}

pub struct Preview {
    pub about: About,
    pub png: Vec<u8>,
}

/// Plays the game headless for the time that it states, with saves in memory.
pub fn run(options: &Options) -> Verdict {
    let game = Game::find(&options.game)?;
    let mut runtime = Runtime::new(&game, Saves::in_memory())?;
    let began = wall_clock();
    runtime.launch(1.0, began);
    if runtime.is_broken() {
        return Ok(false);
    }
    let settings = runtime.settings();
    for tick in 1..=(settings.thumbnail_time * settings.tick_rate) as u64 {
        if !runtime.has_quit() {
            runtime.tick(began + tick as f64 / settings.tick_rate);
        }
    }
    runtime.draw();
    let frame = Offscreen::new()?.capture(runtime.frame())?;
    let frame =
        DynamicImage::from(RgbaImage::from_raw(frame.width, frame.height, frame.rgba).ok_or("an incomplete frame")?);
    let filter =
        if frame.width() < SIZE[0] && frame.height() < SIZE[1] { FilterType::Nearest } else { FilterType::Triangle };
    frame.resize(SIZE[0], SIZE[1], filter).save(options.folder.join(PICTURE)).map_err(|error| error.to_string())?;

    let title = if settings.title == crate::runtime::Settings::default().title { game.id } else { settings.title };
    let about = serde_json::to_vec(&About { title, description: settings.description, size: settings.size });
    fs::write(options.folder.join(ABOUT), about.map_err(|error| error.to_string())?)
        .map_err(|error| error.to_string())?;
    Ok(true)
}

fn make(bundled: bool, name: &Path) -> std::io::Result<Result<Preview, String>> {
    let folder = tempfile::tempdir()?;
    let log = folder.path().join("log");
    let mut command = Command::new(env::current_exe()?);
    command.args(["thumbnail", "--"]).arg(name).arg(folder.path());
    // Elsewhere, a folder with a bundled game's name could be taken for it.
    if bundled {
        command.current_dir(folder.path());
    }
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(fs::File::create(&log)?).spawn()?;
    let began = Instant::now();
    while child.try_wait()?.is_none() {
        if began.elapsed() > PATIENCE {
            child.kill()?;
            child.wait()?;
            return Ok(Err(format!("its preview took more than {} s", PATIENCE.as_secs())));
        }
        thread::sleep(Duration::from_millis(10));
    }
    Ok(match fs::read(folder.path().join(ABOUT)) {
        Ok(about) => {
            Ok(Preview { about: serde_json::from_slice(&about)?, png: fs::read(folder.path().join(PICTURE))? })
        }
        Err(_) => {
            let log = String::from_utf8_lossy(&fs::read(log)?).into_owned();
            Err(log
                .lines()
                .find_map(|line| line.strip_prefix("error: "))
                .unwrap_or("it does not load")
                .chars()
                .take(300)
                .collect())
        }
    })
}

/// Makes them in order in the background, for games that are each bundled or at a path. Each comes with its index.
pub fn make_all(games: Vec<(bool, PathBuf)>) -> Receiver<(usize, Result<Preview, String>)> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let preview =
            |(bundled, name): &(bool, PathBuf)| make(*bundled, name).unwrap_or_else(|error| Err(error.to_string()));
        games.iter().map(preview).enumerate().try_for_each(|made| sender.send(made).map_err(drop))
    });
    receiver
}
