//! Recording, replaying and rewinding.
