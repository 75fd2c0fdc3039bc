//! One component's data: a row for each entity slot, at an address that never changes.

use super::MAX_SLOTS;
use super::reserve::Reserve;
use super::slots::Slots;

/// A run of bytes that keeps its value when a column's layout changes.
pub struct Kept {
    pub from: usize,
    pub to: usize,
    pub size: usize,
}

/// Row 0 belongs to no entity: it is where references to dead entities point.
pub struct Column {
    pub members: Slots,
    pub(super) rows: Reserve,
    stride: usize,
    /// The groups of 64 rows that have held data, and so take up memory.
    touched: Slots,
}

impl Column {
    pub fn new(stride: usize) -> Option<Self> {
        let mut rows = Reserve::new(stride * MAX_SLOTS as usize)?;
        rows.ensure(stride).then(|| Self { members: Slots::default(), rows, stride, touched: Slots::default() })
    }

    pub fn base(&self) -> *mut u8 {
        self.rows.base()
    }

    pub fn stride(&self) -> usize {
        self.stride
    }

    /// The row of a member.
    pub fn row(&self, slot: u32) -> &[u8] {
        &self.rows.bytes()[slot as usize * self.stride..][..self.stride]
    }

    /// The slot whose row is at `address`, if that is in this column.
    pub fn slot_at(&self, address: usize) -> Option<u32> {
        let offset = address.wrapping_sub(self.base() as usize);
        (self.stride > 0 && offset < self.rows.bytes().len()).then(|| (offset / self.stride) as u32)
    }

    pub fn memory(&self) -> usize {
        self.touched.len() * 64 * self.stride
    }

    /// Makes the slot's row usable. Returns how many bytes of memory that adds, or `None` if there is none to be had.
    #[inline]
    pub(super) fn prepare(&mut self, slot: u32) -> Option<usize> {
        let usable = self.rows.ensure((slot as usize + 1) * self.stride);
        usable.then(|| if self.touched.insert(slot / 64) { 64 * self.stride } else { 0 })
    }

    /// Moves to rows of a new size that are zero but for `kept`. Returns the old rows, for repointing references.
    pub(super) fn reshape(&mut self, stride: usize, kept: &[Kept]) -> Option<Self> {
        let mut next = Self::new(stride)?;
        for slot in self.members.iter() {
            next.prepare(slot)?;
            let old = &self.rows.bytes()[slot as usize * self.stride..][..self.stride];
            let new = &mut next.rows.bytes_mut()[slot as usize * stride..][..stride];
            for run in kept {
                new[run.to..][..run.size].copy_from_slice(&old[run.from..][..run.size]);
            }
        }
        next.members = std::mem::take(&mut self.members);
        Some(std::mem::replace(self, next))
    }

    /// Gives back the memory of a column that has no members.
    pub(super) fn clear(&mut self) {
        if self.memory() > 1 << 20 {
            self.rows.discard();
        }
        self.touched = Slots::default();
        let stride = self.stride;
        self.rows.bytes_mut()[..stride].fill(0);
    }
}
