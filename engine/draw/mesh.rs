//! Turns polygons and their outlines into anti-aliased quads, once the size of a pixel is known.

use std::f32::consts::PI;

use lyon_tessellation::math::{Point, Vector, point, vector};
use lyon_tessellation::{
    FillGeometryBuilder, FillOptions, FillTessellator, FillVertex, GeometryBuilder, GeometryBuilderError, VertexId,
};

use super::{Blend, Color, Fill, Paint, Placement, Quad};

/// Crossings add vertices without bound. Paths that need more than a frame has left are not drawn.
const FRAME_VERTICES: usize = 500_000;
const PATH_VERTICES: usize = 50_000;
/// In pixels. Further out, floats are too coarse to tessellate.
const FAR: f32 = 1e6;
/// In pixels. A line thinner than this has no visible joins, and no room for a rim on each side.
const THIN: f32 = 2.0;

/// How to draw a list of points.
#[derive(Clone, Copy)]
pub struct Path {
    /// The width of a line through the points, with round joins and ends; 0 fills them instead.
    pub stroke: f32,
    pub closed: bool,
    pub color: Color,
    pub blend: Blend,
}

impl Path {
    fn hides_overlaps(&self) -> bool {
        self.color.is_opaque() && self.blend == Blend::Alpha
    }
}

#[derive(Default)]
struct Triangles {
    points: Vec<Point>,
    corners: Vec<[u32; 3]>,
    limit: usize,
}

impl GeometryBuilder for Triangles {
    fn add_triangle(&mut self, a: VertexId, b: VertexId, c: VertexId) {
        self.corners.push([a.0, b.0, c.0]);
    }
}

impl FillGeometryBuilder for Triangles {
    fn add_fill_vertex(&mut self, vertex: FillVertex) -> Result<VertexId, GeometryBuilderError> {
        if self.points.len() >= self.limit {
            return Err(GeometryBuilderError::TooManyVertices);
        }
        self.points.push(vertex.position());
        Ok(VertexId(self.points.len() as u32 - 1))
    }
}

/// Holds only scratch space, and what the frame has spent.
#[derive(Default)]
pub struct Mesher {
    tessellator: FillTessellator,
    triangles: Triangles,
    spent: usize,
    quads: Vec<Quad>,
}

impl Mesher {
    pub fn begin_frame(&mut self) {
        self.spent = 0;
    }

    /// `scale` is pixels per game unit. The points must be finite.
    pub fn quads(&mut self, path: &Path, points: &[[f32; 2]], scale: f32) -> &[Quad] {
        self.quads.clear();
        let to_pixel = |value: f32| (value * scale).clamp(-FAR, FAR);
        let mut points: Vec<Point> = points.iter().map(|&[x, y]| point(to_pixel(x), to_pixel(y))).collect();
        points.dedup_by(|a, b| a.distance_to(*b) < 0.01);
        if path.closed && points.len() > 1 && points[0].distance_to(points[points.len() - 1]) < 0.01 {
            points.pop();
        }
        let width = to_pixel(path.stroke);
        if width == 0.0 {
            self.fill(&[points], path, scale);
        } else if path.hides_overlaps() || width < THIN {
            // Each segment is one quad. Round ends make the joins, where their overlap does not show.
            let round = path.hides_overlaps() && width >= 1.0;
            let ends = points.iter().skip(1).chain(points.first().filter(|_| path.closed));
            for (from, to) in points.iter().zip(ends).filter(|(from, to)| from != to) {
                let along = (*to - *from).normalize() * width;
                let (down, beyond) = (vector(-along.y, along.x), if round { along } else { Vector::zero() });
                let [origin, x_axis, y_axis] = [from.to_vector() - (beyond + down) / 2.0, *to - *from + beyond, down]
                    .map(|v| (v / scale).to_array());
                let radius = if round { FAR } else { 0.0 };
                self.quads.push(Quad::rounded(
                    Placement { origin, x_axis, y_axis },
                    radius,
                    0.0,
                    path.color,
                    path.blend,
                ));
            }
        } else if points.len() > 1 {
            let back = points.iter().rev().copied();
            let sides = if path.closed {
                vec![back.collect(), points]
            } else {
                vec![points.iter().copied().chain(back.skip(1).take(points.len() - 2)).collect()]
            };
            let outlines: Vec<_> = sides.iter().map(|points| left_side(points, width / 2.0)).collect();
            self.fill(&outlines, path, scale);
        }
        &self.quads
    }

    /// False if it failed, or would take too many vertices.
    fn tessellate(&mut self, contours: &[Vec<Point>]) -> bool {
        let Self { tessellator, triangles, spent, .. } = self;
        triangles.points.clear();
        triangles.corners.clear();
        triangles.limit = FRAME_VERTICES.saturating_sub(*spent).min(PATH_VERTICES);
        if triangles.limit == 0 {
            return false;
        }
        let options = FillOptions::non_zero().with_tolerance(0.01);
        // The tessellator asserts on some nearly degenerate input.
        let done = crate::panics::contain(|| {
            let mut builder = tessellator.builder(&options, triangles);
            for contour in contours.iter().filter(|contour| contour.len() > 2) {
                builder.begin(contour[0]);
                for &next in &contour[1..] {
                    builder.line_to(next);
                }
                builder.end(true);
            }
            builder.build()
        });
        *spent += triangles.points.len();
        let done = matches!(done, Ok(Ok(())));
        if !done {
            *tessellator = FillTessellator::new();
        }
        done
    }

    /// Draws the area half a pixel smaller, inside a rim one pixel wide that fades to nothing.
    fn fill(&mut self, contours: &[Vec<Point>], path: &Path, scale: f32) {
        if !self.tessellate(contours) {
            return;
        }
        let (rim, points) = (self.triangles.rim(), &self.triangles.points);
        let mut normals = vec![Vector::zero(); points.len()];
        for &[a, b] in &rim {
            let normal = left_of(points[a], points[b]);
            normals[a] += normal;
            normals[b] += normal;
        }
        let moved = |sign: f32| -> Vec<Point> {
            let half_mitres = normals.iter().map(|normal| *normal / normal.square_length().max(0.5));
            points.iter().zip(half_mitres).map(|(point, step)| *point + step * sign).collect()
        };
        let (mut inner, outer) = (moved(-1.0), moved(1.0));
        let triangle = |corners: [Point; 3], [a, b, c]: [u16; 3]| {
            let [origin, x_axis, y_axis] = corners.map(|corner| (corner / scale).to_array());
            let paint = Paint::new(Fill::Triangle, path.blend, 0);
            Quad { at: Placement { origin, x_axis, y_axis }, color: path.color, detail: [a, b, c, 0], paint }
        };
        for &[a, b] in &rim {
            self.quads.push(triangle([inner[a], inner[b], outer[b]], [1, 1, 0]));
            self.quads.push(triangle([inner[a], outer[b], outer[a]], [1, 0, 0]));
        }
        // Moving the corners folds thin triangles over their neighbours, so where that would show, start again.
        if !path.hides_overlaps() {
            if !self.tessellate(&loops(rim, &inner)) {
                return self.quads.clear();
            }
            inner.clone_from(&self.triangles.points);
        }
        let corners = self.triangles.corners.iter();
        self.quads.extend(corners.map(|corners| triangle(corners.map(|index| inner[index as usize]), [1; 3])));
    }
}

impl Triangles {
    /// The edges that only one triangle has, each with the outside on its left.
    fn rim(&self) -> Vec<[usize; 2]> {
        let Triangles { points, corners, .. } = self;
        let at = |index: u32| points[index as usize];
        let area = |&[a, b, c]: &[u32; 3]| (at(b) - at(a)).cross(at(c) - at(a));
        let usual: f32 = corners.iter().map(area).sum();
        let mut edges = Vec::with_capacity(corners.len() * 3);
        for triangle @ &[a, b, c] in corners {
            let winding = if area(triangle).abs() > 1e-3 { area(triangle) } else { usual };
            edges.extend(if winding > 0.0 { [[a, b], [b, c], [c, a]] } else { [[b, a], [c, b], [a, c]] });
        }
        let undirected = |&[a, b]: &[u32; 2]| (a.min(b), a.max(b));
        edges.sort_unstable_by_key(undirected);
        let alone = edges.chunk_by(|a, b| undirected(a) == undirected(b)).filter(|same| same.len() == 1);
        alone.map(|same| same[0].map(|index| index as usize)).collect()
    }
}

/// Joins edges end to start.
fn loops(edges: Vec<[usize; 2]>, points: &[Point]) -> Vec<Vec<Point>> {
    let mut leaving = vec![Vec::new(); points.len()];
    for [from, to] in edges {
        leaving[from].push(to);
    }
    let walk = |start: usize| {
        let steps = std::iter::successors(leaving[start].pop(), |&at: &usize| leaving[at].pop());
        steps.map(|index| points[index]).collect::<Vec<_>>()
    };
    (0..points.len()).map(walk).filter(|contour| !contour.is_empty()).collect()
}

fn left_of(from: Point, to: Point) -> Vector {
    vector(to.y - from.y, from.x - to.x).try_normalize().unwrap_or_default()
}

/// The edge of a stroke along a closed loop. At an inner corner it goes by the point itself, which the non-zero rule
/// then fills without a gap.
fn left_side(points: &[Point], reach: f32) -> Vec<Point> {
    let mut outline = Vec::new();
    for (index, &here) in points.iter().enumerate() {
        let before = left_of(points[(index + points.len() - 1) % points.len()], here) * reach;
        let after = left_of(here, points[(index + 1) % points.len()]) * reach;
        let turn = before.cross(after).atan2(before.dot(after));
        let turn = if turn < 1e-4 - PI { PI } else { turn };
        if turn < 0.0 {
            outline.extend([here + before, here, here + after]);
            continue;
        }
        let steps = (turn * reach.sqrt() * 1.2).ceil().min(32.0);
        outline.extend((0..=steps as u32).map(|step| {
            let (sin, cos) = (turn * step as f32 / steps.max(1.0)).sin_cos();
            here + vector(before.x * cos - before.y * sin, before.x * sin + before.y * cos)
        }));
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::Random;

    #[test]
    fn any_points_give_finite_quads() {
        let (mut random, mut mesher) = (Random(1), Mesher::default());
        for round in 0..600 {
            let spread = [3.0, 100.0, 1e12][round % 3];
            let points: Vec<_> =
                (0..round % 9).map(|_| [0; 2].map(|_| (random.fraction() * spread).floor() as f32)).collect();
            let stroke = [0.0, 0.3, 4.0, 1e9][round / 3 % 4];
            let path = Path { stroke, closed: round % 5 < 3, color: Color(0xff80), blend: Blend::Alpha };
            mesher.begin_frame();
            for Quad { at, .. } in mesher.quads(&path, &points, 1.5) {
                assert!([at.origin, at.x_axis, at.y_axis].as_flattened().iter().all(|n| n.is_finite()), "{points:?}");
            }
        }
    }
}
