//! Sprite sheets: pictures that hold many frames.

use std::sync::Arc;

use super::files::File;
use super::library::{Asset, Inputs};
use super::picture::Picture;
use super::{aseprite, images};

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Frame {
    /// Left, top, width and height in the picture. All zero for the whole of it.
    pub region: [u16; 4],
    /// Before any trimming. Never zero.
    pub size: [u16; 2],
    /// For a frame that is trimmed or rotated: the part of `size` that the region covers.
    pub ink: Option<[u16; 4]>,
    /// The region holds the frame turned a quarter clockwise.
    pub rotated: bool,
}

impl Frame {
    pub fn whole(picture: &Picture) -> Self {
        Self { size: [picture.width, picture.height].map(|side| side.max(1) as u16), ..Self::part([0; 4]) }
    }

    pub fn part(region: [u16; 4]) -> Self {
        Self { region, size: [region[2], region[3]], ink: None, rotated: false }
    }
}

/// A named run of frames. Frames count from 0.
#[derive(PartialEq, Debug)]
pub struct Tag {
    pub name: String,
    pub first: usize,
    pub last: usize,
    /// It starts from `last`.
    pub reverse: bool,
    /// It turns round at each end.
    pub yoyo: bool,
    /// How many times it runs from one end to the other; 0 for ever.
    pub passes: u16,
}

pub struct Sheet {
    pub picture: Arc<Picture>,
    /// At least one.
    pub frames: Vec<Frame>,
    /// Seconds, for each frame.
    pub durations: Vec<f64>,
    pub tags: Vec<Tag>,
}

impl Asset for Sheet {
    fn decode(file: &File<Arc<[u8]>>, inputs: &mut Inputs) -> Result<Self, String> {
        aseprite::decode(file, |path| inputs.read(path))
    }

    fn placeholder() -> Arc<Self> {
        let picture = images::placeholder();
        Arc::new(Self { frames: vec![Frame::whole(&picture)], picture, durations: vec![0.1], tags: Vec::new() })
    }
}

/// Equal frames, row by row. They are worked out on demand, and so follow the picture when it is reloaded.
#[derive(Clone, Copy, Default)]
pub struct Grid {
    /// The picture's id in the library.
    pub image: u32,
    pub size: [u16; 2],
    /// Before the first row and column.
    pub margin: u16,
    pub spacing: u16,
}

impl Grid {
    fn step(&self, axis: usize) -> u32 {
        u32::from(self.size[axis].max(1)) + u32::from(self.spacing)
    }

    fn shape(&self, picture: &Picture) -> [usize; 2] {
        let room = |side: u32| (side + u32::from(self.spacing)).saturating_sub(self.margin.into());
        [room(picture.width) / self.step(0), room(picture.height) / self.step(1)].map(|count| count as usize)
    }

    /// A picture too small for any frame is one frame itself.
    pub fn count(&self, picture: &Picture) -> usize {
        self.shape(picture).iter().product::<usize>().max(1)
    }

    pub fn frame(&self, picture: &Picture, index: usize) -> Frame {
        let [columns, rows] = self.shape(picture);
        if columns * rows == 0 {
            return Frame::whole(picture);
        }
        let edge = |cell: usize, axis| (u32::from(self.margin) + cell as u32 * self.step(axis)) as u16;
        Frame::part([edge(index % columns, 0), edge(index / columns, 1), self.size[0].max(1), self.size[1].max(1)])
    }
}
