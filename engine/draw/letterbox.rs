//! Fits the game's virtual size into a surface of any other size.

/// The largest centred area of a surface that has the game's proportions, in whole pixels.
pub struct Letterbox {
    /// The game's size in its own units. Never zero.
    pub game: [u32; 2],
    /// The area's top-left pixel.
    pub offset: [u32; 2],
    /// The area's size in pixels. Never zero.
    pub size: [u32; 2],
}

impl Letterbox {
    /// A side of zero, as a minimised window has, counts as one. With `integer_scale` the area is a whole multiple of
    /// the game's size, unless the surface is too small for even one.
    pub fn new(game: [u32; 2], surface: [u32; 2], integer_scale: bool) -> Self {
        let (game, surface) = (game.map(|side| side.max(1)), surface.map(|side| side.max(1)));
        let [across, down] = [0, 1].map(|i| f64::from(surface[i]) / f64::from(game[i]));
        let fit = across.min(down);
        let scale = if integer_scale && fit >= 1.0 { fit.floor() } else { fit };
        let size = [0, 1].map(|i| ((f64::from(game[i]) * scale).round() as u32).clamp(1, surface[i]));
        Self { game, offset: [0, 1].map(|i| (surface[i] - size[i]) / 2), size }
    }

    /// Pixels per game unit. The axes differ slightly where the area was rounded to whole pixels.
    pub fn scale(&self) -> [f64; 2] {
        [0, 1].map(|i| f64::from(self.size[i]) / f64::from(self.game[i]))
    }

    /// A point on the bars maps to one outside the game's bounds.
    pub fn to_game(&self, pixel: [f64; 2]) -> [f64; 2] {
        let scale = self.scale();
        [0, 1].map(|i| (pixel[i] - f64::from(self.offset[i])) / scale[i])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_surface_has_bars_at_the_sides() {
        let view = Letterbox::new([800, 600], [2000, 1200], false);
        assert_eq!((view.offset, view.size), ([200, 0], [1600, 1200]));
        assert_eq!(view.to_game([1000.0, 600.0]), [400.0, 300.0]);
        assert_eq!(view.to_game([0.0, 0.0]), [-100.0, 0.0]);
    }

    #[test]
    fn a_tall_surface_has_bars_above_and_below() {
        let view = Letterbox::new([800, 600], [400, 501], false);
        assert_eq!((view.offset, view.size), ([0, 100], [400, 300]));
        assert_eq!(view.to_game([400.0, 400.0]), [800.0, 600.0]);
    }

    #[test]
    fn integer_scaling_rounds_down_unless_the_game_would_not_fit() {
        let view = Letterbox::new([320, 180], [1000, 700], true);
        assert_eq!((view.offset, view.size), ([20, 80], [960, 540]));
        assert_eq!(Letterbox::new([320, 180], [160, 700], true).size, [160, 90]);
    }

    #[test]
    fn empty_sizes_give_finite_points() {
        for (game, surface) in [([800, 600], [0, 0]), ([0, 0], [640, 480]), ([4000, 1], [10, 10])] {
            assert!(Letterbox::new(game, surface, false).to_game([5.0, 5.0]).iter().all(|n| n.is_finite()));
        }
    }
}
