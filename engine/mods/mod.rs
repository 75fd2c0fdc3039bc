//! Finding mods, and the order in which they load.

mod manifest;
mod order;
mod search;
mod setting;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

pub use manifest::Manifest;
pub use order::Plan;
pub use search::{Candidate, is_mod};
pub use setting::{Control, Setting};

use crate::assets::{Files, MANIFEST, is_inside, mod_folder};

const MAX_MODS: usize = 256;

pub struct Found {
    pub id: String,
    pub place: String,
    pub manifest: Option<Manifest>,
    /// Why it cannot be read. If it has a manifest all the same, that is the one from before a broken edit.
    pub problem: Option<String>,
    /// It lies beside the subject, and loads only if it is needed or asked for.
    pub spare: bool,
}

#[derive(Default)]
pub struct Mods {
    /// Where to look, besides the game's own `mods` folder. Each is a folder of mods, a mod, or a mod's zip.
    pub folders: Vec<PathBuf>,
    /// The game's id.
    pub game: String,
    /// The mod that is being checked or tested.
    pub subject: Option<PathBuf>,
    /// The ids that a replay may load: those that its recording was made with.
    pub only: Option<Vec<String>>,
    found: Vec<Found>,
    active: Vec<(String, String)>,
}

impl Mods {
    pub fn new(game: &str, folders: &[PathBuf], subject: Option<PathBuf>) -> Self {
        Self { folders: folders.into(), game: game.into(), subject, ..Self::default() }
    }

    /// The id and version of each mod that is running, in load order.
    pub fn active(&self) -> Vec<(String, String)> {
        self.active.clone()
    }

    /// Gives the assets that have become other files.
    pub fn activate(&mut self, files: &mut Files, mods: Vec<(String, String)>) -> Vec<String> {
        self.active = mods;
        files.overlay(&Vec::from_iter(self.active.iter().map(|(id, _)| id.as_str())))
    }

    /// The id and version of each mod that the player could switch on, sorted.
    pub fn installed(&self) -> Vec<(String, String)> {
        let version = |found: &Found| found.manifest.as_ref().map_or(String::new(), |it| it.version.to_string());
        self.found.iter().filter(|found| !found.spare).map(|found| (found.id.clone(), version(found))).collect()
    }

    /// Sorted by id.
    pub fn found(&self) -> &[Found] {
        &self.found
    }

    /// Every candidate and whether it is a spare, those that win a tie first.
    fn candidates(&self, files: &Files, warnings: &mut Vec<String>) -> Vec<(Candidate, bool)> {
        let newest_first = |mut list: Vec<Candidate>| {
            list.sort_by_key(|found| Reverse(found.manifest.as_ref().ok().map(|manifest| manifest.version.clone())));
            list
        };
        let is_for_game = |found: &Candidate| found.manifest.as_ref().map_or(true, |it| it.is_for(&self.game));
        let mut wanted = Vec::from_iter(self.subject.as_deref().and_then(Candidate::at));
        for folder in &self.folders {
            if folder.is_file() || is_mod(folder) {
                wanted.extend(Candidate::at(folder));
                continue;
            }
            let (meant, others): (Vec<_>, Vec<_>) = search::on_shelf(folder).into_iter().partition(is_for_game);
            if meant.is_empty() && !others.is_empty() && self.subject.is_none() {
                let (folder, game) = (folder.display(), &self.game);
                warnings.push(format!("{folder}: each mod here names a game other than '{game}' in its {MANIFEST}"));
            }
            wanted.extend(newest_first(meant));
        }
        wanted.extend(newest_first(search::in_game(files)));
        let beside = self.subject.as_ref().and_then(|subject| subject.parent()).map(search::on_shelf);
        let spares = newest_first(beside.unwrap_or_default()).into_iter().filter(|found| found.manifest.is_ok());
        wanted.into_iter().map(|found| (found, false)).chain(spares.map(|found| (found, true))).collect()
    }

    /// Finds the mods anew, and grafts their files onto the game's. Gives what is worth a warning.
    /// While `running`, an active mod whose manifest has been broken keeps the one that it had.
    pub fn discover(&mut self, files: &mut Files, running: bool) -> Vec<String> {
        files.ungraft(self.folders.iter().chain(&self.subject).cloned().collect());
        let (earlier, mut warnings, mut places) = (std::mem::take(&mut self.found), Vec::new(), Vec::new());
        for (candidate, spare) in self.candidates(files, &mut warnings) {
            if candidate.identity.as_ref().is_some_and(|identity| places.contains(identity)) {
                continue;
            }
            let is_active = |old: &&Found| running && self.active.iter().any(|(id, _)| *id == old.id);
            let old = earlier.iter().filter(is_active).find(|old| old.place == candidate.place);
            let manifest = candidate.manifest.clone().ok().or_else(|| old?.manifest.clone());
            let id = manifest.as_ref().map_or_else(|| candidate.id(), |manifest| manifest.id.clone());
            let Candidate { place, identity, graft, manifest: parsed } = candidate;
            places.extend(identity);
            let passed_over = match self.found.iter().find(|other| other.id.eq_ignore_ascii_case(&id)) {
                Some(other) => Some(format!("mod '{id}' is also at {}, and that one is used", other.place)),
                None if self.only.as_ref().is_some_and(|only| !only.contains(&id)) => {
                    Some(format!("mod '{id}' is left out, since the recording was made without it"))
                }
                None => (self.found.len() == MAX_MODS).then(|| format!("there can be at most {MAX_MODS} mods")),
            };
            if let Some(reason) = passed_over {
                warnings.extend((!spare).then(|| format!("{place}: {reason}")));
                continue;
            }
            if let Some(graft) = graft.filter(|_| is_inside(&id)) {
                files.graft(&id, graft);
            }
            self.found.push(Found { id, place, manifest, problem: parsed.err(), spare });
        }
        for found in &self.found {
            // Read only to be followed.
            let _ = files.read(&format!("{}/{MANIFEST}", mod_folder(&found.id)));
        }
        self.found.sort_by(|a, b| a.id.cmp(&b.id));
        warnings
    }

    /// `absent` has the mods that must not load, each with words such as "is switched off".
    pub fn plan(&self, absent: BTreeMap<String, String>) -> Plan {
        order::plan(self.found.iter().filter_map(|found| found.manifest.as_ref()), absent)
    }
}
