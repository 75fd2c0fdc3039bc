//! Why a game's file could not be had.

use std::{fmt, io};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cause {
    Missing,
    Refused(String),
}

impl Cause {
    pub fn refused(reason: impl Into<String>) -> Self {
        Self::Refused(reason.into())
    }

    /// `None` for a file that is just missing.
    pub fn reason(self) -> Option<String> {
        if let Self::Refused(reason) = self { Some(reason) } else { None }
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            _ => Self::Refused(format!("cannot be read: {error}")),
        }
    }
}

/// Displays as `<path>: <cause>`.
#[derive(Clone, Debug)]
pub struct FileError {
    pub(super) path: String,
    pub(super) cause: Cause,
    pub(super) suggestion: Option<String>,
}

impl FileError {
    pub(super) fn new(path: &str, cause: Cause) -> Self {
        const SHOWN: usize = 300;
        let path = match path.char_indices().nth(SHOWN) {
            Some((cut, _)) => format!("{}...", &path[..cut]),
            None => path.to_owned(),
        };
        Self { path: path.replace('\0', "\\0"), cause, suggestion: None }
    }

    /// True when nothing is there, as opposed to something that cannot be used.
    pub fn is_missing(&self) -> bool {
        self.cause == Cause::Missing
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.cause {
            Cause::Missing => write!(f, "{}: no such file", self.path)?,
            Cause::Refused(reason) => write!(f, "{}: {reason}", self.path)?,
        }
        self.suggestion.as_ref().map_or(Ok(()), |name| write!(f, " (did you mean '{name}'?)"))
    }
}

impl std::error::Error for FileError {}
