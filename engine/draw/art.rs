//! What an image id stands for: a picture, a sheet from a file, or a picture cut into a grid.

use std::sync::Arc;

use super::{Placement, Rect};
use crate::assets::{Frame, Grid, Library, Picture, Sheet};

/// The id of the first grid. The library's ids lie below it. LuaJIT cannot compile a look-up in a table that has
/// small keys as well as ones above 2^27.
pub const FIRST_GRID: u32 = 1 << 24;

#[derive(Clone, Copy)]
enum Frames<'a> {
    Whole(Frame),
    Listed(&'a [Frame]),
    Cut(&'a Grid),
}

#[derive(Clone, Copy)]
pub struct Art<'a> {
    pub picture: &'a Arc<Picture>,
    frames: Frames<'a>,
}

impl<'a> Art<'a> {
    /// `None` for 0, which is no image.
    pub fn find(id: u32, library: &'a Library, grids: &'a [Grid]) -> Option<Self> {
        if let Some(picture) = library.get::<Picture>(id) {
            return Some(Self { picture, frames: Frames::Whole(Frame::whole(picture)) });
        }
        if let Some(sheet) = library.get::<Sheet>(id) {
            return Some(Self { picture: &sheet.picture, frames: Frames::Listed(&sheet.frames) });
        }
        let grid = grids.get(id.checked_sub(FIRST_GRID)? as usize)?;
        Some(Self { picture: library.get(grid.image)?, frames: Frames::Cut(grid) })
    }

    /// At least one.
    pub fn count(&self) -> usize {
        match self.frames {
            Frames::Whole(_) => 1,
            Frames::Listed(frames) => frames.len(),
            Frames::Cut(grid) => grid.count(self.picture),
        }
    }

    /// Frames count from 1, and go round again past either end.
    #[inline]
    pub fn frame(&self, number: f64) -> Frame {
        let index = || (number.floor() as i64).saturating_sub(1).rem_euclid(self.count() as i64) as usize;
        match self.frames {
            Frames::Whole(frame) => frame,
            Frames::Listed(frames) => frames[index()],
            Frames::Cut(grid) => grid.frame(self.picture, index()),
        }
    }
}

/// The part of `rect` that a frame's texels cover, when the frame as it was before trimming covers all of it.
#[inline]
pub fn inked(rect: Rect, frame: &Frame) -> Rect {
    let Some(ink) = frame.ink else { return rect };
    let [x, y, width, height] = ink.map(f64::from);
    let (across, down) = (rect[2] / f64::from(frame.size[0]), rect[3] / f64::from(frame.size[1]));
    [rect[0] + x * across, rect[1] + y * down, width * across, height * down]
}

/// The same area, for a frame that its picture holds turned a quarter clockwise.
#[inline]
pub fn turned_back(Placement { origin, x_axis, y_axis }: Placement) -> Placement {
    Placement {
        origin: [origin[0] + y_axis[0], origin[1] + y_axis[1]],
        x_axis: [-y_axis[0], -y_axis[1]],
        y_axis: x_axis,
    }
}
