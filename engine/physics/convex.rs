//! Convex pieces of shapes, and how far one can move before it meets another.
//!
//! Characters use these in place of the library's iterative casts, because their normals must be exact: one that is
//! slightly off makes a character creep on flat ground, or catch on the seam between two tiles.

use rapier2d::prelude::{Aabb, Pose, Shape, TypedShape, Vector};

/// A point, a segment or a polygon, grown by a radius.
pub struct Convex {
    points: Vec<Vector>,
    radius: f32,
}

/// Calls `visit` with each piece of a shape that may be within `region`.
pub fn pieces(shape: &dyn Shape, pose: &Pose, region: &Aabb, visit: &mut impl FnMut(Convex)) {
    let piece = |points: &[Vector], radius| Convex { points: points.iter().map(|&it| *pose * it).collect(), radius };
    match shape.as_typed_shape() {
        TypedShape::Ball(ball) => visit(piece(&[Vector::ZERO], ball.radius)),
        TypedShape::Capsule(capsule) => visit(piece(&[capsule.segment.a, capsule.segment.b], capsule.radius)),
        TypedShape::Cuboid(cuboid) => {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
            visit(piece(&corners.map(|corner| Vector::from(corner) * cuboid.half_extents), 0.0));
        }
        TypedShape::ConvexPolygon(polygon) => visit(piece(polygon.points(), 0.0)),
        TypedShape::Compound(compound) => {
            compound.shapes().iter().for_each(|(_, part)| pieces(&**part, pose, region, visit));
        }
        TypedShape::Polyline(chain) => {
            for link in chain.bvh().intersect_aabb(&region.transform_by(&pose.inverse())) {
                visit(piece(&[chain.segment(link).a, chain.segment(link).b], 0.0));
            }
        }
        _ => {}
    }
}

impl Convex {
    pub fn point(at: Vector) -> Self {
        Self { points: vec![at], radius: 0.0 }
    }

    pub fn is_round(&self) -> bool {
        self.radius > 0.0
    }

    /// Its furthest point in a direction.
    pub fn support(&self, direction: Vector) -> Vector {
        let corner = self.points.iter().max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)));
        corner.copied().unwrap_or_default() + direction * self.radius
    }

    fn edges(&self) -> impl Iterator<Item = (Vector, Vector)> + '_ {
        self.points.iter().copied().zip(self.points.iter().copied().cycle().skip(1))
    }

    /// The widest gap between one of this core's edges and the other core moved by `shift`, and that edge's normal.
    fn widest(&self, other: &Self, shift: Vector) -> (f32, Vector) {
        let gaps = self.edges().filter_map(|(a, b)| {
            let normal = -(b - a).try_normalize()?.perp();
            Some((other.points.iter().map(|&point| (point + shift - a).dot(normal)).fold(f32::MAX, f32::min), normal))
        });
        gaps.fold((f32::MIN, Vector::NEG_Y), |best, gap| if gap.0 > best.0 { gap } else { best })
    }

    /// The shortest way from one of this core's edges to a corner of the other.
    fn nearest(&self, other: &Self, shift: Vector) -> (f32, Vector) {
        let mut best = (f32::MAX, Vector::NEG_Y);
        for (a, b) in self.edges() {
            let along = (b - a).normalize_or_zero();
            for point in other.points.iter().map(|&point| point + shift) {
                let way = match ((point - a).dot(along), (point - b).dot(along)) {
                    (..=0.0, _) => point - a,
                    (_, 0.0..) => point - b,
                    _ => along.perp() * along.perp().dot(point - a),
                };
                if way.length() < best.0 {
                    best = (way.length(), way.normalize_or(Vector::NEG_Y));
                }
            }
        }
        best
    }

    /// The distance from `other` when moved by `shift`, negative if they overlap, and the direction that widens it.
    pub fn gap(&self, shift: Vector, other: &Self) -> (f32, Vector) {
        let flip = |(distance, normal): (f32, Vector)| (distance, -normal);
        let (theirs, ours) = (other.widest(self, shift), flip(self.widest(other, -shift)));
        let mut best = if theirs.0 >= ours.0 { theirs } else { ours };
        // Cores that are all in one line have no edge between them, yet may be apart.
        if best.0 > 0.0 || self.points.len().max(other.points.len()) < 3 && (best.0 > -1e-4 || best.0 == f32::MIN) {
            let (theirs, ours) = (other.nearest(self, shift), flip(self.nearest(other, -shift)));
            best = if theirs.0 <= ours.0 { theirs } else { ours };
        }
        (best.0 - self.radius - other.radius, best.1)
    }

    /// The part of `motion` that leaves a gap of `skin` to `other`, and the normal there. To pass by within more than
    /// half of that is no hit, which is what lets a character slide over seams.
    pub fn sweep(&self, from: Vector, motion: Vector, other: &Self, skin: f32) -> Option<(f32, Vector)> {
        let mut part = 0.0;
        for attempt in (0..16).rev() {
            let (distance, normal) = self.gap(from + motion * part, other);
            let closing = -motion.dot(normal);
            if closing <= 1e-4 * motion.length() {
                return None;
            }
            if distance < 0.55 * skin || attempt == 0 {
                return Some(((part - (skin - distance) / closing).clamp(0.0, 1.0), normal));
            }
            part += (distance - 0.5 * skin) / closing;
            if part > 1.0 {
                break;
            }
        }
        None
    }

    /// How far down the piece reaches.
    pub fn bottom(&self) -> f32 {
        self.points.iter().map(|point| point.y).fold(f32::MIN, f32::max) + self.radius
    }
}
