//! Decoded pixels, shared between the game and the renderer.

use std::any::Any;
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
    /// For a picture that a renderer makes, and that has no `rgba`: the `Drawing` that says how.
    pub drawing: Option<Box<dyn Any + Send + Sync>>,
}

impl Picture {
    pub fn new(width: u32, height: u32, rgba: Vec<u8>) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        assert_eq!(rgba.len(), width as usize * height as usize * 4);
        Self { width, height, rgba, serial: NEXT.fetch_add(1, Ordering::Relaxed), drawing: None }
    }
}
