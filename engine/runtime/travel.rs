//! Replaying and rewinding. A seek launches the game again and plays the recording into it, silently.

use std::time::{Duration, Instant};

use super::Runtime;
use crate::debug::Level;
use crate::input::Input;
use crate::pads::Pads;
use crate::replay::{Event, Playback, Scripts};
use crate::save::Saves;
use crate::script::{Problem, Severity};

/// A seek that ends within the first of these shows no frame on its way. A longer one shows one after each slice.
const FIRST_SLICE: Duration = Duration::from_millis(200);
const SLICE: Duration = Duration::from_millis(60);

#[derive(Default)]
pub struct Travel {
    /// What drives the game in a replay; and after a seek, until live play goes on.
    source: Option<Source>,
    /// The name of the file that is being replayed.
    replaying: Option<String>,
    ended: bool,
    seek: Option<Seek>,
    /// The player's own, set aside while the game has those of the recording.
    saves: Option<Saves>,
}

struct Source {
    playback: Playback,
    /// The scripts as the playback has them by now.
    scripts: Scripts,
    plays_edits: bool,
    /// Whether ticks are still compared with their marks.
    checking: bool,
    /// Whether the game has seen nothing but the playback, so that it can go on from here.
    in_step: bool,
}

struct Seek {
    goal: u64,
    begun: bool,
    notice: Option<String>,
    /// Those that have been logged already.
    problems: Vec<Problem>,
}

impl Runtime {
    /// Launches the game as it was recorded, to be driven by the recording to its end.
    pub fn replay(&mut self, name: &str, mut playback: Playback) -> Result<(), String> {
        Saves::from_snapshot(&playback.start.saves).map_err(|cause| format!("{name}: {cause}"))?;
        self.host.mods.borrow_mut().only = Some(playback.mods.iter().map(|(id, _)| id.clone()).collect());
        // So that the mods' scripts can be read too. The launch finds them again, and gives the warnings.
        self.host.mods.borrow_mut().discover(&mut self.host.files.borrow_mut(), false);
        for difference in self.mod_differences(&playback) {
            self.host.say(Level::Warn, &format!("{name}: {difference}"));
        }
        playback.recover_originals(|path| self.host.files.borrow_mut().read_text(path).ok().map(|file| file.content));
        self.recorder.start = playback.start.clone();
        self.travel.replaying = Some(name.into());
        let hopeless = playback.originals.is_empty();
        self.travel.source = Some(Source::new(playback, true));
        self.relaunch();
        self.travel.ended = hopeless && self.is_broken();
        Ok(())
    }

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

    pub(super) fn is_seeking(&self) -> bool {
        self.travel.seek.is_some()
    }

    /// The tick that a seek has reached, and its goal.
    pub(super) fn seek_progress(&self) -> Option<[u64; 2]> {
        self.travel.seek.as_ref().map(|seek| [self.host.timeline.borrow().tick, seek.goal])
    }

    fn seek(&mut self, goal: u64, notice: Option<String>) {
        if self.travel.source.is_none() {
            let timeline = self.host.timeline.borrow();
            let whole = self.recorder.lapse.clone().map_or(Ok(()), Err);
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

    fn relaunch(&mut self) {
        let Some(source) = &mut self.travel.source else { return };
        source.playback.rewind();
        (source.scripts, source.in_step) = (source.playback.originals.clone(), true);
        self.host.timeline.borrow_mut().length = source.playback.ticks;
        let saves = Saves::from_snapshot(&self.recorder.start.saves).unwrap_or_else(|_| Saves::in_memory());
        let outgoing = self.host.saves.replace(saves);
        self.travel.saves.get_or_insert(outgoing);
        self.host.input.replace(Input::default());
        self.host.pads.replace(Pads::default());
        self.recorder.hands.let_go();
        self.lay_scripts();
        self.begin();
    }

    /// Puts the recording's versions of the scripts in place of the files.
    fn lay_scripts(&mut self) {
        let mut files = self.host.files.borrow_mut();
        files.forget_edits();
        for (path, text) in self.travel.source.iter().flat_map(|source| &source.scripts) {
            // A file that is to be missing may be missing already.
            let _ = files.edit(path, text.clone().map(Vec::from));
        }
    }

    /// Plays the next tick; and after the last, whatever follows it. Gives whether there are more.
    fn play_tick(&mut self) -> bool {
        while let Some(source) = &mut self.travel.source {
            match source.playback.next() {
                None => break,
                Some(Event::Tick(recorded)) => {
                    let (recorded, ticks) = (recorded.filter(|_| source.checking), source.playback.ticks);
                    if self.run_tick(recorded.is_some()).zip(recorded).is_some_and(|(ours, theirs)| ours != theirs) {
                        self.report_difference();
                    }
                    if self.host.timeline.borrow().tick < ticks {
                        return true;
                    }
                }
                Some(Event::Edit(_) | Event::Reload(_)) if !source.plays_edits => {}
                Some(Event::Edit(edit)) => {
                    let Some(script) = source.scripts.get_mut(&edit.path) else { continue };
                    let Some(text) = edit.apply(script.as_deref()) else { continue };
                    script.clone_from(&text);
                    let _ = self.host.files.borrow_mut().edit(&edit.path, text.map(Vec::from));
                    self.record_edits(&[edit.path]);
                }
                Some(event) => self.take_in(event),
            }
        }
        false
    }

    fn mod_differences(&self, playback: &Playback) -> Vec<String> {
        let installed = self.host.mods.borrow().installed();
        let describe = |(id, version): &(String, String)| match installed.iter().find(|(other, _)| other == id) {
            Some((_, found)) if found == version => None,
            Some((_, found)) => Some(format!("it was made with mod '{id}' {version}, and {found} is installed")),
            None => Some(format!("it was made with mod '{id}' {version}, which is not installed: see --mods")),
        };
        playback.mods.iter().filter_map(describe).collect()
    }

    fn report_difference(&mut self) {
        self.travel.source.iter_mut().for_each(|source| source.checking = false);
        let (Some(source), Some(name)) = (&self.travel.source, &self.travel.replaying) else { return };
        let (start, tick) = (&source.playback.start, self.host.timeline.borrow().tick);
        let cause = if let Some(difference) = self.mod_differences(&source.playback).pop() {
            difference
        } else if start.game != self.game_id {
            format!("it was made with the game '{}'", start.game)
        } else if start.engine != env!("CARGO_PKG_VERSION") {
            format!("it was made with Moonlet {}", start.engine)
        } else {
            "has the game changed since?".into()
        };
        let message = format!("{name}: tick {tick} is the first that differs from the recording ({cause})");
        self.host.report(Problem::plain(Severity::Play, "The recorded input goes on", message));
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

impl Source {
    fn new(playback: Playback, checking: bool) -> Self {
        Self { playback, scripts: Scripts::new(), plays_edits: true, checking, in_step: false }
    }
}
