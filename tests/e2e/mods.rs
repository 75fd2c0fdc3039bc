//! Mods.
