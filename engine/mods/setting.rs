//! What a mod lets the player choose.

use toml::{Table, Value};

use super::manifest::{text, texts, unknown_keys};

const KEYS: [&str; 6] = ["default", "label", "min", "max", "step", "choices"];
const MAX_CHOICES: usize = 100;
const MAX_NAME_BYTES: usize = 64;
/// As far as a slider goes.
const MAX_NUMBER: f64 = 1e9;

#[derive(Clone)]
pub enum Control {
    Switch(bool),
    Number {
        default: f64,
        min: f64,
        max: f64,
        step: f64,
    },
    /// With no choices, any text.
    Text {
        default: String,
        choices: Vec<String>,
    },
}

#[derive(Clone)]
pub struct Setting {
    pub name: String,
    pub label: String,
    pub control: Control,
}

fn number(value: &Value, what: &str) -> Result<f64, String> {
    let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
    number.filter(|number| number.abs() <= MAX_NUMBER).ok_or(format!("{what} should be a number within ±{MAX_NUMBER}"))
}

fn slider(table: &Table, given: &Value, what: &str) -> Result<Control, String> {
    let default = number(given, what)?;
    let field = |key: &str, or: f64| table.get(key).map_or(Ok(or), |value| number(value, &format!("{what}.{key}")));
    let reach = (4.0 * default.abs()).clamp(1.0, MAX_NUMBER);
    let (min, max) = (field("min", if default < 0.0 { -reach } else { 0.0 })?, field("max", reach)?);
    let whole = ["min", "max"].iter().filter_map(|key| table.get(*key)).chain([given]).all(Value::is_integer);
    let step = field("step", if whole { 1.0 } else { (max - min) / 20.0 })?;
    if min < max && (min..=max).contains(&default) && step > 0.0 {
        return Ok(Control::Number { default, min, max, step });
    }
    Err(format!("{what} needs a min below its max, a default between them, and a step above 0"))
}

impl Setting {
    /// `value` is a table, or just the default.
    pub(super) fn read(name: &str, value: &Value) -> Result<Self, String> {
        let (what, empty) = (format!("settings.{name:.MAX_NAME_BYTES$}"), Table::new());
        let table = value.as_table().unwrap_or(&empty);
        if !(1..=MAX_NAME_BYTES).contains(&name.len()) {
            return Err(format!("{what}: a setting's name is 1 to {MAX_NAME_BYTES} bytes long"));
        } else if let Some(slip) = unknown_keys(table, &KEYS).next() {
            return Err(format!("{what} {slip}"));
        }
        let control = match table.get("default").unwrap_or(value) {
            Value::Boolean(on) => Control::Switch(*on),
            given @ (Value::Integer(_) | Value::Float(_)) => slider(table, given, &what)?,
            given @ Value::String(_) => {
                let choices =
                    table.get("choices").map_or(Ok(Vec::new()), |list| texts(list, &format!("{what}.choices")))?;
                let default = text(given, &what)?;
                if choices.len() > MAX_CHOICES || !(choices.is_empty() || choices.contains(&default)) {
                    return Err(format!("{what} needs its default among at most {MAX_CHOICES} choices"));
                }
                Control::Text { default, choices }
            }
            _ => return Err(format!("{what} needs a default: true, false, a number or text")),
        };
        let label = table.get("label").map_or(Ok(name.into()), |label| text(label, &format!("{what}.label")))?;
        Ok(Self { name: name.into(), label, control })
    }
}
