//! Draws the part of a layer that the screen shows.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3};

use super::Point;
use super::grid::{Grid, Shape};
use super::instance::Instance;
use super::model::{Backdrop, Content, FLIP_DIAGONAL, FLIP_X, FLIP_Y, Map, Object, TURN_120, Tile, Tiles};
use crate::assets::Library;
use crate::draw::{Blend, Color, Cutting, Pose, Rect, Stage};

/// How a layer is to be drawn. The stage's pen must be in the map's space.
pub struct Brush<'a> {
    pub stage: &'a mut Stage,
    pub library: &'a Library,
    /// Left, top, right and bottom of what the screen shows of the map.
    pub view: [f64; 4],
    /// How much of the map one unit of the screen covers.
    pub grain: f64,
    pub seconds: f64,
    pub filter: u32,
}

/// Each method gives `None` when the frame is full.
struct Painter<'a> {
    brush: Brush<'a>,
    map: &'a Map,
    images: &'a [u32],
    tint: Color,
    offset: Point,
}

fn fitted(tile: &Tile, room: Point) -> Point {
    let size = tile.size();
    if tile.keeps_aspect { size.map(|side| side * (room[0] / size[0]).min(room[1] / size[1])) } else { room }
}

fn is_transposed(grid: &Grid, cell: u32) -> bool {
    cell & FLIP_DIAGONAL != 0 && !matches!(grid.shape, Shape::Staggered { hexagonal: true, .. })
}

/// What a tile covers, from its cell's corner. It stands on the bottom-left corner of the cell.
#[inline]
pub fn tile_rect(tile: &Tile, grid: &Grid, cell: u32) -> Rect {
    let [mut width, mut height] = if tile.fits_cell { fitted(tile, grid.cell) } else { tile.size() };
    if is_transposed(grid, cell) {
        (width, height) = (height, width);
    }
    let spare = [grid.cell[0] - width, grid.cell[1] - height];
    let [x, y] = if tile.fits_cell { spare.map(|n| n / 2.0) } else { [0.0, spare[1]] };
    let skew = if let Shape::Oblique([across, _]) = grid.shape { across } else { 0.0 };
    [x + skew + tile.offset[0], y + tile.offset[1], width, height]
}

fn signed(side: f64, flipped: bool) -> f64 {
    if flipped { -side } else { side }
}

impl Instance {
    /// How far a layer is moved by its parallax when the middle of the screen shows `middle`.
    pub fn drift(&self, layer: usize, middle: Point) -> Point {
        let Some(layer) = self.layers.get(layer) else { return [0.0; 2] };
        // A level's layers line up when the camera is on its middle.
        let level = layer.level.map(|level| &self.map.levels[level]);
        let origin =
            level.map_or(self.map.parallax_origin, |level| [0, 1].map(|i| layer.offset[i] + level.size[i] / 2.0));
        [0, 1].map(|i| (1.0 - layer.parallax[i]) * (middle[i] - origin[i]))
    }

    /// False when the frame is full.
    pub fn paint(&self, index: usize, mut brush: Brush) -> bool {
        let Some(layer) = self.layers.get(index) else { return true };
        let drift = self.drift(index, [0, 1].map(|i| (brush.view[i] + brush.view[i + 2]) / 2.0));
        let offset = [0, 1].map(|i| layer.offset[i] + drift[i]);
        brush.view = [0, 1, 2, 3].map(|i| brush.view[i] - offset[i % 2]);
        brush.stage.set_blend(Blend::from_bits(layer.blend));
        let tint = Color(u32::from_be_bytes(layer.tint.map(|part| (part * 255.0).round() as u8)));
        let mut painter = Painter { brush, map: &self.map, images: &self.images, tint, offset };
        match &layer.content {
            Content::Tiles(tiles) => painter.tiles(tiles),
            Content::Backdrop(backdrop) => painter.backdrop(backdrop),
            Content::Objects(objects) => objects.iter().try_for_each(|object| {
                if painter.shows(object) && !self.taken.contains(&object.key) {
                    painter.object(object)
                } else {
                    Some(())
                }
            }),
        }
        .is_some()
    }
}

impl<'a> Painter<'a> {
    #[inline]
    fn picture(&mut self, (image, region): (usize, [u16; 4]), pose: &Pose, rect: Rect, alpha: f64) -> Option<()> {
        let cutting = Cutting { image: *self.images.get(image)?, frame: 1.0, region, filter: self.brush.filter };
        self.brush.stage.image(self.brush.library, &cutting, pose, rect, self.tint.faded(alpha)).then_some(())
    }

    /// The tile that a cell shows now.
    #[inline]
    fn frame(&self, cell: u32) -> Option<&'a Tile> {
        let tile = self.map.tile(cell)?;
        let Some(&(_, length)) = tile.frames.last() else { return Some(tile) };
        // The nudge keeps rounding from holding a frame for one tick too many.
        let now = (self.brush.seconds * 1000.0 + 1e-6) % length;
        self.map.tile(tile.frames.get(tile.frames.partition_point(|&(_, end)| end <= now))?.0)
    }

    #[inline]
    fn tile(&mut self, grid: &Grid, corner: Point, cell: u32, alpha: f64) -> Option<()> {
        let Some(tile) = self.frame(cell) else { return Some(()) };
        let [x, y, width, height] = tile_rect(tile, grid, cell);
        let (x, y) = (x + corner[0] + width / 2.0, y + corner[1] + height / 2.0);
        let (flip_x, flip_y, art) = (cell & FLIP_X != 0, cell & FLIP_Y != 0, (tile.image, tile.region));
        let (pose, across, down) = if is_transposed(grid, cell) {
            // The second turn takes away what is left of the cosine, so that the tile stays exactly upright. Turned
            // quads are not rounded as their neighbours are, so this one reaches a hair further.
            let pose = Pose::new(x, y, FRAC_PI_2, 1.0).around(&Pose::new(0.0, 0.0, FRAC_PI_2.cos(), 1.0));
            let hair = self.brush.grain / 128.0;
            (pose, signed(height + hair, flip_y), signed(width + hair, !flip_x))
        } else {
            let sixths = u8::from(cell & FLIP_DIAGONAL != 0) + 2 * u8::from(cell & TURN_120 != 0);
            (Pose::new(x, y, f64::from(sixths) * FRAC_PI_3, 1.0), signed(width, flip_x), signed(height, flip_y))
        };
        self.picture(art, &pose, [-across / 2.0, -down / 2.0, across, down], alpha)
    }

    #[inline]
    fn cell(&mut self, tiles: &Tiles, place: [i32; 2]) -> Option<()> {
        let Some(index) = tiles.grid.index(place) else { return Some(()) };
        let (cell, pile) = (tiles.cells[index], tiles.piles.get(&index));
        if cell == 0 && pile.is_none() {
            return Some(());
        }
        let [x, y] = [0, 1].map(|i| tiles.grid.corner(place)[i] + self.offset[i]);
        match (pile, &tiles.values) {
            (Some(pile), _) => pile.iter().try_for_each(|stamp| {
                self.tile(&tiles.grid, [x + stamp.shift[0], y + stamp.shift[1]], stamp.cell, stamp.alpha)
            }),
            (None, None) => self.tile(&tiles.grid, [x, y], cell, 1.0),
            (None, Some(values)) => {
                let color = values.get(&cell).and_then(|meaning| meaning.color);
                self.fill([x, y, tiles.grid.cell[0], tiles.grid.cell[1]], color)
            }
        }
    }

    fn fill(&mut self, rect: Rect, color: Option<u32>) -> Option<()> {
        let alpha = f64::from(self.tint.0 as u8) / 255.0;
        color.is_none_or(|color| self.brush.stage.rect(rect, Color(color).faded(alpha))).then_some(())
    }

    fn tiles(&mut self, tiles: &Tiles) -> Option<()> {
        let (grid, reach, [left, top, right, bottom]) = (&tiles.grid, self.map.overhang, self.brush.view);
        let (left, top, right, bottom) = (left - reach, top - reach, right + reach, bottom + reach);
        let corners = [[left, top], [right, top], [left, bottom], [right, bottom]].map(|point| grid.place_at(point));
        let slack = i32::from(grid.shape != Shape::Orthogonal);
        let [columns, rows] = [0, 1].map(|i| {
            let (least, most) = corners.iter().fold((i32::MAX, i32::MIN), |(a, b), at| (a.min(at[i]), b.max(at[i])));
            let (first, last) =
                ((least - slack).max(grid.first[i]), (most + slack).min(grid.first[i] + grid.count[i] - 1));
            let backwards = self.map.backwards[i];
            (first..=last).map(move |line| if backwards { first + last - line } else { line })
        });
        for row in rows {
            if let Shape::Staggered { axis: 0, even, .. } = grid.shape {
                // The columns that are shifted down lie in front.
                for shifted in [false, true] {
                    let mut half = columns.clone().filter(|column| ((column & 1 == 0) == even) == shifted);
                    half.try_for_each(|column| self.cell(tiles, [column, row]))?;
                }
            } else {
                columns.clone().try_for_each(|column| self.cell(tiles, [column, row]))?;
            }
        }
        Some(())
    }

    fn shows(&self, object: &Object) -> bool {
        let (reach, view) = (object.size[0].abs() + object.size[1].abs(), self.brush.view);
        let near = |i: usize| object.middle[i] + reach >= view[i] && object.middle[i] - reach <= view[i + 2];
        object.cell != 0 && object.alpha > 0.0 && near(0) && near(1)
    }

    fn object(&mut self, object: &Object) -> Option<()> {
        let Some(tile) = self.frame(object.cell) else { return Some(()) };
        let [width, height] = fitted(tile, object.size);
        let (across, down) = (signed(width, object.cell & FLIP_X != 0), signed(height, object.cell & FLIP_Y != 0));
        let pose =
            Pose::new(object.middle[0] + self.offset[0], object.middle[1] + self.offset[1], object.rotation, 1.0);
        self.picture((tile.image, tile.region), &pose, [-across / 2.0, -down / 2.0, across, down], object.alpha)
    }

    fn backdrop(&mut self, backdrop: &Backdrop) -> Option<()> {
        let ([x, y], [width, height], view) = (self.offset, backdrop.size, self.brush.view);
        let Some(art) = backdrop.picture else { return self.fill([x, y, width, height], backdrop.color) };
        let [columns, rows] = [0, 1].map(|i| {
            let copy = |edge: f64| if backdrop.repeat[i] { (edge / backdrop.size[i]).floor() as i32 } else { 0 };
            copy(view[i])..=copy(view[i + 2])
        });
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (f64::from(column), f64::from(row))))
        {
            self.picture(art, &Pose::IDENTITY, [x + column * width, y + row * height, width, height], 1.0)?;
        }
        Some(())
    }
}
