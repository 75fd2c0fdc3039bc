//! Zeroed memory that grows without moving: address space is reserved at once and made usable on demand.

use std::ptr::NonNull;

/// A multiple of every supported platform's page size.
const STEP: usize = 64 * 1024;

pub struct Reserve {
    base: NonNull<u8>,
    size: usize,
    usable: usize,
}

impl Reserve {
    /// `None` when the system has no address space to give.
    pub fn new(size: usize) -> Option<Self> {
        let size = size.max(1).next_multiple_of(STEP);
        Some(Self { base: NonNull::new(system::reserve(size))?, size, usable: 0 })
    }

    pub fn base(&self) -> *mut u8 {
        self.base.as_ptr()
    }

    /// Makes the first `bytes` usable. False when that is past the reservation or the system refuses.
    #[inline]
    pub fn ensure(&mut self, bytes: usize) -> bool {
        bytes <= self.usable || self.grow(bytes)
    }

    #[cold]
    fn grow(&mut self, bytes: usize) -> bool {
        let wanted = (bytes + bytes / 4).next_multiple_of(STEP).min(self.size);
        // SAFETY: the range lies within this reservation.
        let granted = bytes <= wanted && unsafe { system::commit(self.base(), wanted) };
        if granted {
            self.usable = wanted;
        }
        granted
    }

    /// Lets the system take the pages back. They stay usable, with unspecified contents.
    pub fn discard(&mut self) {
        // SAFETY: the range is committed and ours, and the borrow is exclusive.
        unsafe { system::discard(self.base(), self.usable) }
    }

    /// The usable part. Scripts write here through raw pointers, but never while Rust holds this borrow.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the first `usable` bytes are committed, initialised and ours.
        unsafe { std::slice::from_raw_parts(self.base(), self.usable) }
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `bytes`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.base(), self.usable) }
    }

    /// The usable part as whole items.
    #[inline]
    pub fn items<T: bytemuck::Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.bytes()[..self.usable - self.usable % size_of::<T>()])
    }

    #[inline]
    pub fn items_mut<T: bytemuck::Pod>(&mut self) -> &mut [T] {
        let whole = self.usable - self.usable % size_of::<T>();
        bytemuck::cast_slice_mut(&mut self.bytes_mut()[..whole])
    }
}

impl Drop for Reserve {
    fn drop(&mut self) {
        // SAFETY: this is the whole reservation, released once.
        unsafe { system::release(self.base(), self.size) }
    }
}

#[cfg(unix)]
mod system {
    pub fn reserve(size: usize) -> *mut u8 {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let base = unsafe { libc::mmap(std::ptr::null_mut(), size, libc::PROT_NONE, flags, -1, 0) };
        if base == libc::MAP_FAILED { std::ptr::null_mut() } else { base.cast() }
    }

    pub unsafe fn commit(base: *mut u8, size: usize) -> bool {
        // SAFETY: the caller owns the range.
        unsafe { libc::mprotect(base.cast(), size, libc::PROT_READ | libc::PROT_WRITE) == 0 }
    }

    pub unsafe fn discard(base: *mut u8, size: usize) {
        // SAFETY: the caller owns the range and needs none of its contents.
        unsafe { libc::madvise(base.cast(), size, libc::MADV_DONTNEED) };
    }

    pub unsafe fn release(base: *mut u8, size: usize) {
        // SAFETY: the caller owns the range and never uses it again.
        unsafe { libc::munmap(base.cast(), size) };
    }
}

#[cfg(windows)]
mod system {
    const MEM_COMMIT: u32 = 0x1000;
    const MEM_RESERVE: u32 = 0x2000;
    const MEM_RELEASE: u32 = 0x8000;
    const MEM_RESET: u32 = 0x80000;
    const PAGE_NOACCESS: u32 = 1;
    const PAGE_READWRITE: u32 = 4;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn VirtualAlloc(address: *mut u8, size: usize, kind: u32, protection: u32) -> *mut u8;
        fn VirtualFree(address: *mut u8, size: usize, kind: u32) -> i32;
    }

    pub fn reserve(size: usize) -> *mut u8 {
        // SAFETY: a new reservation overlaps nothing.
        unsafe { VirtualAlloc(std::ptr::null_mut(), size, MEM_RESERVE, PAGE_NOACCESS) }
    }

    pub unsafe fn commit(base: *mut u8, size: usize) -> bool {
        // SAFETY: the caller owns the range; committing a page again keeps its contents.
        unsafe { !VirtualAlloc(base, size, MEM_COMMIT, PAGE_READWRITE).is_null() }
    }

    pub unsafe fn discard(base: *mut u8, size: usize) {
        // SAFETY: the caller owns the range and needs none of its contents.
        unsafe { VirtualAlloc(base, size, MEM_RESET, PAGE_READWRITE) };
    }

    pub unsafe fn release(base: *mut u8, _size: usize) {
        // SAFETY: the caller owns the reservation and never uses it again.
        unsafe { VirtualFree(base, 0, MEM_RELEASE) };
    }
}
