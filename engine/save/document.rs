//! One save file's content: the format, the game's version, and whatever other fields it has.

use super::parse::Parser;
use super::print::Printer;
use super::value::{Entries, MAX_FILE_BYTES, MAX_FILE_VALUES, Value};
use crate::assets::decode_text;

/// Raised only when older engines could misread a file. Every earlier format must still open.
const FORMAT: u32 = 1;

const SECTIONS: [&str; 3] = ["signals", "stores", "values"];

/// The field that holds a slot's value.
pub const CONTENT: &str = "content";

#[derive(Debug, Default)]
pub struct Document {
    pub version: Option<u32>,
    /// Sorted, and kept whether or not the engine knows them.
    pub fields: Entries,
}

/// Why a file cannot be used. Each message names it.
#[derive(Debug)]
pub enum Flaw {
    Corrupt(String),
    Unreadable(String),
    Newer(String),
}

/// The text of a Lua module that returns these fields.
pub fn to_lua(fields: Entries) -> Result<String, String> {
    Document { version: None, fields }.print()
}

impl Document {
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Flaw> {
        let corrupt = |cause: &str| Flaw::Corrupt(format!("{name}: {cause}"));
        let text = decode_text(bytes).map_err(|cause| corrupt(&cause))?.text;
        let mut parser = Parser::new(&text);
        let parsed = parser.file();
        if let Some(format) = parser.format.filter(|&format| format > FORMAT.into()) {
            return Err(Flaw::Newer(format!("{name}: was written by a newer Moonlet (format {format})")));
        }
        let fields = parsed.map_err(|cause| Flaw::Corrupt(format!("{name}:{}: {cause}", parser.line())))?;
        let mut document = Self { version: None, fields };
        let mut whole = |field| match document.take(field) {
            None => Ok(None),
            Some(Value::Number(number)) if number == f64::from(number as u32) => Ok(Some(number as u32)),
            Some(_) => Err(corrupt(&format!("'{field}' must be a whole number"))),
        };
        whole("format")?;
        document.version = whole("version")?;
        for (name, section) in document.fields.iter().filter_map(|(key, value)| Some((key.as_text()?, value))) {
            let named =
                matches!(section, Value::Table(entries) if entries.iter().all(|(key, _)| key.as_text().is_some()));
            if SECTIONS.contains(&name) && !named {
                return Err(corrupt(&format!("'{name}' must be a table of `name = value` (is there a stray comma?)")));
            }
        }
        Ok(document)
    }

    /// Fails rather than give text that `parse` would refuse.
    pub fn print(&self) -> Result<String, String> {
        let header = [("format", Some(FORMAT)), ("version", self.version)];
        let header: Entries =
            header.iter().filter_map(|&(name, n)| Some((Value::text(name), Value::Number(n?.into())))).collect();
        let fields = self.fields.iter().filter(|(key, _)| !matches!(key.as_text(), Some("format" | "version")));
        let mut printer = Printer { text: "return {\n".into(), values: 0 };
        printer.lines(header.iter().chain(fields), 0);
        printer.text.push_str("}\n");
        if printer.values > MAX_FILE_VALUES || printer.text.len() > MAX_FILE_BYTES {
            return Err(format!("a file holds at most {MAX_FILE_VALUES} values and {} MiB", MAX_FILE_BYTES >> 20));
        }
        Ok(printer.text)
    }

    pub fn take(&mut self, field: &str) -> Option<Value> {
        let index = self.fields.iter().position(|(key, _)| key.as_text() == Some(field))?;
        Some(self.fields.remove(index).1)
    }
}
