//! Shows Transforms part of the way between two ticks, for displays that are faster than the tick.

use std::f64::consts::{PI, TAU};

use super::{TRANSFORM, Transform, World};

#[derive(Default)]
pub(super) struct Motion {
    /// By slot, as they were before the latest tick. An `x` that is NaN keeps one from being blended.
    before: Vec<Transform>,
    /// The true values, set aside while blended ones are shown.
    actual: Vec<Transform>,
    /// Whether nothing has moved since then.
    is_actual: bool,
    stamp: u64,
    lag: f64,
}

impl World {
    fn transform_rows(&self) -> usize {
        self.rows::<Transform>(TRANSFORM).len().min(self.scene_of.len())
    }

    /// Call before the last tick ahead of a frame.
    pub fn remember_transforms(&mut self) {
        let rows = self.transform_rows();
        let Motion { before, actual, is_actual, stamp, .. } = &mut self.motion;
        *stamp += 1;
        if std::mem::take(is_actual) {
            std::mem::swap(before, actual);
        } else {
            self.columns[TRANSFORM].rows.items()[..rows].clone_into(before);
        }
    }

    /// Call whenever scripts have run, other than to draw.
    pub fn may_have_moved(&mut self) {
        self.motion.is_actual = false;
    }

    /// Changes with each [`Self::remember_transforms`], so that whatever else is blended can keep in step.
    pub fn motion_stamp(&self) -> u64 {
        self.motion.stamp
    }

    /// How much of the latest tick's movement is held back just now.
    pub fn motion_lag(&self) -> f64 {
        self.motion.lag
    }

    /// Shows the entity where it is, with no glide from where it was.
    #[inline]
    pub fn snap(&mut self, slot: u32) {
        self.motion.is_actual = false;
        if let Some(before) = self.motion.before.get_mut(slot as usize) {
            before.x = f64::NAN;
        }
    }

    /// Puts each Transform `progress` of the way from the tick before to the latest, until [`Self::end_blend`].
    /// A move longer than `leap` is a jump, such as wrapping around the screen, and is not blended.
    pub fn begin_blend(&mut self, progress: f64, leap: f64) {
        let rows = self.transform_rows();
        let Motion { before, actual, is_actual, lag, .. } = &mut self.motion;
        let shown = &mut self.columns[TRANSFORM].rows.items_mut::<Transform>()[..rows];
        let (back, known) = (1.0 - progress, rows.min(before.len()));
        (*lag, *is_actual) = (back, true);
        actual.resize(rows, Transform::IDENTITY);
        actual[known..].copy_from_slice(&shown[known..]);
        for ((shown, actual), before) in shown.iter_mut().zip(actual).zip(&*before) {
            let now = *shown;
            *actual = now;
            let (dx, dy) = (now.x - before.x, now.y - before.y);
            let (turn, growth) = (now.rotation - before.rotation, now.scale - before.scale);
            if (dx.abs() <= leap) & (dy.abs() <= leap) {
                (shown.x, shown.y) = (now.x - dx * back, now.y - dy * back);
                (shown.rotation, shown.scale) = (now.rotation - turn * back, now.scale - growth * back);
                if turn.abs() > PI {
                    shown.rotation = now.rotation - the_short_way(turn) * back;
                }
            }
        }
    }

    pub fn end_blend(&mut self) {
        self.motion.lag = 0.0;
        let actual = &self.motion.actual;
        self.columns[TRANSFORM].rows.items_mut()[..actual.len()].copy_from_slice(actual);
    }
}

#[cold]
fn the_short_way(turn: f64) -> f64 {
    (turn + PI).rem_euclid(TAU) - PI
}
