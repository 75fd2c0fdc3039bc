//! Finding the entities that have some components and lack others.
//!
//! A loop visits, in slot order, the entities that matched when it began and that still match when their turn comes.

use super::slots::ones;
use super::{Id, World};

/// Marks an entry of the running walk that no longer matches. As an `i32` such an entry is negative.
const SKIP: u32 = 1 << 31;

/// An entry of a loop that keeps its own list. It still matches if its slot's edit count is unchanged.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Match {
    pub id: Id,
    pub slot: u32,
    pub edits: u32,
}

struct Query {
    with: Vec<usize>,
    without: Vec<usize>,
    /// Each of these holds for as long as the stamp beside it is the query's stamp.
    slots: (f64, Vec<u32>),
    count: (f64, usize),
}

#[derive(Default)]
pub(super) struct Queries {
    all: Vec<Query>,
    walking: Option<usize>,
    /// Where the last change to the walk was. A loop mostly changes the entity that it is at, so the next is near.
    near: usize,
}

impl World {
    pub fn add_query(&mut self, with: Vec<usize>, without: Vec<usize>) -> usize {
        self.queries.all.push(Query { with, without, slots: (-1.0, Vec::new()), count: (-1.0, 0) });
        self.queries.all.len() - 1
    }

    /// A number that differs whenever the query's result may have.
    #[inline]
    pub fn stamp(&self, query: usize) -> f64 {
        let Query { with, without, .. } = &self.queries.all[query];
        let columns: u64 = with.iter().chain(without).map(|&column| self.columns[column].members.version()).sum();
        // An entity has no components at the moment when it enters or leaves a scene.
        let scene = if with.is_empty() { self.scenes[self.scene as usize].version() } else { 0 };
        ((columns + scene) * 256 + u64::from(self.scene)) as f64
    }

    fn select(&self, query: usize, visit: impl FnMut(u32, u64)) {
        let Query { with, without, .. } = &self.queries.all[query];
        let members = |column: &usize| &self.columns[*column].members;
        self.scenes[self.scene as usize].select(with.iter().map(members), without.iter().map(members), visit);
    }

    pub fn matches(&self, query: usize, slot: u32) -> bool {
        let Query { with, without, .. } = &self.queries.all[query];
        with.iter().all(|&column| self.has(slot, column)) && !without.iter().any(|&column| self.has(slot, column))
    }

    pub fn count(&mut self, query: usize) -> usize {
        let stamp = self.stamp(query);
        let Query { with, without, count, .. } = &self.queries.all[query];
        let one_scene = self.scenes[self.scene as usize].len() + self.retired.len() + self.free.len() + 1;
        match with[..] {
            _ if count.0 == stamp => count.1,
            [column] if without.is_empty() && one_scene == self.scene_of.len() => self.columns[column].members.len(),
            _ => {
                let mut total = 0;
                self.select(query, |_, bits| total += bits.count_ones() as usize);
                self.queries.all[query].count = (stamp, total);
                total
            }
        }
    }

    /// Fills `list`, which has room for [`Self::count`] entries.
    pub fn list(&self, query: usize, list: &mut [Match]) {
        let (edits, mut entries) = (self.edits.items::<u32>(), list.iter_mut());
        self.select(query, |first, bits| {
            for (slot, entry) in ones(bits).map(|bit| first + bit).zip(&mut entries) {
                *entry = Match { id: self.id(slot), slot, edits: edits[slot as usize] };
            }
        });
    }

    /// Begins the one walk that can run at a time, over the returned slots. Until [`Self::end_walk`], the list stays
    /// where it is, and an entry is negative while its entity does not match: the loop needs no other check.
    pub fn begin_walk(&mut self, query: usize) -> &[i32] {
        let stamp = self.stamp(query);
        if self.queries.all[query].slots.0 != stamp {
            let mut slots = std::mem::take(&mut self.queries.all[query].slots.1);
            slots.clear();
            self.select(query, |first, bits| match bits {
                u64::MAX => slots.extend(first..first + 64),
                _ => slots.extend(ones(bits).map(|bit| first + bit)),
            });
            self.queries.all[query].slots = (stamp, slots);
        }
        self.queries.walking = Some(query);
        self.queries.near = 0;
        bytemuck::cast_slice(&self.queries.all[query].slots.1)
    }

    pub fn end_walk(&mut self) {
        self.queries.walking = None;
    }

    /// Slots are not recycled during a walk, so a listed slot still means the same entity.
    #[inline]
    pub(super) fn update_walk(&mut self, slot: u32) {
        let Some(query) = self.queries.walking else { return };
        let slots = &self.queries.all[query].slots.1;
        let Some(index) = find_near(slots, self.queries.near, slot) else { return };
        let visible = self.id(slot) != 0.0 && self.matches(query, slot);
        self.queries.all[query].slots.1[index] = if visible { slot } else { slot | SKIP };
        self.queries.near = index;
    }
}

#[inline]
fn find_near(slots: &[u32], near: usize, slot: u32) -> Option<usize> {
    if slots.last()? & !SKIP < slot {
        return None;
    }
    let ahead = slots[near..].iter().take(4).position(|entry| entry & !SKIP == slot);
    ahead.map(|step| near + step).or_else(|| slots.binary_search_by_key(&slot, |entry| entry & !SKIP).ok())
}
