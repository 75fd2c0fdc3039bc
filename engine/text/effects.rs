//! A glyph's pixels, and what outlines and shadows do to them.

use image::{GrayImage, imageops};

use crate::assets::Picture;

/// Straight alpha. Never empty.
pub struct Ink {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 4]>,
    /// From the pen to the top-left corner.
    pub offset: [f32; 2],
    /// It has colours of its own, as an emoji does, which the text's must not tint.
    pub colored: bool,
}

impl Ink {
    /// Inside a clear border.
    pub fn padded(&self, border: usize) -> Self {
        let size = self.size.map(|side| side + 2 * border);
        let mut pixels = vec![[255, 255, 255, 0]; size[0] * size[1]];
        for (to, from) in pixels.chunks_mut(size[0]).skip(border).zip(self.pixels.chunks(self.size[0])) {
            to[border..border + from.len()].copy_from_slice(from);
        }
        Self { size, pixels, offset: self.offset.map(|at| at - border as f32), colored: self.colored }
    }

    /// With each square of `factor` pixels a side averaged into one.
    pub fn reduced(&self, factor: usize) -> Self {
        let size = self.size.map(|side| side.div_ceil(factor));
        let mut sums = vec![[0u64; 4]; size[0] * size[1]];
        for (at, pixel) in self.pixels.iter().enumerate() {
            let sum = &mut sums[at / self.size[0] / factor * size[0] + at % self.size[0] / factor];
            for (total, channel) in sum.iter_mut().zip([pixel[0], pixel[1], pixel[2], 1]) {
                *total += u64::from(channel) * u64::from(pixel[3]);
            }
        }
        let area = (factor * factor) as u64;
        let average = |[r, g, b, a]: [u64; 4]| [r / a.max(1), g / a.max(1), b / a.max(1), a / area].map(|n| n as u8);
        let offset = self.offset.map(|at| at / factor as f32);
        Self { size, pixels: sums.into_iter().map(average).collect(), offset, colored: self.colored }
    }

    pub fn coverage(&self) -> Vec<u8> {
        self.pixels.iter().map(|pixel| pixel[3]).collect()
    }

    /// Makes it white, with this coverage.
    pub fn cover(&mut self, coverage: impl IntoIterator<Item = u8>) {
        self.pixels = coverage.into_iter().map(|alpha| [255, 255, 255, alpha]).collect();
        self.colored = false;
    }

    /// The coverage with every edge moved out by `radius` pixels. The border must have room for that, and a pixel more.
    pub fn spread(&self, radius: f32) -> Vec<u8> {
        let ([width, height], coverage) = (self.size, self.coverage());
        // Each pixel learns from its neighbours which inked one has the nearest edge, in a sweep each way.
        let start = |(at, &alpha): (usize, &u8)| {
            let depth = f32::from(alpha) / 255.0;
            (if alpha > 0 { -depth } else { f32::INFINITY }, [(at % width) as f32, (at / width) as f32, depth])
        };
        let mut nearest: Vec<(f32, [f32; 3])> = coverage.iter().enumerate().map(start).collect();
        let mut visit = |at: usize, neighbours: [usize; 4]| {
            let (x, y) = ((at % width) as f32, (at / width) as f32);
            for (known, ink) in neighbours.map(|neighbour| nearest[neighbour]) {
                let distance = ((x - ink[0]).powi(2) + (y - ink[1]).powi(2)).sqrt() - ink[2];
                if known.is_finite() && distance < nearest[at].0 {
                    nearest[at] = (distance, ink);
                }
            }
        };
        let inner = width + 1..width * (height - 1) - 1;
        for _ in 0..2 {
            inner.clone().for_each(|at| visit(at, [at - 1, at - width - 1, at - width, at - width + 1]));
            inner.clone().rev().for_each(|at| visit(at, [at + 1, at + width - 1, at + width, at + width + 1]));
        }
        // Pixel art has no soft edges, and gets none.
        let hard = radius >= 1.0 && coverage.iter().all(|&alpha| alpha == 0 || alpha == 255);
        let shade = |&(distance, _): &(f32, [f32; 3])| {
            let share = (radius - distance).clamp(0.0, 1.0);
            (if hard { share.round() } else { share } * 255.0).round() as u8
        };
        nearest.iter().map(shade).collect()
    }

    /// Softens the coverage over about `radius` pixels. The border must have room for half as much again.
    pub fn blur(&mut self, radius: f32) {
        if let Some(image) = GrayImage::from_raw(self.size[0] as u32, self.size[1] as u32, self.coverage()) {
            let blur = if radius < 8.0 { imageops::blur } else { imageops::fast_blur };
            self.cover(blur(&image, radius / 2.0).into_raw());
        }
    }

    pub fn picture(&self) -> Picture {
        Picture::new(self.size[0] as u32, self.size[1] as u32, self.pixels.as_flattened().to_vec())
    }
}
