//! A run with no window.

use std::thread;
use std::time::{Duration, Instant};

use super::Verdict;
use super::run::{Options, launch, wall_clock, write_screenshot};
use super::stop::Stop;
use crate::runtime::{Game, Pacer, Runtime};

/// How often files are looked at, however slow the game's ticks.
const LONGEST_SLEEP: Duration = Duration::from_millis(5);

pub fn run(game: &Game, options: &Options, stop: &Stop) -> Verdict {
    let mut runtime = launch(game, options, stop)?;
    let ticked = match options.frames {
        _ if options.replay.is_some() => flat_out(&mut runtime, options.frames.unwrap_or(u64::MAX), stop),
        Some(_) if runtime.is_broken() => return Ok(false),
        Some(frames) => flat_out(&mut runtime, frames, stop),
        None => in_real_time(&mut runtime, stop),
    };
    stop.acknowledge();
    if let Some(path) = &options.screenshot {
        if !ticked {
            runtime.draw();
        }
        write_screenshot(runtime.frame(), path)?;
    }
    Ok(!runtime.has_failed())
}

/// The clock moves with the ticks, so how fast the machine is makes no difference. Returns whether any ran.
fn flat_out(runtime: &mut Runtime, frames: u64, stop: &Stop) -> bool {
    let (began, rate) = (wall_clock().floor(), runtime.settings().tick_rate);
    let mut done = 0;
    while done < frames && !runtime.has_quit() && !stop.requested() {
        runtime.begin_frame(1);
        if runtime.is_seeking() {
            continue;
        }
        done += 1;
        runtime.tick(began + done as f64 / rate);
        runtime.draw();
    }
    done > 0
}

fn in_real_time(runtime: &mut Runtime, stop: &Stop) -> bool {
    let (mut pacer, mut last, mut ticked) = (Pacer::default(), Instant::now(), false);
    while !runtime.has_quit() && !stop.requested() {
        runtime.take_in_edits();
        let (rate, now) = (runtime.settings().tick_rate, Instant::now());
        for _ in 0..runtime.begin_frame(pacer.advance(now - std::mem::replace(&mut last, now), rate)) {
            if !runtime.has_quit() && !runtime.has_just_paused() {
                runtime.tick(wall_clock());
                runtime.draw();
                ticked = true;
            }
        }
        thread::sleep(pacer.until_next(rate).saturating_sub(last.elapsed()).min(LONGEST_SLEEP));
    }
    ticked
}
