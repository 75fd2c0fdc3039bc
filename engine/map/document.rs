//! Forgiving access to a parsed file. XML gives every value as a string, so numbers and flags may be strings too.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde_json::Value;

use super::{Point, xml};
use crate::assets::decode_text;

const MAX_BYTES: usize = 128 << 20;
/// Each costs some 70 bytes once parsed.
const MAX_JSON_VALUES: usize = 10_000_000;

/// Goes by the content, whatever the file is called.
pub fn parse(bytes: &[u8]) -> Result<Value, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("the file is too large; the limit is {} MB", MAX_BYTES >> 20));
    }
    let text = decode_text(bytes)?.text;
    let text = text.trim_start();
    match text.bytes().next() {
        None => Err("the file is empty".into()),
        Some(b'<') => xml::parse(text),
        Some(b'{') if text.matches(',').count() > MAX_JSON_VALUES => {
            Err(format!("the file holds more than {MAX_JSON_VALUES} values: save its layers compressed"))
        }
        Some(b'{') => serde_json::from_str(text).map_err(|error| format!("the JSON is damaged: {error}")),
        Some(_) => Err("is not a Tiled or LDtk file".into()),
    }
}

/// The same on every run.
pub fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

pub fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
}

pub trait Fields {
    fn text(&self, key: &str) -> &str;
    fn list(&self, key: &str) -> &[Value];
    fn flag(&self, key: &str, default: bool) -> bool;
    fn number(&self, key: &str, default: f64) -> Result<f64, String>;
    /// An absent one counts as 0.
    fn whole(&self, key: &str, least: i32, most: i32) -> Result<i32, String>;
    /// `0xRRGGBBAA`, from `#rrggbb` or `#aarrggbb`.
    fn color(&self, key: &str) -> Option<u32>;

    fn point(&self, x: &str, y: &str, default: f64) -> Result<Point, String> {
        Ok([self.number(x, default)?, self.number(y, default)?])
    }
}

fn shown(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from).chars().take(40).collect()
}

impl Fields for Value {
    fn text(&self, key: &str) -> &str {
        self[key].as_str().unwrap_or_default()
    }

    fn list(&self, key: &str) -> &[Value] {
        self[key].as_array().map_or(&[], Vec::as_slice)
    }

    fn flag(&self, key: &str, default: bool) -> bool {
        match &self[key] {
            Value::Null => default,
            value => *value == true || *value == "true" || number(value) == Some(1.0),
        }
    }

    fn number(&self, key: &str, default: f64) -> Result<f64, String> {
        match &self[key] {
            Value::Null => Ok(default),
            value => number(value)
                .filter(|number| number.abs() <= 1e10)
                .ok_or_else(|| format!("'{key}' should be a number within 1e10 of zero, and is {}", shown(value))),
        }
    }

    fn whole(&self, key: &str, least: i32, most: i32) -> Result<i32, String> {
        let value = &self[key];
        let fits = |number: &f64| number.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(number);
        let number = if value.is_null() { Some(0.0) } else { number(value) };
        number.filter(fits).map(|number| number as i32).ok_or_else(|| {
            let found = if value.is_null() { "missing".into() } else { shown(value) };
            format!("'{key}' should be a whole number from {least} to {most}, and is {found}")
        })
    }

    fn color(&self, key: &str) -> Option<u32> {
        let digits = self.text(key).trim_start_matches('#');
        let bits = u32::from_str_radix(digits, 16).ok()?;
        Some(if digits.len() == 8 { bits.rotate_left(8) } else { bits << 8 | 0xff })
    }
}
