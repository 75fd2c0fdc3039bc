//! The bar that shows how far a long seek has come.

use crate::draw::{Color, DrawList, Placement};
use crate::text::{Style, Typesetter};

const VEIL: Color = Color(0x0b0c_12b0);
const TRACK: Color = Color(0x3a40_55ff);
const FILL: Color = Color(0x7ee7_a8ff);

fn minutes(seconds: f64) -> String {
    format!("{}:{:02}", seconds as u64 / 60, seconds as u64 % 60)
}

/// `done` and `goal` are in seconds of play.
pub fn draw([done, goal]: [f64; 2], typesetter: &mut Typesetter, list: &mut DrawList) {
    let [width, height] = list.size.map(|side| side as f32);
    let unit = (width / 800.0).min(height / 450.0);
    let (length, top) = (320.0 * unit, height / 2.0 + 6.0 * unit);
    let left = (width - length) / 2.0;
    list.rect(Placement::rect(0.0, 0.0, width, height), VEIL);
    list.rect(Placement::rect(left, top, length, 6.0 * unit), TRACK);
    list.rect(Placement::rect(left, top, length * (done / goal).min(1.0) as f32, 6.0 * unit), FILL);
    let style = Style { size: 15.0 * unit, ..Style::default() };
    let label = typesetter.shape(&format!("Playing it again: {} of {}", minutes(done), minutes(goal)), &style);
    list.text(&label, (width - label.width) / 2.0, top - label.height - 10.0 * unit, Color::WHITE);
}
