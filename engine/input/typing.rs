//! What widgets need beyond the state of keys: a tick's events in order, and the clipboard.

/// More than a player can do in a tick. The rest still change the state of keys.
pub(super) const MAX_STROKES: usize = 1024;
/// Longer text is cut.
const MAX_TEXT_BYTES: usize = 64 * 1024;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A key or button, with the letter that it has on the player's layout if that is known.
    Press(usize, Option<char>),
    Repeat(usize),
    Release(usize),
    Text(String),
    /// What an input method shows before it commits; empty when it has ended.
    Compose(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub action: Action,
    pub pointer: [f64; 2],
    pub shift: bool,
    /// Control or Command, and not as a part of AltGr.
    pub command: bool,
    pub touch: bool,
}

/// What the game asks of the window.
#[derive(Default)]
pub struct Requests {
    /// The caret's x, y, width and height in game units, while text is being entered.
    pub caret: Option<[f64; 4]>,
    /// Text for the system's clipboard.
    pub copied: Option<String>,
}

pub(super) fn bounded(mut text: String) -> String {
    text.truncate(text.floor_char_boundary(MAX_TEXT_BYTES));
    text
}
