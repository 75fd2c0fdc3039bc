//! Parents and children.

use std::collections::{BTreeMap, HashMap};

use super::slots::Slots;
use super::{Id, TRANSFORM, Transform, World};

/// How many ancestors an entity can have.
pub const MAX_ANCESTORS: usize = 1000;

#[derive(Default)]
pub(super) struct Family {
    /// Every slot that has a parent or has had a child.
    members: Slots,
    /// By child: its parent, and its key among that parent's children.
    parents: HashMap<u32, (u32, u64)>,
    /// By parent, in the order of adoption.
    children: HashMap<u32, BTreeMap<u64, u32>>,
    adoptions: u64,
}

impl Family {
    #[inline]
    pub fn involves(&self, slot: u32) -> bool {
        self.members.contains(slot)
    }

    fn parent(&self, slot: u32) -> Option<u32> {
        self.parents.get(&slot).map(|&(parent, _)| parent)
    }

    fn ancestors(&self, slot: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(self.parent(slot), |&slot| self.parent(slot))
    }

    fn children(&self, slot: u32) -> impl Iterator<Item = u32> + '_ {
        self.children.get(&slot).into_iter().flat_map(|children| children.values().copied())
    }

    /// How many generations there are below the slot.
    fn height(&self, slot: u32) -> usize {
        let next = |level: &Vec<u32>| Some(level.iter().flat_map(|&slot| self.children(slot)).collect());
        std::iter::successors(Some(vec![slot]), next).take_while(|level| !level.is_empty()).count() - 1
    }

    pub fn detach(&mut self, slot: u32) {
        if let Some((parent, key)) = self.parents.remove(&slot)
            && let Some(children) = self.children.get_mut(&parent)
        {
            children.remove(&key);
        }
    }

    /// Forgets the slot and its descendants, and returns them, parents first.
    pub fn dissolve(&mut self, slot: u32) -> Vec<u32> {
        self.detach(slot);
        let mut all = vec![slot];
        let mut next = 0;
        while let Some(&member) = all.get(next) {
            self.members.remove(member);
            self.parents.remove(&member);
            all.extend(self.children.remove(&member).into_iter().flat_map(BTreeMap::into_values));
            next += 1;
        }
        all
    }
}

impl World {
    /// Fails with the reason.
    pub fn set_parent(&mut self, child: u32, parent: Option<u32>) -> Result<(), String> {
        let family = &mut self.family;
        let Some(parent) = parent else {
            family.detach(child);
            return Ok(());
        };
        if parent == child || family.ancestors(parent).any(|ancestor| ancestor == child) {
            return Err("an entity cannot be its own ancestor".into());
        }
        if self.scene_of[child as usize] != self.scene_of[parent as usize] {
            return Err("a parent and its child must be in the same scene".into());
        }
        if family.ancestors(parent).count() + 1 + family.height(child) > MAX_ANCESTORS {
            return Err(format!("an entity can have at most {MAX_ANCESTORS} ancestors"));
        }
        family.detach(child);
        family.adoptions += 1;
        family.parents.insert(child, (parent, family.adoptions));
        family.children.entry(parent).or_default().insert(family.adoptions, child);
        family.members.insert(child);
        family.members.insert(parent);
        Ok(())
    }

    pub fn parent(&self, slot: u32) -> Option<u32> {
        self.family.involves(slot).then(|| self.family.parent(slot))?
    }

    pub fn children(&self, slot: u32) -> Vec<Id> {
        self.family.children(slot).map(|child| self.id(child)).collect()
    }

    /// The entity's `Transform` combined with its ancestors'. One that has none is where its parent is.
    #[inline]
    pub fn world_transform(&self, slot: u32) -> Transform {
        let rows = self.rows::<Transform>(TRANSFORM);
        let local = |slot: u32| if self.has(slot, TRANSFORM) { rows[slot as usize] } else { Transform::IDENTITY };
        if !self.family.involves(slot) {
            return local(slot);
        }
        self.family.ancestors(slot).fold(local(slot), |inner, ancestor| inner.within(&local(ancestor)))
    }
}
