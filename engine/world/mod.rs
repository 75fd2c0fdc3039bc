//! Entity storage.
//!
//! An entity is a slot. Each component is a [`Column`] indexed by slot, and a scene is a set of slots. Three rules
//! keep references into the columns safe at no cost per access:
//!
//! - Rows never move as the world grows.
//! - A dead entity's slot is only *retired*. It is used again after [`World::recycle`], and the caller first points
//!   every reference to a retired row at row 0.
//! - An id is its slot plus the number of recyclings before its birth, so ids never repeat, and later ones are larger.

mod agenda;
mod builtin;
mod calendar;
mod column;
mod family;
mod motion;
mod query;
mod random;
mod reserve;
mod slots;
#[cfg(test)]
mod tests;

pub use agenda::{Agenda, Rhythm};
pub use builtin::{SPRITE, Sprite, TRANSFORM, Transform};
pub use column::{Column, Kept};
pub use query::Match;
pub use random::Random;

use family::Family;
use motion::Motion;
use query::Queries;
use reserve::Reserve;
use slots::{Slots, ones};

/// Slot 0 is never used, so one entity fewer than this can be alive.
pub const MAX_SLOTS: u32 = 1 << 22;
pub const MAX_COLUMNS: usize = 4096;
/// Ids stay exact as Lua numbers.
const MAX_ID: u64 = 1 << 52;
/// What an entity costs apart from its components: its id, edit count, scene, makeup and places in lists.
const SLOT_BYTES: usize = 32;

/// Held as a double, the form in which scripts read it.
pub type Id = f64;

/// Asks the processor to bring an item into its cache. The item need not exist.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    // SAFETY: a prefetch is only a hint, and never faults.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}

pub struct World {
    /// The id in each slot; 0 if it is empty.
    ids: Reserve,
    /// A `u32` for each slot that changes whenever its entity dies, or gains or loses a component.
    edits: Reserve,
    scene_of: Vec<u8>,
    /// For each 64 columns, a bit for each that the slot's entity has.
    makeup: Vec<Vec<u64>>,
    /// Descending, so that the lowest is used first.
    free: Vec<u32>,
    retired: Slots,
    generation: u64,
    columns: Vec<Column>,
    scenes: Vec<Slots>,
    scene: u8,
    queries: Queries,
    family: Family,
    motion: Motion,
    watched: Slots,
    fallen: Vec<Id>,
    column_bytes: usize,
}

impl World {
    /// A world with the built-in columns. `None` when the system has no address space to give.
    pub fn new() -> Option<Self> {
        let mut world = Self {
            ids: Reserve::new(MAX_SLOTS as usize * size_of::<Id>())?,
            edits: Reserve::new(MAX_SLOTS as usize * size_of::<u32>())?,
            scene_of: vec![0],
            makeup: Vec::new(),
            free: Vec::new(),
            retired: Slots::default(),
            generation: 0,
            columns: Vec::new(),
            scenes: (0..=u8::MAX).map(|_| Slots::default()).collect(),
            scene: 0,
            queries: Queries::default(),
            family: Family::default(),
            motion: Motion::default(),
            watched: Slots::default(),
            fallen: Vec::new(),
            column_bytes: 0,
        };
        for stride in builtin::STRIDES {
            world.add_column(stride)?;
        }
        Some(world)
    }

    pub fn add_column(&mut self, stride: usize) -> Option<usize> {
        if self.columns.len() == MAX_COLUMNS {
            return None;
        }
        self.columns.push(Column::new(stride)?);
        self.makeup.resize_with(self.columns.len().div_ceil(64), Vec::new);
        Some(self.columns.len() - 1)
    }

    /// Gives a column a new layout. The old rows are returned: drop them once nothing points at them.
    pub fn reshape(&mut self, column: usize, stride: usize, kept: &[Kept]) -> Option<Column> {
        let old = self.columns[column].reshape(stride, kept)?;
        self.column_bytes = self.columns.iter().map(Column::memory).sum();
        Some(old)
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The addresses of the ids and of the edit counts. Both are readable for every slot that has held an entity.
    pub fn tables(&self) -> (*const u8, *const u8) {
        (self.ids.base(), self.edits.base())
    }

    pub fn memory(&self) -> usize {
        self.column_bytes + self.scene_of.len() * SLOT_BYTES
    }

    /// Chooses the scene that `spawn` adds to and that queries see.
    pub fn enter(&mut self, scene: u8) {
        self.scene = scene;
    }

    pub fn scene_of(&self, slot: u32) -> u8 {
        self.scene_of[slot as usize]
    }

    /// The slot of a living entity.
    #[inline]
    pub fn slot(&self, id: Id) -> Option<u32> {
        let slot = (id as i64 as u32) % MAX_SLOTS;
        (slot != 0 && self.ids.items::<Id>().get(slot as usize) == Some(&id)).then_some(slot)
    }

    #[inline]
    pub fn id(&self, slot: u32) -> Id {
        self.ids.items()[slot as usize]
    }

    /// The slot of a new entity; `None` when the world is full.
    #[inline]
    pub fn spawn(&mut self) -> Option<u32> {
        let slot = self.free.pop().or_else(|| self.open_slot())?;
        self.occupy(slot, (self.generation * u64::from(MAX_SLOTS) + u64::from(slot)) as Id);
        Some(slot)
    }

    fn open_slot(&mut self) -> Option<u32> {
        let slot = self.scene_of.len();
        let room = self.ids.ensure((slot + 1) * size_of::<Id>()) && self.edits.ensure((slot + 1) * size_of::<u32>());
        room.then(|| {
            self.scene_of.push(0);
            slot as u32
        })
    }

    #[inline]
    fn occupy(&mut self, slot: u32, id: Id) {
        self.ids.items_mut()[slot as usize] = id;
        self.scene_of[slot as usize] = self.scene;
        self.scenes[self.scene as usize].insert(slot);
    }

    #[inline]
    pub fn has(&self, slot: u32, column: usize) -> bool {
        self.columns[column].members.contains(slot)
    }

    /// The caller fills in the row. False when there is no memory for it.
    #[inline]
    pub fn add(&mut self, slot: u32, column: usize) -> bool {
        let Some(bytes) = self.columns[column].prepare(slot) else { return false };
        self.column_bytes += bytes;
        if self.columns[column].members.insert(slot) {
            let plane = &mut self.makeup[column / 64];
            if plane.len() <= slot as usize {
                plane.resize(slot as usize + 64, 0);
            }
            plane[slot as usize] |= 1 << (column % 64);
            if column == TRANSFORM {
                self.snap(slot);
            }
            self.edited(slot);
        }
        true
    }

    #[inline]
    pub fn remove(&mut self, slot: u32, column: usize) {
        if self.columns[column].members.remove(slot) {
            self.makeup[column / 64][slot as usize] &= !(1 << (column % 64));
            self.edited(slot);
        }
    }

    /// Destroys an entity and all its descendants.
    #[inline]
    pub fn destroy(&mut self, slot: u32) {
        if self.family.involves(slot) {
            for member in self.family.dissolve(slot) {
                self.retire(member);
            }
        } else {
            self.retire(slot);
        }
    }

    #[inline]
    fn retire(&mut self, slot: u32) {
        if self.watched.remove(slot) {
            self.fallen.push(self.id(slot));
        }
        self.strip(slot);
        self.retired.insert(slot);
    }

    /// Empties a slot.
    #[inline]
    fn strip(&mut self, slot: u32) {
        for (index, plane) in self.makeup.iter_mut().enumerate() {
            for bit in ones(plane.get_mut(slot as usize).map_or(0, std::mem::take)) {
                self.columns[index * 64 + bit as usize].members.remove(slot);
            }
        }
        self.ids.items_mut::<Id>()[slot as usize] = 0.0;
        self.scenes[self.scene_of[slot as usize] as usize].remove(slot);
        self.edited(slot);
    }

    #[inline]
    fn edited(&mut self, slot: u32) {
        let edits = &mut self.edits.items_mut::<u32>()[slot as usize];
        *edits = edits.wrapping_add(1);
        self.update_walk(slot);
    }

    /// The ids of a scene's entities.
    pub fn entities(&self, scene: u8) -> Vec<Id> {
        self.scenes[scene as usize].iter().map(|slot| self.id(slot)).collect()
    }

    /// Asks for the entity's id to come out of [`Self::take_fallen`] when it dies.
    pub fn watch(&mut self, slot: u32) {
        self.watched.insert(slot);
    }

    pub fn take_fallen(&mut self) -> Option<Id> {
        self.fallen.pop()
    }

    /// Whether enough slots are retired to be worth recycling. It depends on the world alone, so runs repeat exactly.
    pub fn wants_recycling(&self) -> bool {
        let in_use = self.scene_of.len() - self.free.len();
        self.retired.len() >= (in_use / 16).max(256)
    }

    pub fn is_retired(&self, slot: u32) -> bool {
        self.retired.contains(slot)
    }

    /// Lets retired slots be used again, and returns them. Nothing may point at their rows any more.
    pub fn recycle(&mut self) -> Vec<u32> {
        let slots: Vec<u32> = std::mem::take(&mut self.retired).iter().collect();
        self.free.extend(slots.iter().rev());
        self.free.sort_by(|a, b| b.cmp(a));
        self.generation += 1;
        slots
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Makes the ids in a world that is empty and just recycled start from 1 again.
    pub fn renumber(&mut self) {
        self.generation = 0;
        self.scene_of.truncate(1);
        self.free.clear();
        self.motion = Motion::default();
        self.columns.iter_mut().for_each(Column::clear);
        self.column_bytes = 0;
    }

    /// Whether a number could be the id of an entity.
    pub fn is_id(id: Id) -> bool {
        id.fract() == 0.0 && id > 0.0 && id < MAX_ID as Id && !(id as u64).is_multiple_of(u64::from(MAX_SLOTS))
    }

    /// Brings back saved entities with their old ids, in a world that has just been recycled. Those that are still
    /// alive lose their components and family and move to `scene`. No later id is from `generation` or before.
    /// False if an id's slot holds another entity.
    pub fn revive(&mut self, ids: &[Id], scene: u8, generation: u64) -> bool {
        let running = std::mem::replace(&mut self.scene, scene);
        let revived = ids.iter().all(|&id| self.revive_one(id));
        self.scene = running;
        let held = self.ids.items::<Id>();
        self.free = (1..self.scene_of.len() as u32).rev().filter(|&slot| held[slot as usize] == 0.0).collect();
        self.generation = self.generation.max(generation.min(MAX_ID / u64::from(MAX_SLOTS)) + 1);
        self.motion = Motion::default();
        revived
    }

    fn revive_one(&mut self, id: Id) -> bool {
        let slot = (id as u64 % u64::from(MAX_SLOTS)) as u32;
        while self.scene_of.len() <= slot as usize && self.open_slot().is_some() {}
        if !Self::is_id(id) || self.scene_of.len() <= slot as usize || ![0.0, id].contains(&self.id(slot)) {
            return false;
        }
        self.strip(slot);
        self.family.detach(slot);
        self.occupy(slot, id);
        self.generation = self.generation.max(id as u64 / u64::from(MAX_SLOTS) + 1);
        true
    }
}
