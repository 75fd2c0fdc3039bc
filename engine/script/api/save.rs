//! Saved data, and its translation to and from Lua values.

use std::ffi::c_void;

use mlua::{BString, Function, Lua, Table};

use super::Api;
use super::fast::{bytes, fast};
use crate::save::{MAX_DEPTH, MAX_VALUES, Value};

/// The most text that one value may hold, so that a table which repeats a long string is refused before it is copied.
const MAX_TEXT_BYTES: usize = 64 << 20;

/// Copies a Lua value, or says what in it cannot be saved, and where.
struct Encoder<'a> {
    /// Gives the kind and path of an asset's handle; for any other engine handle, only its kind.
    identify: &'a Function,
    open: Vec<*const c_void>,
    values: usize,
    text: usize,
}

/// What is wrong, and the keys that lead to it, innermost first.
struct Refusal(String, Vec<String>);

impl Encoder<'_> {
    fn value(&mut self, value: &mlua::Value) -> Result<Value, Refusal> {
        let refuse = |what: String| Err(Refusal(what, Vec::new()));
        self.values += 1;
        self.text += value.as_string().map_or(0, |text| text.as_bytes().len());
        if self.values > MAX_VALUES || self.text > MAX_TEXT_BYTES {
            return refuse(format!("is past the limit of {MAX_VALUES} values or {} MB of text", MAX_TEXT_BYTES >> 20));
        }
        match value {
            mlua::Value::Boolean(flag) => Ok(Value::Boolean(*flag)),
            mlua::Value::Integer(number) => Ok(Value::Number(*number as f64)),
            mlua::Value::Number(number) => Ok(Value::Number(*number)),
            mlua::Value::String(text) => Ok(Value::String(text.as_bytes().to_vec())),
            mlua::Value::Table(table) => match table.metatable().and_then(|_| self.identify.call(table).ok()) {
                Some((Some(kind), Some(path))) => Ok(Value::Asset { kind, path }),
                Some((Some(kind), None)) => {
                    let article = if kind.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
                    refuse(format!("is {article} {kind}"))
                }
                _ if self.open.contains(&table.to_pointer()) => refuse("is a cycle: it leads back to itself".into()),
                _ if self.open.len() == MAX_DEPTH => refuse(format!("is nested more than {MAX_DEPTH} tables deep")),
                _ => self.table(table),
            },
            mlua::Value::Function(_) => refuse("is a function".into()),
            mlua::Value::Thread(_) => refuse("is a coroutine".into()),
            _ => refuse("is an entity's component (save its fields instead)".into()),
        }
    }

    fn table(&mut self, table: &Table) -> Result<Value, Refusal> {
        self.open.push(table.to_pointer());
        let mut entries = Vec::new();
        for (key, value) in table.pairs::<mlua::Value, mlua::Value>().flatten() {
            if !(key.is_string() || key.is_number() || key.is_integer() || key.is_boolean()) {
                return Err(Refusal(format!("has a {} as a key", key.type_name()), Vec::new()));
            }
            let key = self.value(&key)?;
            let value = self.value(&value).map_err(|mut refusal| {
                refusal.1.push(step(&key));
                refusal
            })?;
            entries.push((key, value));
        }
        self.open.pop();
        Ok(Value::Table(entries))
    }
}

/// A key as it is written after a table's name.
fn step(key: &Value) -> String {
    match key {
        Value::String(name) if !name.is_empty() && name.iter().all(|&c| c == b'_' || c.is_ascii_alphanumeric()) => {
            format!(".{}", String::from_utf8_lossy(name))
        }
        Value::String(text) => format!("[{:?}]", String::from_utf8_lossy(&text[..text.len().min(60)])),
        Value::Number(number) => format!("[{number}]"),
        _ => format!("[{}]", *key == Value::Boolean(true)),
    }
}

fn encode(value: &mlua::Value, name: &str, identify: &Function) -> Result<Value, String> {
    Encoder { identify, open: Vec::new(), values: 0, text: 0 }.value(value).map_err(|Refusal(what, steps)| {
        let path: String = steps.iter().rev().take(12).map(String::as_str).collect();
        format!("cannot save {name}: {name}{path}{} {what}", if steps.len() > 12 { "..." } else { "" })
    })
}

/// `asset` makes a handle from a kind and a path.
fn decode(lua: &Lua, value: &Value, asset: &Function) -> mlua::Result<mlua::Value> {
    Ok(match value {
        Value::Boolean(flag) => mlua::Value::Boolean(*flag),
        // LuaJIT keeps its type tags in the spare bits of a NaN, and takes only the plain one as a number.
        Value::Number(number) => mlua::Value::Number(if number.is_nan() { f64::NAN } else { *number }),
        Value::String(text) => mlua::Value::String(lua.create_string(text)?),
        Value::Asset { kind, path } => asset.call((kind.as_str(), path.as_str()))?,
        Value::Table(entries) => {
            let table = lua.create_table()?;
            for (key, value) in entries {
                table.raw_set(decode(lua, key, asset)?, decode(lua, value, asset)?)?;
            }
            mlua::Value::Table(table)
        }
    })
}

/// Functions that can fail return the message.
pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn save_signal(host, name: *const u8, length: i32, number: f64) -> () {
            // SAFETY: Lua passes a string and its length.
            let name = String::from_utf8_lossy(unsafe { bytes(name, length) });
            host.saves.borrow_mut().set("signals", &name, Some(Value::Number(number)));
        }
    }
    api.function("is_utf8", |_, _, text: mlua::LuaString| Ok(text.to_str().is_ok()))?;
    api.function("save_get", |lua, host, (section, key, asset): (String, String, Function)| {
        let value = host.saves.borrow().get(&section, &key);
        value.map(|value| decode(lua, &value, &asset)).transpose()
    })?;
    api.function("save_keys", |_, host, section: String| Ok(host.saves.borrow().keys(&section)))?;
    api.function("save_check", |_, _, (name, value, identify): (String, mlua::Value, Function)| {
        Ok(encode(&value, &name, &identify).err())
    })?;
    // Roughly the bytes that a value takes in a file.
    api.function("save_weigh", |_, _, (value, identify): (mlua::Value, Function)| {
        let mut encoder = Encoder { identify: &identify, open: Vec::new(), values: 0, text: 0 };
        Ok(encoder.value(&value).map_or(0, |_| 16 * encoder.values + encoder.text))
    })?;
    api.function("save_set", |_, host, (section, key, value, identify): (String, String, mlua::Value, Function)| {
        let value = (!value.is_nil()).then(|| encode(&value, &key, &identify)).transpose();
        Ok(value.map(|value| host.saves.borrow_mut().set(&section, &key, value)).err())
    })?;
    api.function("save_version", |_, host, ()| Ok(host.saves.borrow().version()))?;
    api.function("save_set_version", |_, host, version: u32| {
        host.saves.borrow_mut().set_version(version);
        Ok(())
    })?;
    api.function("save_migrate", |_, host, (version, data, identify): (u32, Table, Function)| {
        let mut sections = Vec::new();
        for section in data.pairs::<String, Table>() {
            let (name, values) = section?;
            let mut entries = Vec::new();
            for entry in values.pairs::<String, mlua::Value>() {
                let (key, value) = entry?;
                match encode(&value, &key, &identify) {
                    Ok(value) => entries.push((key, value)),
                    Err(refusal) => return Ok(Some(refusal)),
                }
            }
            sections.push((name, entries));
        }
        host.vitals.excuse(|| host.saves.borrow_mut().migrate(version, sections));
        Ok(None)
    })?;
    api.function("save_wipe", |_, host, ()| {
        host.vitals.excuse(|| host.saves.borrow_mut().wipe());
        Ok(())
    })?;
    slots(api)
}

fn slots(api: &Api) -> mlua::Result<()> {
    api.function("slot_write", |_, host, (name, content, identify): (BString, mlua::Value, Function)| {
        let write = |content| host.saves.borrow_mut().write_slot(&name.to_string(), content);
        Ok(host.vitals.excuse(|| encode(&content, "slot", &identify).and_then(write)).err())
    })?;
    // The content and the game's version; or nil, and a message unless the slot is just empty.
    api.function("slot_read", |lua, host, (name, asset): (BString, Function)| {
        let slot = host.vitals.excuse(|| host.saves.borrow_mut().read_slot(&name.to_string()));
        Ok(match slot {
            Ok(Some((version, content))) => (decode(lua, &content, &asset)?, Some(version), None),
            other => (mlua::Nil, None, other.err()),
        })
    })?;
    api.function("slot_delete", |_, host, name: BString| {
        Ok(host.saves.borrow_mut().delete_slot(&name.to_string()).err())
    })?;
    api.function("slot_names", |_, host, ()| Ok(host.saves.borrow().slots()))
}
