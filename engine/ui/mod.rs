//! Flexbox layout for the widgets of `scripts/moon/ui`, and the pictures that tests compare them with.

mod snapshot;
mod spec;
mod tree;

pub use snapshot::{Snapshots, Tolerance};
pub use spec::Spec;
pub use tree::{Fit, Label, Ui};
