//! Archives, packed games and editor files.
