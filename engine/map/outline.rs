//! The edge of many polygons together. Where two touch, their sides run in opposite directions and cancel.

use std::collections::BTreeMap;

use super::Point;

/// Points are whole numbers of these to a pixel, so that sides which touch are on exactly one line.
const STEPS: f64 = 16.0;

pub const MAX_CORNERS: usize = 1_000_000;

type Spot = [i64; 2];

/// For each line, by its direction and offset: the spots at which the number of sides along it changes, and by how
/// much. Only the outline is stored, so adding or taking away a polygon costs the same in a map of any size.
#[derive(Default)]
pub struct Edges(BTreeMap<(Spot, i64, Spot), i32>);

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn cross(a: Spot, b: Spot) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

fn step(from: Spot, to: Spot) -> Spot {
    [to[0] - from[0], to[1] - from[1]]
}

fn point(spot: Spot) -> Point {
    spot.map(|n| n as f64 / STEPS)
}

impl Edges {
    /// From then on it stays as it is.
    pub fn is_full(&self) -> bool {
        self.0.len() > 2 * MAX_CORNERS
    }

    /// A `weight` of -1 takes a polygon away again. With `tops`, only the sides that face up count.
    pub fn add(&mut self, polygon: &[Point], weight: i32, tops: bool) {
        if self.is_full() {
            return;
        }
        let mut spots: Vec<Spot> =
            polygon.iter().map(|at| at.map(|n| (n * STEPS).round().clamp(-5e8, 5e8) as i64)).collect();
        let count = spots.len();
        match (0..count).map(|i| i128::from(cross(spots[i], spots[(i + 1) % count]))).sum::<i128>() {
            0 => return,
            ..0 => spots.reverse(),
            _ => {}
        }
        for (from, to) in (0..count).map(|i| (spots[i], spots[(i + 1) % count])) {
            if from == to || tops && to[0] <= from[0] {
                continue;
            }
            let along = step(from.min(to), from.max(to));
            let direction = along.map(|n| n / gcd(along[0], along[1]));
            for (spot, change) in [(from, weight), (to, -weight)] {
                let key = (direction, cross(direction, from), spot);
                let sum = self.0.entry(key).or_default();
                *sum += change;
                if *sum == 0 {
                    self.0.remove(&key);
                }
            }
        }
    }

    fn sides(&self) -> Vec<(Spot, Spot)> {
        let (mut sides, mut depth, mut last) = (Vec::new(), 0i32, [0; 2]);
        for (&(.., spot), change) in &self.0 {
            let side = if depth > 0 { (last, spot) } else { (spot, last) };
            sides.extend(std::iter::repeat_n(side, depth.unsigned_abs() as usize));
            (depth, last) = (depth + change, spot);
        }
        sides
    }

    /// Each straight stretch by itself.
    pub fn lines(&self) -> Vec<Vec<Point>> {
        let mut sides = self.sides();
        sides.dedup();
        sides.into_iter().map(|(from, to)| vec![point(from), point(to)]).collect()
    }

    /// Closed outlines, clockwise on the screen around what is solid.
    pub fn loops(&self) -> Vec<Vec<Point>> {
        let mut leaving = BTreeMap::<Spot, Vec<Spot>>::new();
        self.sides().into_iter().for_each(|(from, to)| leaving.entry(from).or_default().push(to));
        let mut loops = Vec::new();
        while let Some((&start, _)) = leaving.first_key_value() {
            let (mut points, mut at, mut heading) = (Vec::new(), start, [0, -1]);
            while let Some(ways) = leaving.get_mut(&at) {
                // Turning right keeps apart two areas that touch at a corner.
                let best = (0..ways.len()).max_by_key(|&i| cross(heading, step(at, ways[i])).signum());
                let next = ways.swap_remove(best.unwrap_or(0));
                if ways.is_empty() {
                    leaving.remove(&at);
                }
                points.push(point(at));
                (heading, at) = (step(at, next), next);
                if at == start {
                    break;
                }
            }
            loops.extend((points.len() >= 3).then_some(points));
        }
        loops
    }
}
