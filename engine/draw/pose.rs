//! Positions, turns and uniform scales, in doubles, so that a place far from the origin is as exact as any other.

use super::Placement;
use crate::world::Transform;

/// Left, top, width and height. A negative side mirrors.
pub type Rect = [f64; 4];

/// Takes points from one space to another.
#[derive(Clone, Copy)]
pub struct Pose {
    origin: [f64; 2],
    /// Where one unit across leads.
    across: [f64; 2],
}

impl Pose {
    pub const IDENTITY: Self = Self { origin: [0.0; 2], across: [1.0, 0.0] };

    #[inline]
    pub fn new(x: f64, y: f64, rotation: f64, scale: f64) -> Self {
        let (sin, cos) = if rotation == 0.0 { (0.0, 1.0) } else { rotation.sin_cos() };
        Self { origin: [x, y], across: [cos * scale, sin * scale] }
    }

    #[inline]
    pub fn of(at: &Transform) -> Self {
        Self::new(at.x, at.y, at.rotation, at.scale)
    }

    #[inline]
    fn turn(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [cos, sin] = self.across;
        [x * cos - y * sin, x * sin + y * cos]
    }

    #[inline]
    pub fn point(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = self.turn(point);
        [x + self.origin[0], y + self.origin[1]]
    }

    /// `inner` first, then this.
    #[inline]
    pub fn around(&self, inner: &Self) -> Self {
        Self { origin: self.point(inner.origin), across: self.turn(inner.across) }
    }

    pub fn scale(&self) -> f64 {
        (self.across[0].powi(2) + self.across[1].powi(2)).sqrt()
    }

    #[inline]
    pub fn is_upright(&self) -> bool {
        self.across[1] == 0.0
    }

    /// Upright rectangles that share an edge still share it exactly as floats, so no pixel falls between them.
    #[inline]
    pub fn place(&self, [x, y, width, height]: Rect) -> Placement {
        if !self.is_upright() {
            return self.carry([x, y], [width, 0.0], [0.0, height]);
        }
        let [left, top, right, bottom] = self.edges([x, y, width, height]);
        Placement::rect(left as f32, top as f32, (right - left) as f32, (bottom - top) as f32)
    }

    /// Like [`Self::place`] for an upright pose, but `None` where that is off a screen of this size.
    #[inline(always)]
    pub fn place_within(&self, rect: Rect, screen: [f32; 2]) -> Option<Placement> {
        let [left, top, right, bottom] = self.edges(rect);
        let (width, height) = (right - left, bottom - top);
        let (across, down) = (f64::from(screen[0]), f64::from(screen[1]));
        let shows = ((left + right - across).abs() <= width.abs() + across)
            & ((top + bottom - down).abs() <= height.abs() + down);
        shows.then(|| Placement::rect(left as f32, top as f32, width as f32, height as f32))
    }

    #[inline(always)]
    fn edges(&self, [x, y, width, height]: Rect) -> [f64; 4] {
        // Adding and subtracting this rounds to a 256th.
        const GRID: f64 = (3u64 << 43) as f64;
        let edge = |value: f64, axis: usize| (value * self.across[0] + self.origin[axis] + GRID) - GRID;
        [edge(x, 0), edge(y, 1), edge(x + width, 0), edge(y + height, 1)]
    }

    /// Any parallelogram, by its corner and two edges.
    #[inline]
    pub fn carry(&self, corner: [f64; 2], x_axis: [f64; 2], y_axis: [f64; 2]) -> Placement {
        let narrow = |[x, y]: [f64; 2]| [x as f32, y as f32];
        Placement {
            origin: narrow(self.point(corner)),
            x_axis: narrow(self.turn(x_axis)),
            y_axis: narrow(self.turn(y_axis)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_tiles_share_their_edges_under_any_camera() {
        for step in 0..2000 {
            let view = Pose::new(-1e5 - f64::from(step) * 0.137, 0.0, 0.0, 1.0 + f64::from(step) * 0.0031);
            let first = (1e5 / view.scale() / 16.0).ceil() * 16.0;
            let [a, b] = [first, first + 16.0]
                .map(|x| view.around(&Pose::new(x, 0.0, 0.0, 1.0)).place([-8.0, -8.0, 16.0, 16.0]));
            assert_eq!(a.origin[0] + a.x_axis[0], b.origin[0]);
        }
    }
}
