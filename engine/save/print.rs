//! Values as Lua literal text.

use super::value::{Value, is_name};
use std::fmt::Write;

/// A table of at most this many plain values goes on one line, if they are short.
const INLINE_ENTRIES: usize = 8;
const INLINE_STRING: usize = 24;
/// Deeper tables are not indented further, which bounds the size of a file.
const DEEPEST_INDENT: usize = 20;

#[derive(Default)]
pub struct Printer {
    pub text: String,
    /// Table entries printed so far.
    pub values: usize,
}

impl Printer {
    /// Entries, one a line, of a table that lies `depth` tables deep.
    pub fn lines<'a>(&mut self, entries: impl IntoIterator<Item = &'a (Value, Value)>, depth: usize) {
        let mut index = 1.0;
        for entry in entries {
            self.indent(depth + 1);
            self.entry(entry, &mut index, depth + 1);
            self.text.push_str(",\n");
        }
    }

    fn indent(&mut self, depth: usize) {
        self.text.extend(std::iter::repeat_n("  ", depth.min(DEEPEST_INDENT)));
    }

    /// `index` is the key that an entry without one would get.
    fn entry(&mut self, (key, value): &(Value, Value), index: &mut f64, depth: usize) {
        self.values += 1;
        if *key == Value::Number(*index) {
            *index += 1.0;
        } else if let Some(name) = key.as_text().filter(|text| is_name(text)) {
            self.text.extend([name, " = "]);
        } else {
            self.text.push('[');
            self.value(key, depth);
            self.text.push_str("] = ");
        }
        self.value(value, depth);
    }

    fn value(&mut self, value: &Value, depth: usize) {
        match value {
            Value::Boolean(boolean) => self.text.push_str(if *boolean { "true" } else { "false" }),
            Value::Number(number) => self.number(*number),
            Value::String(bytes) => self.string(bytes),
            Value::Asset { kind, path } => {
                self.text.extend([kind, " "]);
                self.string(path.as_bytes());
            }
            Value::Table(entries) if entries.is_empty() => self.text.push_str("{}"),
            Value::Table(entries) if depth > 1 && fits_a_line(entries) => {
                let mut index = 1.0;
                for (position, entry) in entries.iter().enumerate() {
                    self.text.push_str(if position == 0 { "{ " } else { ", " });
                    self.entry(entry, &mut index, depth + 1);
                }
                self.text.push_str(" }");
            }
            Value::Table(entries) => {
                self.text.push_str("{\n");
                self.lines(entries, depth);
                self.indent(depth);
                self.text.push('}');
            }
        }
    }

    fn number(&mut self, number: f64) {
        // Both of Rust's forms are the shortest that reads back exactly; only the second uses exponents.
        let _ = match number {
            _ if number.is_nan() => self.text.write_str("0/0"),
            f64::INFINITY => self.text.write_str("1/0"),
            f64::NEG_INFINITY => self.text.write_str("-1/0"),
            0.0 if number.is_sign_negative() => self.text.write_str("-0.0"),
            _ if number.fract() == 0.0 && number.abs() < 1e16 => write!(self.text, "{number}"),
            _ => write!(self.text, "{number:?}"),
        };
    }

    fn string(&mut self, bytes: &[u8]) {
        self.text.push('"');
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '"' | '\\' => self.text.extend(['\\', c]),
                    '\n' => self.text.push_str("\\n"),
                    '\r' => self.text.push_str("\\r"),
                    '\t' => self.text.push_str("\\t"),
                    // Editors drop or rewrite these.
                    _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}') => {
                        self.escape(c.encode_utf8(&mut [0; 4]).as_bytes());
                    }
                    _ => self.text.push(c),
                }
            }
            self.escape(chunk.invalid());
        }
        self.text.push('"');
    }

    fn escape(&mut self, bytes: &[u8]) {
        for byte in bytes {
            let _ = write!(self.text, "\\x{byte:02x}");
        }
    }
}

fn fits_a_line(entries: &[(Value, Value)]) -> bool {
    let short = |value: &Value| match value {
        Value::Boolean(_) | Value::Number(_) => true,
        Value::String(bytes) => bytes.len() <= INLINE_STRING,
        Value::Asset { path, .. } => path.len() <= INLINE_STRING,
        Value::Table(_) => false,
    };
    entries.len() <= INLINE_ENTRIES && entries.iter().all(|(key, value)| short(key) && short(value))
}
