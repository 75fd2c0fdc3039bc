//! Where cells lie, for every orientation.

use super::Point;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    #[default]
    Orthogonal,
    Isometric,
    /// How far each row is shifted across, and each column down.
    Oblique(Point),
    /// Every other line along `axis` is shifted. Diamonds have a `side` of 0.
    Staggered {
        axis: usize,
        even: bool,
        side: f64,
        hexagonal: bool,
    },
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Grid {
    pub shape: Shape,
    pub cell: Point,
    /// The first column and row, which an infinite map may have below 0.
    pub first: [i32; 2],
    pub count: [i32; 2],
    /// How far across an isometric map's top corner is.
    pub apex: f64,
}

impl Grid {
    pub fn orientation(&self) -> &'static str {
        match self.shape {
            Shape::Orthogonal => "orthogonal",
            Shape::Isometric => "isometric",
            Shape::Oblique(_) => "oblique",
            Shape::Staggered { hexagonal: false, .. } => "staggered",
            Shape::Staggered { .. } => "hexagonal",
        }
    }

    #[inline]
    pub fn index(&self, [column, row]: [i32; 2]) -> Option<usize> {
        let (x, y) = (column.checked_sub(self.first[0])?, row.checked_sub(self.first[1])?);
        let inside = (0..self.count[0]).contains(&x) && (0..self.count[1]).contains(&y);
        inside.then(|| y as usize * self.count[0] as usize + x as usize)
    }

    pub fn places(&self) -> impl Iterator<Item = [i32; 2]> + use<> {
        let Self { first, count, .. } = *self;
        (0..count[1]).flat_map(move |y| (0..count[0]).map(move |x| [first[0] + x, first[1] + y]))
    }

    /// The top-left corner of the box around a cell.
    #[inline]
    pub fn corner(&self, place: [i32; 2]) -> Point {
        let ([x, y], [width, height]) = (place.map(f64::from), self.cell);
        match self.shape {
            Shape::Orthogonal => [x * width, y * height],
            Shape::Isometric => [self.apex + (x - y - 1.0) * width / 2.0, (x + y) * height / 2.0],
            Shape::Oblique(skew) => [x * width + y * skew[0], y * height + x * skew[1]],
            Shape::Staggered { axis, even, side, .. } => {
                let (mut corner, other) = ([x * width, y * height], 1 - axis);
                corner[axis] = f64::from(place[axis]) * (self.cell[axis] + side) / 2.0;
                if (place[axis] & 1 == 0) == even {
                    corner[other] += self.cell[other] / 2.0;
                }
                corner
            }
        }
    }

    pub fn middle(&self, place: [i32; 2]) -> Point {
        let skew = if let Shape::Oblique(skew) = self.shape { skew } else { [0.0; 2] };
        let corner = self.corner(place);
        [0, 1].map(|i| corner[i] + (self.cell[i] + skew[i]) / 2.0)
    }

    /// A cell's edge, clockwise from its corner's point of view.
    pub fn outline(&self) -> Vec<Point> {
        let [w, h] = self.cell;
        let (axis, side) = match self.shape {
            Shape::Orthogonal => return vec![[0.0, 0.0], [w, 0.0], [w, h], [0.0, h]],
            Shape::Oblique([x, y]) => return vec![[0.0, 0.0], [w, y], [w + x, h + y], [x, h]],
            Shape::Isometric => (0, 0.0),
            Shape::Staggered { axis, side, .. } => (axis, side),
        };
        let (a, b) = ((self.cell[axis] - side) / 2.0, (self.cell[axis] + side) / 2.0);
        match axis {
            0 => vec![[a, 0.0], [b, 0.0], [w, h / 2.0], [b, h], [a, h], [0.0, h / 2.0]],
            _ => vec![[w / 2.0, 0.0], [w, a], [w, b], [w / 2.0, h], [0.0, b], [0.0, a]],
        }
    }

    /// The cell that holds a point, inside the map or not.
    pub fn place_at(&self, point: Point) -> [i32; 2] {
        let ([x, y], [w, h]) = (point, self.cell);
        let whole = |at: Point| at.map(|n| n.floor().clamp(-1e9, 1e9) as i32);
        match self.shape {
            Shape::Orthogonal => whole([x / w, y / h]),
            Shape::Isometric => whole([y / h + (x - self.apex) / w, y / h - (x - self.apex) / w]),
            Shape::Oblique([across, down]) => {
                let area = w * h - across * down;
                whole([(x * h - y * across) / area, (y * w - x * down) / area])
            }
            Shape::Staggered { axis, side, .. } => {
                let (other, step) = (1 - axis, (self.cell[axis] + side) / 2.0);
                let line = (point[axis] / step).floor().clamp(-1e9, 1e9) as i32;
                let on_line = |line: i32| {
                    let mut place = [0; 2];
                    place[axis] = line;
                    place[other] = whole([(point[other] - self.corner(place)[other]) / self.cell[other]; 2])[0];
                    place
                };
                // The pointed end of a cell leaves two corners of its box to the line before.
                let (place, tip) = (on_line(line), (self.cell[axis] - side) / 2.0);
                let aside = (point[other] - self.middle(place)[other]).abs() / (self.cell[other] / 2.0);
                if point[axis] - self.corner(place)[axis] >= tip * aside { place } else { on_line(line - 1) }
            }
        }
    }

    /// Where a point of an object layer lies: Tiled measures those along the grid.
    pub fn project(&self, [x, y]: Point) -> Point {
        let [w, h] = self.cell;
        match self.shape {
            Shape::Isometric => [self.apex + (x - y) / h * w / 2.0, (x + y) / 2.0],
            Shape::Oblique(skew) => [x + y / h * skew[0], y + x / w * skew[1]],
            _ => [x, y],
        }
    }

    /// Left, top, right and bottom of all cells.
    pub fn bounds(&self) -> [f64; 4] {
        let lines = |i: usize| [0, 1, self.count[i] - 2, self.count[i] - 1].map(|n| n.min(self.count[i] - 1).max(0));
        let (outline, mut bounds) = (self.outline(), [f64::MAX, f64::MAX, f64::MIN, f64::MIN]);
        for (x, y) in lines(0).into_iter().flat_map(|x| lines(1).map(|y| (x, y))) {
            let corner = self.corner([self.first[0] + x, self.first[1] + y]);
            for [x, y] in outline.iter().map(|point| [point[0] + corner[0], point[1] + corner[1]]) {
                bounds = [bounds[0].min(x), bounds[1].min(y), bounds[2].max(x), bounds[3].max(y)];
            }
        }
        bounds
    }
}
