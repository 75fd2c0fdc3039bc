//! `moonlet test` and its flags.
