//! Layers, and the camera through which they are seen.

use super::Pose;

/// A layer as a sprite's row holds it: the bits of a number as an `f32`, or a NaN that carries a named layer's index.
#[derive(Clone, Copy, PartialEq)]
pub struct LayerId(pub u32);

impl LayerId {
    const NAMED: u32 = 0x7fc0_0000;
    /// On the screen, over everything. No named layer has index 0.
    pub const TOP: Self = Self(Self::NAMED);

    pub fn numbered(number: f64) -> Self {
        // Adding zero makes -0 and 0 one layer.
        if number.is_nan() { Self::TOP } else { Self((number as f32 + 0.0).to_bits()) }
    }

    pub fn named(index: u16) -> Self {
        Self(Self::NAMED | u32::from(index))
    }
}

#[derive(Clone, Copy)]
pub struct Layer {
    pub order: f32,
    /// Decides between layers of one order. Numbered layers have 0.
    pub serial: u32,
    pub screen: bool,
    pub y_sort: bool,
    /// How far it moves for each unit that the camera does.
    pub parallax: [f64; 2],
}

impl Layer {
    const TOP: Self = Self { order: f32::INFINITY, serial: u32::MAX, screen: true, y_sort: false, parallax: [1.0; 2] };

    /// Where an entity comes in the painting order.
    pub fn depth(&self, y: f64, id: f64) -> Depth {
        let y = if self.y_sort { sortable(y as f32 + 0.0) } else { 0 };
        Depth { order: sortable(self.order), serial: self.serial, y, age: id as u64 }
    }

    /// Over all of the layer's entities.
    pub fn surface(&self) -> Depth {
        Depth { y: u32::MAX, age: u64::MAX - 1, ..self.depth(0.0, 0.0) }
    }
}

/// Lower is painted first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct Depth {
    order: u32,
    serial: u32,
    y: u32,
    age: u64,
}

impl Depth {
    /// Before everything on the same layer.
    pub fn under(self) -> Self {
        Self { y: 0, age: 0, ..self }
    }

    /// After everything on the same layer.
    pub fn over(self) -> Self {
        Self { y: u32::MAX, age: u64::MAX, ..self }
    }
}

/// An integer that sorts as the float does.
fn sortable(number: f32) -> u32 {
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 31 }
}

#[derive(Default)]
pub struct Layers {
    named: Vec<Layer>,
    /// Grows with every change.
    pub version: u64,
}

impl Layers {
    pub fn define(&mut self, index: u16, layer: Layer) {
        self.named.resize(self.named.len().max(usize::from(index) + 1), Layer::TOP);
        self.named[usize::from(index)] = layer;
        self.version += 1;
    }

    #[inline]
    pub fn get(&self, id: LayerId) -> Layer {
        match f32::from_bits(id.0) {
            order if order.is_nan() => self.named.get(usize::from(id.0 as u16)).copied().unwrap_or(Layer::TOP),
            order => Layer { order, serial: 0, screen: false, ..Layer::TOP },
        }
    }
}

/// `scripts/moon/draw/camera.lua` converts points by the same rule.
#[derive(Clone, Copy)]
pub struct Camera {
    /// The middle of the screen.
    pub middle: [f64; 2],
    /// The point of the world that shows there.
    pub focus: [f64; 2],
    pub zoom: f64,
    pub rotation: f64,
}

impl Camera {
    pub const STILL: Self = Self { middle: [0.0; 2], focus: [0.0; 2], zoom: 1.0, rotation: 0.0 };

    /// From a layer's space to the screen.
    pub fn view(&self, layer: &Layer) -> Pose {
        if layer.screen {
            return Pose::IDENTITY;
        }
        let [x, y] = [0, 1].map(|i| self.middle[i] + (self.focus[i] - self.middle[i]) * layer.parallax[i]);
        Pose::new(self.middle[0], self.middle[1], -self.rotation, self.zoom).around(&Pose::new(-x, -y, 0.0, 1.0))
    }
}
