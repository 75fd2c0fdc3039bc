//! Lua literal text as values. Nothing is ever run.

use super::scan::{Scanned, Scanner};
use super::value::{BAD_KEY, Entries, MAX_FILE_DEPTH, MAX_FILE_VALUES, Value, is_name, sort, too_deep};

pub struct Parser<'a> {
    scanner: Scanner<'a>,
    values: usize,
    /// The outermost `format` field. Known even after an error further on, which a newer syntax may cause.
    pub format: Option<f64>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), values: 0, format: None }
    }

    /// The line that the last error refers to.
    pub fn line(&self) -> usize {
        self.scanner.line()
    }

    /// The entries of `return { ... }`, sorted at every depth.
    pub fn file(&mut self) -> Scanned<Entries> {
        if self.scanner.peek()?.is_none() {
            return Err("the file is empty".into());
        }
        self.scanner.eat("return")?;
        self.scanner.expect("{")?;
        let entries = self.table(1)?;
        self.scanner.eat(";")?;
        if self.scanner.peek()?.is_some() { Err(self.scanner.expected("the end of the file")) } else { Ok(entries) }
    }

    /// What follows an opening brace.
    fn table(&mut self, depth: usize) -> Scanned<Entries> {
        if depth > MAX_FILE_DEPTH {
            return Err(too_deep());
        }
        let (mut entries, mut index) = (Vec::new(), 0.0);
        while !self.scanner.eat("}")? {
            self.values += 1;
            if self.values > MAX_FILE_VALUES {
                return Err(format!("the file holds more than {MAX_FILE_VALUES} values"));
            }
            let key = self.key(depth)?.unwrap_or_else(|| {
                index += 1.0;
                Value::Number(index)
            });
            let value = self.value(depth)?;
            if let (1, Some(Value::Number(format))) = (depth, &value)
                && key.as_text() == Some("format")
            {
                self.format = Some(*format);
            }
            entries.extend(value.map(|value| (key, value)));
            if !self.scanner.eat(",")? && !self.scanner.eat(";")? && self.scanner.peek()? != Some(b'}') {
                return Err(self.scanner.expected("',' or '}'"));
            }
        }
        sort(&mut entries);
        Ok(entries)
    }

    /// `name =` or `[key] =`, if that is next.
    fn key(&mut self, depth: usize) -> Scanned<Option<Value>> {
        let next = self.scanner.peek()?;
        let mut ahead = self.scanner;
        if let Some(name) = ahead.word()?
            && ahead.eat("=")?
        {
            self.scanner = ahead;
            return Ok(Some(Value::text(name)));
        }
        if next != Some(b'[') || ahead.string()?.is_some() {
            return Ok(None);
        }
        self.scanner.expect("[")?;
        let key = self.value(depth)?.filter(Value::is_key).ok_or(BAD_KEY)?;
        self.scanner.expect("]")?;
        self.scanner.expect("=")?;
        Ok(Some(key))
    }

    /// `None` for `nil`.
    fn value(&mut self, depth: usize) -> Scanned<Option<Value>> {
        if self.scanner.eat("{")? {
            return Ok(Some(Value::Table(self.table(depth + 1)?)));
        }
        if let Some(bytes) = self.scanner.string()? {
            return Ok(Some(Value::String(bytes)));
        }
        let mut start = self.scanner;
        if matches!(self.scanner.peek()?, Some(b'0'..=b'9' | b'.' | b'-')) || start.eat("math.huge")? {
            let number = self.signed()?;
            return Ok(Some(Value::Number(if self.scanner.eat("/")? { number / self.signed()? } else { number })));
        }
        match self.scanner.word()? {
            Some("nil") => return Ok(None),
            Some(word @ ("true" | "false")) => return Ok(Some(Value::Boolean(word == "true"))),
            Some(kind) if is_name(kind) => {
                if let Some(path) = self.asset_path()? {
                    return Ok(Some(Value::Asset { kind: kind.into(), path }));
                }
            }
            _ => {}
        }
        self.scanner = start;
        Err(self.scanner.expected("a value"))
    }

    fn signed(&mut self) -> Scanned<f64> {
        let sign = if self.scanner.eat("-")? { -1.0 } else { 1.0 };
        Ok(sign * if self.scanner.eat("math.huge")? { f64::INFINITY } else { self.scanner.numeral()? })
    }

    /// `"path"` or `("path")`, if that is next.
    fn asset_path(&mut self) -> Scanned<Option<String>> {
        let bracketed = self.scanner.eat("(")?;
        let Some(path) = self.scanner.string()? else { return Ok(None) };
        if bracketed {
            self.scanner.expect(")")?;
        }
        Ok(Some(String::from_utf8(path).map_err(|_| "an asset's path is not UTF-8")?))
    }
}
