//! The overlay, the log and the inspector.
