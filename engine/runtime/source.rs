//! Drives the game from a recording, and says where it goes another way.

use super::Runtime;
use crate::debug::Level;
use crate::input::Input;
use crate::pads::Pads;
use crate::replay::{Event, Playback, Scripts};
use crate::save::Saves;
use crate::script::{Problem, Severity};

pub struct Source {
    pub playback: Playback,
    /// The scripts as the playback has them by now.
    scripts: Scripts,
    pub plays_edits: bool,
    /// Whether ticks are still compared with their marks.
    pub checking: bool,
    /// Whether the game has seen nothing but the playback, so that it can go on from here.
    pub in_step: bool,
}

impl Source {
    pub fn new(playback: Playback, checking: bool) -> Self {
        Self { playback, scripts: Scripts::new(), plays_edits: true, checking, in_step: false }
    }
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

    pub(super) fn relaunch(&mut self) {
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
        self.begin(None);
    }

    /// Puts the recording's versions of the scripts in place of the files.
    pub(super) fn lay_scripts(&mut self) {
        let mut files = self.host.files.borrow_mut();
        files.forget_edits();
        for (path, text) in self.travel.source.iter().flat_map(|source| &source.scripts) {
            // A file that is to be missing may be missing already.
            let _ = files.edit(path, text.clone().map(Vec::from));
        }
    }

    /// Plays the next tick; and after the last, whatever follows it. Gives whether there are more.
    pub(super) fn play_tick(&mut self) -> bool {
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
}
