//! Decoded pixels, shared between the game and the renderer.

use std::sync::atomic::{AtomicU64, Ordering};

/// An immutable grid of sRGB pixels with straight (not premultiplied) alpha.
#[derive(Debug)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    /// Four bytes a pixel, row by row from the top.
    pub rgba: Vec<u8>,
    /// Unique in this process, so a renderer can key its copy by it.
    pub serial: u64,
}

impl Picture {
    pub fn new(width: u32, height: u32, rgba: Vec<u8>) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        assert_eq!(rgba.len(), width as usize * height as usize * 4);
        Self { width, height, rgba, serial: NEXT.fetch_add(1, Ordering::Relaxed) }
    }
}
