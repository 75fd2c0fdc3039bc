//! Which mods load, and in what order. The result follows from the manifests alone, not from where they were found.

use std::collections::{BTreeMap, BTreeSet};

use semver::VersionReq;

use super::manifest::Manifest;

#[derive(Default)]
pub struct Plan {
    /// Each comes after those that it depends on, and otherwise in the order of ids.
    pub order: Vec<String>,
    /// Why each of the others does not load, worded to follow "it".
    pub skipped: BTreeMap<String, String>,
}

struct Planner<'a> {
    left: BTreeMap<&'a str, &'a Manifest>,
    /// What has become of the mods that are known not to load, worded to follow "which".
    absent: BTreeMap<String, String>,
    plan: Plan,
}

/// Unlike `VersionReq`, "*" takes a pre-release too.
fn fits(range: &VersionReq, other: &Manifest) -> bool {
    *range == VersionReq::STAR || range.matches(&other.version)
}

impl<'a> Planner<'a> {
    fn skip(&mut self, id: &str, reason: String) {
        self.left.remove(id);
        self.absent.insert(id.into(), "is skipped".into());
        self.plan.skipped.insert(id.into(), reason);
    }

    fn unmet_need(&self, manifest: &Manifest) -> Option<String> {
        let needs =
            manifest.depends.iter().map(|need| (need, true)).chain(manifest.optional.iter().map(|need| (need, false)));
        needs.into_iter().find_map(|((id, range), required)| match self.left.get(&**id) {
            Some(other) if !fits(range, other) => {
                let verb = if required { "needs" } else { "works only with" };
                Some(format!("{verb} '{id}' {range}, but the version installed is {}", other.version))
            }
            None if required => {
                Some(format!("needs '{id}', which {}", self.absent.get(id).map_or("is missing", String::as_str)))
            }
            _ => None,
        })
    }

    fn rival(&self, manifest: &Manifest) -> Option<&'a Manifest> {
        let mut others = manifest.conflicts.iter().filter(|(id, _)| *id != manifest.id);
        others.find_map(|(id, range)| self.left.get(&**id).copied().filter(|other| fits(range, other)))
    }

    /// The shortest chain of dependencies that leads from a mod back to itself.
    fn cycle(&self, id: &'a str) -> Option<Vec<&'a str>> {
        let (mut chains, mut met) = (vec![vec![id]], BTreeSet::new());
        for index in 0.. {
            let chain = chains.get(index)?.clone();
            for (other, _) in &self.left.get(chain.last()?)?.depends {
                let longer = [&chain[..], &[other]].concat();
                if other == id {
                    return Some(longer);
                }
                chains.extend(met.insert(other).then_some(longer));
            }
        }
        None
    }

    /// The mods to skip next: needs come before cycles, and those before conflicts, since each may settle the next.
    fn casualties(&self) -> Vec<(&'a str, String)> {
        let needy = self.left.iter().filter_map(|(&id, manifest)| Some((id, self.unmet_need(manifest)?)));
        let mut found: Vec<_> = needy.collect();
        if found.is_empty() {
            let in_cycle = |&id| Some((id, format!("is in a cycle of dependencies: {}", self.cycle(id)?.join(" -> "))));
            found.extend(self.left.keys().filter_map(in_cycle));
        }
        if found.is_empty() {
            // The mod that names the conflict gives way; first one whose rival is sure to stay, else the later id.
            let rivals = self.left.iter().filter_map(|(&id, manifest)| Some((id, self.rival(manifest)?)));
            let loser = rivals.max_by_key(|(_, rival)| self.rival(rival).is_none());
            found.extend(loser.map(|(id, rival)| (id, format!("conflicts with '{}'", rival.id))));
        }
        found
    }

    fn place_next(&mut self) {
        let waits = |needs: &[(String, VersionReq)]| needs.iter().any(|(id, _)| self.left.contains_key(&**id));
        let free = || self.left.iter().filter(|(_, manifest)| !waits(&manifest.depends));
        // Where optional dependencies make a cycle, one that is part of it gives its up.
        let next = free().find(|(_, manifest)| !waits(&manifest.optional));
        let next = next.or_else(|| free().find(|(id, _)| self.waits_for_itself(id)));
        let id = *next.or(self.left.iter().next()).expect("a mod is left").0;
        self.left.remove(id);
        self.plan.order.push(id.into());
    }

    fn waits_for_itself(&self, id: &str) -> bool {
        let (mut open, mut met) = (vec![id], BTreeSet::new());
        while let Some(next) = open.pop() {
            let needs = self.left.get(next).into_iter().flat_map(|mod_| mod_.depends.iter().chain(&mod_.optional));
            open.extend(needs.map(|(other, _)| other.as_str()).filter(|other| met.insert(*other)));
        }
        met.contains(id)
    }
}

/// `absent` has the mods that must not load, each with words such as "is switched off".
pub fn plan<'a>(manifests: impl Iterator<Item = &'a Manifest>, absent: BTreeMap<String, String>) -> Plan {
    let left = manifests.filter(|manifest| !absent.contains_key(&manifest.id)).map(|mod_| (&*mod_.id, mod_)).collect();
    let mut planner = Planner { left, absent, plan: Plan::default() };
    while let Some(casualties) = Some(planner.casualties()).filter(|found| !found.is_empty()) {
        for (id, reason) in casualties {
            planner.skip(id, reason);
        }
    }
    while !planner.left.is_empty() {
        planner.place_next();
    }
    planner.plan
}
