//! Reads between a sound's frames, with a windowed sinc.

use std::f32::consts::PI;
use std::sync::LazyLock;

use crate::sound::Frame;

/// Zero crossings on each side.
const LOBES: usize = 8;
const STEPS_A_LOBE: usize = 256;
/// To play faster, the kernel is widened by up to this, which removes what would alias.
const WIDEST: usize = 4;
/// How many frames the resampler reads ahead of what it plays.
pub const AHEAD: usize = LOBES * WIDEST;
const SPAN: usize = 2 * AHEAD;

type Kernel = [f32; (LOBES + 1) * STEPS_A_LOBE];

static KERNEL: LazyLock<Kernel> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let angle = PI * index as f32 / STEPS_A_LOBE as f32;
        let edge = angle / LOBES as f32;
        match index {
            0 => 1.0,
            _ if edge >= PI => 0.0,
            _ => angle.sin() / angle * (0.42 + 0.5 * edge.cos() + 0.08 * (2.0 * edge).cos()),
        }
    })
});

pub struct Resampler {
    kernel: &'static Kernel,
    /// A ring written twice over, so that the latest [`SPAN`] frames are always one slice.
    recent: [Frame; 2 * SPAN],
    oldest: usize,
    /// How far playing has gone past the middle frame.
    phase: f64,
}

impl Resampler {
    pub fn new() -> Self {
        Self { kernel: &KERNEL, recent: [[0.0; 2]; 2 * SPAN], oldest: 0, phase: AHEAD as f64 + 1.0 }
    }

    /// Whether it needs another frame before it can give one.
    pub fn is_hungry(&self) -> bool {
        self.phase >= 1.0
    }

    pub fn push(&mut self, frame: Frame) {
        self.recent[self.oldest] = frame;
        self.recent[self.oldest + SPAN] = frame;
        self.oldest = (self.oldest + 1) % SPAN;
        self.phase -= 1.0;
    }

    pub fn advance(&mut self, step: f64) {
        self.phase += step;
    }

    /// `step` is the source's frames for each one played.
    pub fn sample(&self, step: f64) -> Frame {
        let window = &self.recent[self.oldest..self.oldest + SPAN];
        if step == 1.0 && self.phase == 0.0 {
            return window[AHEAD - 1];
        }
        let width = (step as f32).clamp(1.0, WIDEST as f32);
        let (reach, scale) = ((LOBES as f32 * width) as usize, STEPS_A_LOBE as f32 / width);
        let mut place = (1.0 - reach as f32 - self.phase as f32) * scale;
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        for frame in &window[AHEAD - reach..AHEAD + reach] {
            let index = place.abs() as i32;
            let [near, far] = [self.kernel[index as usize], self.kernel[index as usize + 1]];
            let weight = near + (far - near) * (place.abs() - index as f32);
            (sum, total) = ([sum[0] + frame[0] * weight, sum[1] + frame[1] * weight], total + weight);
            place += scale;
        }
        sum.map(|side| side / total)
    }
}
