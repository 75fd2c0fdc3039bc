//! Shows Transforms part of the way between two ticks, for displays that are faster than the tick.

use std::f64::consts::{PI, TAU};

use super::{Id, TRANSFORM, Transform, World};

#[derive(Default)]
pub(super) struct Motion {
    /// By slot, as they were before the latest tick.
    ids: Vec<Id>,
    before: Vec<Transform>,
    /// The true values, set aside while blended ones are shown.
    actual: Vec<Transform>,
    stamp: u64,
    lag: f64,
}

impl World {
    fn transform_rows(&self) -> usize {
        self.rows::<Transform>(TRANSFORM).len().min(self.scene_of.len()).min(self.ids.items::<Id>().len())
    }

    /// Call before a tick.
    pub fn remember_transforms(&mut self) {
        let rows = self.transform_rows();
        self.motion.stamp += 1;
        let Motion { ids, before, .. } = &mut self.motion;
        self.ids.items()[..rows].clone_into(ids);
        self.columns[TRANSFORM].rows.items()[..rows].clone_into(before);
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
    pub fn snap(&mut self, slot: u32) {
        if let Some(id) = self.motion.ids.get_mut(slot as usize) {
            *id = 0.0;
        }
    }

    /// Puts each Transform `progress` of the way from the tick before to the latest, until [`Self::end_blend`].
    /// A move longer than `leap` is a jump, such as wrapping around the screen, and is not blended.
    pub fn begin_blend(&mut self, progress: f64, leap: f64) {
        let rows = self.transform_rows();
        let Motion { ids, before, actual, lag, .. } = &mut self.motion;
        let shown = &mut self.columns[TRANSFORM].rows.items_mut::<Transform>()[..rows.min(before.len())];
        actual.resize(shown.len(), Transform::IDENTITY);
        let back = 1.0 - progress;
        *lag = back;
        let rows = shown.iter_mut().zip(actual).zip(&*before);
        for (((now, actual), before), (id, was)) in rows.zip(self.ids.items::<Id>().iter().zip(&*ids)) {
            *actual = *now;
            let (dx, dy) = (now.x - before.x, now.y - before.y);
            if id == was && dx.abs() <= leap && dy.abs() <= leap {
                let turn = now.rotation - before.rotation;
                let turn = if turn.abs() > PI { (turn + PI).rem_euclid(TAU) - PI } else { turn };
                now.x -= dx * back;
                now.y -= dy * back;
                now.rotation -= turn * back;
                now.scale -= (now.scale - before.scale) * back;
            }
        }
    }

    pub fn end_blend(&mut self) {
        self.motion.lag = 0.0;
        let actual = &self.motion.actual;
        self.columns[TRANSFORM].rows.items_mut()[..actual.len()].copy_from_slice(actual);
    }
}
