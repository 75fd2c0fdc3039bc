//! Pictures that are drawn, not loaded.
//!
//! A canvas has no pixels on this side. Each time that it is drawn into it becomes a new [`Picture`], which holds the
//! draw list and the picture before it. So a renderer can make its pixels at any time: when a headless test first looks,
//! or again after losing its device.

use std::any::Any;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use super::DrawList;
use crate::assets::Picture;

/// How much history is kept, over all canvases: drawings, and the bytes of their lists.
const MAX_DRAWINGS: usize = 2048;
const MAX_BYTES: usize = 128 << 20;
/// Histories that are no longer than this are the last to be forgotten.
const SHORT: u32 = 16;

/// Stands for one canvas, for as long as the game can draw into it.
pub struct Identity;

pub struct Strokes {
    pub list: DrawList,
    /// What the list is painted over. With none, that is its background.
    pub under: Option<Arc<Picture>>,
}

/// How a picture is made.
pub struct Drawing {
    /// `None` for a picture that is on its way to a shader.
    pub canvas: Option<Weak<Identity>>,
    /// It has as many pixels as the game has in the window, whatever its own size.
    pub fills_window: bool,
    /// `None` once it is forgotten.
    strokes: Mutex<Option<Arc<Strokes>>>,
    /// The length of the longest chain of drawings that leads here.
    height: u32,
    bytes: usize,
    superseded: AtomicBool,
}

impl Drawing {
    pub fn of(picture: &Picture) -> Option<&Self> {
        picture.drawing.as_deref()?.downcast_ref()
    }

    pub fn strokes(&self) -> Option<Arc<Strokes>> {
        self.strokes.lock().ok()?.clone()
    }

    /// A picture of the list's size.
    pub(super) fn picture(strokes: Strokes, canvas: Option<Weak<Identity>>, fills_window: bool) -> Arc<Picture> {
        let ([width, height], bytes) = (strokes.list.size, strokes.list.bytes());
        let below = strokes.inputs().filter_map(|input| Self::of(input)).map(|drawing| drawing.height).max();
        let (strokes, superseded) = (Mutex::new(Some(Arc::new(strokes))), AtomicBool::new(false));
        let drawing =
            Self { canvas, fills_window, strokes, height: below.unwrap_or(0).saturating_add(1), bytes, superseded };
        let drawing: Option<Box<dyn Any + Send + Sync>> = Some(Box::new(drawing));
        Arc::new(Picture { width, height, drawing, ..Picture::new(0, 0, Vec::new()) })
    }
}

impl Strokes {
    /// Every picture that these need.
    pub fn inputs(&self) -> impl Iterator<Item = &Arc<Picture>> {
        self.list.pictures().iter().chain(&self.under)
    }
}

struct Canvas {
    identity: Arc<Identity>,
    picture: Arc<Picture>,
}

impl Drop for Canvas {
    fn drop(&mut self) {
        Drawing::of(&self.picture).inspect(|drawing| drawing.superseded.store(true, Relaxed));
    }
}

#[derive(Default)]
pub struct Canvases {
    by_index: Vec<Option<Canvas>>,
    /// Oldest first, with the bytes of each. Some may have been dropped.
    history: Vec<(Weak<Picture>, usize)>,
    bytes: usize,
}

impl Canvases {
    pub fn size(&self, index: usize) -> Option<[u32; 2]> {
        self.by_index.get(index)?.as_ref().map(|canvas| [canvas.picture.width, canvas.picture.height])
    }

    /// Paints a list over a canvas, or with `afresh` over the list's own background, and gives the result.
    /// This makes the canvas if there is none.
    pub fn paint(&mut self, index: usize, list: DrawList, afresh: bool) -> Arc<Picture> {
        self.by_index.resize_with(self.by_index.len().max(index + 1), || None);
        let old = self.by_index[index].take();
        let identity = old.as_ref().map_or_else(|| Arc::new(Identity), |old| Arc::clone(&old.identity));
        let under = old.filter(|_| !afresh).map(|old| Arc::clone(&old.picture));
        let bytes = list.bytes();
        let picture = Drawing::picture(Strokes { list, under }, Some(Arc::downgrade(&identity)), false);
        self.by_index[index] = Some(Canvas { identity, picture: Arc::clone(&picture) });
        self.history.push((Arc::downgrade(&picture), bytes));
        self.bytes += bytes;
        if self.history.len() > MAX_DRAWINGS || self.bytes > MAX_BYTES {
            self.forget(SHORT);
            self.forget(0);
        }
        picture
    }

    pub fn remove(&mut self, index: usize) {
        self.by_index.get_mut(index).map(Option::take);
    }

    /// Forgets the oldest drawings above a height that are no canvas's latest, until there is room for more.
    fn forget(&mut self, height: u32) {
        self.history.retain(|(picture, _)| picture.strong_count() > 0);
        let mut count = self.history.len();
        self.bytes = self.history.iter().map(|(_, bytes)| bytes).sum();
        self.history.retain(|(picture, _)| {
            let picture = picture.upgrade().filter(|_| count > MAX_DRAWINGS / 8 * 7 || self.bytes > MAX_BYTES / 8 * 7);
            let drawing = picture.as_deref().and_then(Drawing::of);
            let Some(old) = drawing.filter(|old| old.height > height && old.superseded.load(Relaxed)) else {
                return true;
            };
            old.strokes.lock().map(|mut strokes| strokes.take()).ok();
            (count, self.bytes) = (count - 1, self.bytes - old.bytes);
            false
        });
    }
}
