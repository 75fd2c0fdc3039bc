//! Standard output and error. A closed pipe is no error, and no script's text can steer the terminal.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;

/// Those that no game's log has taken yet.
static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
const MAX_WARNINGS: usize = 100;

/// Shows control characters as escapes, keeping tabs and line feeds.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if steers(c) {
            shown.push_str(&format!("\\x{:02x}", c as u32));
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// A script's `print`. A pipe or a file gets the bytes exactly. False once nobody is reading.
pub fn print(line: &[u8]) -> bool {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        say(&String::from_utf8_lossy(line));
        return true;
    }
    !out.write_all(&[line, b"\n"].concat()).is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// One of the engine's own lines on standard output.
pub fn say(line: &str) {
    let _ = io::stdout().write_all(format!("{}\n", printable(line)).as_bytes());
}

/// A line on standard error.
pub fn log(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

/// A warning from a command, a thread or a device that knows no game. If one is running, its log gets it too.
pub fn warn(text: &str) {
    log(&format!("warning: {text}"));
    if let Some(mut warnings) = WARNINGS.lock().ok().filter(|warnings| warnings.len() < MAX_WARNINGS) {
        warnings.push(text.into());
    }
}

pub fn take_warnings() -> Vec<String> {
    WARNINGS.lock().map(|mut warnings| std::mem::take(&mut *warnings)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(printable("a\x1b[2J\r\u{9b}é\tb\n"), "a\\x1b[2J\\x0d\\x9bé\tb\n");
    }
}
