//! Turns a `Collider`'s fields into a shape, or says what is wrong with them.

use rapier2d::parry::shape::{Compound, CompoundFlags};
use rapier2d::parry::transformation::hertel_mehlhorn;
use rapier2d::prelude::{Pose, SharedShape, TriMesh, Vector};

use super::rows::{Checked, Collider, MAX_SIZE, MIN_SIZE, vector, within};

pub const MAX_POINTS: usize = 1 << 20;
/// Cutting a polygon into convex parts takes time that grows with the cube of this.
const MAX_CORNERS: usize = 256;

const BOX: u32 = 1;
const CIRCLE: u32 = 2;
const CAPSULE: u32 = 3;
const POLYGON: u32 = 4;
const CHAIN: u32 = 5;

/// `None` while the scale shrinks the shape to nothing, as it does when something pops in.
pub fn build(row: &Collider, points: &[f64], scale: f64) -> Checked<Option<SharedShape>> {
    let size = |field: &str, value: f64| {
        within(field, value, MIN_SIZE, MAX_SIZE / scale.abs().max(1.0)).map(|()| (value * scale.abs()) as f32)
    };
    let kind = match row.shape {
        0 if row.points != 0 => POLYGON,
        0 if row.radius != 0.0 => CIRCLE,
        0 => BOX,
        kind => kind,
    };
    let shape = match kind {
        CIRCLE => SharedShape::ball(size("Collider.radius", row.radius)?),
        POLYGON | CHAIN => {
            let corners = corners(points, kind == POLYGON || row.looped != 0)?;
            if scale.abs() < 0.01 {
                return Ok(None);
            }
            if kind == POLYGON { polygon(corners, scale as f32)? } else { chain(corners, row, scale as f32)? }
        }
        CAPSULE => {
            let by_radius = row.width == 0.0 && row.radius != 0.0;
            let x =
                if by_radius { size("Collider.radius", row.radius)? } else { size("Collider.width", row.width)? / 2.0 };
            let y = size("Collider.height", row.height)? / 2.0;
            match y - x {
                longer if longer > 1e-3 => SharedShape::capsule_y(longer, x),
                longer if longer < -1e-3 => SharedShape::capsule_x(-longer, y),
                _ => SharedShape::ball(x),
            }
        }
        _ => SharedShape::cuboid(size("Collider.width", row.width)? / 2.0, size("Collider.height", row.height)? / 2.0),
    };
    Ok((shape.compute_local_aabb().extents().max_element() >= MIN_SIZE as f32 / 2.0).then_some(shape))
}

/// The points without those that repeat, or that lie on the way between their neighbours.
fn corners(points: &[f64], closed: bool) -> Checked<Vec<Vector>> {
    let near = |a: Vector, b: Vector| a.distance(b) < MIN_SIZE as f32;
    let straight = |a: Vector, b: Vector, c: Vector| (b - a).perp_dot(c - b).abs() <= 1e-6 * (b - a).dot(c - b);
    let mut list: Vec<Vector> = Vec::new();
    for pair in points.chunks_exact(2) {
        pair.iter().try_for_each(|&value| within("each of Collider.points", value, -MAX_SIZE, MAX_SIZE))?;
        let point = vector(pair[0], pair[1]);
        match list[..] {
            [.., last] if near(last, point) => continue,
            [.., a, b] if straight(a, b, point) => list.truncate(list.len() - 1),
            _ => {}
        }
        list.push(point);
    }
    if closed {
        if matches!(list[..], [first, .., last] if near(first, last)) {
            list.pop();
        }
        if matches!(list[..], [first, _, .., a, b] if straight(a, b, first)) {
            list.pop();
        }
        if matches!(list[..], [first, second, .., _, last] if straight(last, first, second)) {
            list.remove(0);
        }
    }
    match (list.len(), closed) {
        (..3, true) => Err("Collider.points should have at least 3 points that are not in a line".into()),
        (..2, false) => Err("Collider.points should have at least 2 different points".into()),
        _ => Ok(list),
    }
}

fn edges(ring: &[Vector]) -> impl Iterator<Item = (Vector, Vector)> + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Positive if the points run clockwise on screen.
fn area(ring: &[Vector]) -> f64 {
    edges(ring).map(|(a, b)| f64::from(a.x) * f64::from(b.y) - f64::from(a.y) * f64::from(b.x)).sum::<f64>() / 2.0
}

fn polygon(mut ring: Vec<Vector>, scale: f32) -> Checked<SharedShape> {
    if ring.len() > MAX_CORNERS {
        return Err(format!("Collider.points can have at most {MAX_CORNERS} corners for a polygon; use a chain"));
    }
    let parts =
        |(a, b): (Vector, Vector), (c, d): (Vector, Vector)| (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0;
    if edges(&ring).any(|one| edges(&ring).any(|other| parts(one, other) && parts(other, one))) {
        return Err("Collider.points should outline a polygon whose edges do not cross".into());
    }
    let flat = || "Collider.points should outline a polygon that has an area, and does not touch itself".to_string();
    match area(&ring) {
        area if area.abs() < MIN_SIZE * MIN_SIZE => return Err(flat()),
        area if area < 0.0 => ring.reverse(),
        _ => {}
    }
    let convex = |part: &[Vector]| SharedShape::convex_polyline(part.iter().map(|&point| point * scale).collect());
    let turns_one_way = edges(&ring).all(|(a, b)| ring.iter().all(|&point| (b - a).perp_dot(point - a) >= 0.0));
    if turns_one_way {
        return convex(&ring).ok_or_else(flat);
    }
    let mesh = TriMesh::from_polygon(ring).ok_or_else(flat)?;
    let parts = hertel_mehlhorn(mesh.vertices(), mesh.indices());
    let solid = parts.iter().filter(|part| area(part) > 0.0);
    let parts: Vec<_> = solid.filter_map(|part| Some((Pose::IDENTITY, convex(part)?))).collect();
    if parts.is_empty() {
        return Err(flat());
    }
    Ok(SharedShape::new(Compound::with_flags(parts, CompoundFlags::FIX_INTERNAL_EDGES, None)))
}

fn chain(points: Vec<Vector>, row: &Collider, scale: f32) -> Checked<SharedShape> {
    let count = points.len() as u32;
    let mut links: Vec<_> = (0..count - u32::from(row.looped == 0)).map(|from| [from, (from + 1) % count]).collect();
    if row.looped != 0 && row.one_way != 0 {
        // Only the top of a closed outline bears weight: its underside would catch what jumped half way through.
        let turn = area(&points).signum() as f32;
        links.retain(|&[from, to]| (points[to as usize].x - points[from as usize].x) * turn > 0.0);
    }
    if links.is_empty() {
        return Err("Collider.points should outline something with a top, for a one-way loop".into());
    }
    Ok(SharedShape::polyline(points.into_iter().map(|point| point * scale).collect(), Some(links)))
}
