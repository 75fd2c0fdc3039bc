//! Rewinding. A seek launches the game again and plays the recording into it, silently.

use std::time::{Duration, Instant};

use super::Runtime;
use super::source::Source;
use crate::debug::Level;
use crate::replay::{Event, Playback, Scripts};
use crate::save::Saves;
use crate::script::Problem;

/// A seek that ends within the first of these shows no frame on its way. A longer one shows one after each slice.
const FIRST_SLICE: Duration = Duration::from_millis(200);
const SLICE: Duration = Duration::from_millis(60);

#[derive(Default)]
pub struct Travel {
    /// What drives the game in a replay; and after a seek, until live play goes on.
    pub source: Option<Source>,
    /// The name of the file that is being replayed.
    pub replaying: Option<String>,
    pub ended: bool,
    seek: Option<Seek>,
    /// The player's own, set aside while the game has those of the recording.
    pub saves: Option<Saves>,
}

struct Seek {
    goal: u64,
    begun: bool,
    notice: Option<String>,
    /// Those that have been logged already.
    problems: Vec<Problem>,
}

impl Runtime {
    pub fn tick(&mut self, clock: f64) {
        if self.travel.replaying.is_some() {
            self.travel.ended = !self.play_tick();
        } else {
            self.go_live();
            self.live_tick(clock);
        }
    }

    /// Call once a frame. Of the `due` ticks, gives how many are to run.
    pub fn begin_frame(&mut self, due: u64) -> u64 {
        let due = self.serve_tools(due);
        let wanted = self.host.timeline.borrow_mut().wanted.take();
        // The manual clock steps through what was recorded, so that a step gives nothing up.
        let steps = due > 0 && self.is_wound_back() && !self.is_seeking() && self.host.controls.paused.get();
        let wanted = wanted.or(steps.then(|| self.host.timeline.borrow().tick + due));
        wanted.into_iter().for_each(|goal| self.seek(goal, None));
        if self.travel.seek.is_none() {
            return due;
        }
        self.go_on_seeking();
        0
    }

    pub fn rewind(&mut self) {
        let (tick, seconds) = (self.host.timeline.borrow().tick, self.host.timeline.borrow().rewind_seconds);
        let (from, rate) = (self.travel.seek.as_ref().map_or(tick, |seek| seek.goal), self.settings().tick_rate);
        let goal = from.saturating_sub((seconds * rate).round() as u64);
        self.seek(goal, Some(format!("Rewound to {:.1} s", goal as f64 / rate)));
    }

    pub fn toggle_replay_on_save(&mut self) {
        let on = !self.host.timeline.borrow().replay_on_save;
        self.host.timeline.borrow_mut().replay_on_save = on;
        self.show_notice(if on {
            "Each save now plays your input again under the new code"
        } else {
            "Replay on save is off"
        });
    }

    /// Something that the player does to the game between ticks.
    pub(super) fn act(&mut self, event: Event) {
        if self.is_seeking()
            || self.travel.replaying.is_some() && !matches!(event, Event::Console(_) | Event::Reload(_))
        {
            return;
        }
        self.travel.source.iter_mut().for_each(|source| source.in_step = false);
        self.take_in(event);
    }

    pub(super) fn reload(&mut self, changed: Vec<String>) {
        self.record_edits(&changed);
        self.act(Event::Reload(changed));
        let replaying = self.travel.replaying.is_some();
        if self.is_broken() || !(replaying || self.host.timeline.borrow().replay_on_save) {
            return;
        }
        let (tick, scripts) = (self.host.timeline.borrow().tick, self.host.timeline.borrow().tape.scripts());
        self.seek(
            tick,
            Some(format!("Played {:.1} s again under the new code", tick as f64 / self.settings().tick_rate)),
        );
        if let Some(source) = &mut self.travel.source {
            (source.plays_edits, source.checking, source.in_step) = (false, false, false);
            source.playback.originals = if replaying { Scripts::new() } else { scripts };
        }
    }

    /// Whether the recording that was to be replayed is over.
    pub(super) fn has_ended(&self) -> bool {
        self.travel.ended
    }

    pub(super) fn is_replaying(&self) -> bool {
        self.travel.replaying.is_some()
    }

    pub(super) fn is_wound_back(&self) -> bool {
        self.travel.source.is_some() && self.travel.replaying.is_none()
    }

    pub fn is_seeking(&self) -> bool {
        self.travel.seek.is_some()
    }

    /// The tick that a seek has reached, and its goal.
    pub(super) fn seek_progress(&self) -> Option<[u64; 2]> {
        self.travel.seek.as_ref().map(|seek| [self.host.timeline.borrow().tick, seek.goal])
    }

    /// The next frames go to this tick, and then show the notice.
    pub fn seek(&mut self, goal: u64, notice: Option<String>) {
        if self.travel.source.is_none() {
            let timeline = self.host.timeline.borrow();
            let whole = timeline.tape.lapse().map_or(Ok(()), |cause| Err(cause.into()));
            match whole.and_then(|()| Playback::parse("the recording", timeline.tape.text().to_owned() + "\n")) {
                Ok(mut playback) => {
                    playback.originals = timeline.tape.originals().clone();
                    self.travel.source = Some(Source::new(playback, false));
                }
                Err(cause) => return self.show_notice(&format!("Cannot go back: {cause}")),
            }
        }
        let mut timeline = self.host.timeline.borrow_mut();
        timeline.seeking = true;
        let problems =
            self.travel.seek.take().map_or_else(|| self.host.problems.borrow().clone(), |seek| seek.problems);
        self.travel.seek = Some(Seek { goal: goal.min(timeline.length), begun: false, notice, problems });
    }

    fn go_on_seeking(&mut self) {
        let Travel { seek: Some(seek), source: Some(source), .. } = &mut self.travel else { return };
        let (goal, first) = (seek.goal, !std::mem::replace(&mut seek.begun, true));
        let until = Instant::now() + if first { FIRST_SLICE } else { SLICE };
        if first && (!source.in_step || goal < self.host.timeline.borrow().tick) {
            self.relaunch();
        } else if first {
            self.lay_scripts();
        }
        while self.host.timeline.borrow().tick < goal && self.play_tick() {
            if Instant::now() > until {
                return;
            }
        }
        self.arrive();
    }

    fn arrive(&mut self) {
        let Some(Seek { notice, problems: known, .. }) = self.travel.seek.take() else { return };
        self.host.quit.set(false);
        self.host.input.borrow_mut().requests.copied = None;
        if self.travel.replaying.is_none() {
            self.host.files.borrow_mut().forget_edits();
            let changed = self.host.files.borrow_mut().changed();
            if !changed.is_empty() {
                self.record_edits(&changed);
                self.act(Event::Reload(changed));
            }
        }
        let mut timeline = self.host.timeline.borrow_mut();
        timeline.seeking = false;
        let at_the_end = timeline.tick == timeline.length;
        drop(timeline);
        let fresh: Vec<_> = self.host.problems.borrow_mut().extract_if(.., |found| !known.contains(found)).collect();
        fresh.into_iter().for_each(|problem| self.host.report(problem));
        notice.iter().for_each(|text| self.host.say(Level::Info, text));
        self.host.notice.replace(notice);
        if at_the_end && self.travel.replaying.is_none() {
            self.go_live();
        }
    }

    /// Gives up what was recorded after the present tick. The player's saves become those of this tick.
    fn go_live(&mut self) {
        if self.travel.source.take().is_none() {
            return;
        }
        if let Some(mut saves) = self.travel.saves.take() {
            saves.adopt(&self.host.saves.borrow());
            self.host.saves.replace(saves);
        }
        let tick = self.host.timeline.borrow().tick;
        self.host.timeline.borrow_mut().length = tick;
        self.write_file();
    }
}
