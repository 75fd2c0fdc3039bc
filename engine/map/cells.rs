//! A Tiled layer's cells, in each of their encodings.

use std::io::Read;

use base64::Engine;
use serde_json::Value;

use super::document::Fields;

/// Exactly `count` cells: no more than that is ever unpacked. `layer` says how `data` is encoded.
pub fn decode(layer: &Value, data: &Value, count: usize) -> Result<Vec<u32>, String> {
    let cells: Option<Vec<u32>> = match (data, layer.text("encoding")) {
        (Value::Array(items), _) => items.iter().map(|item| item.as_u64()?.try_into().ok()).collect(),
        (Value::String(text), "base64") => Some(unpack(text, layer.text("compression"), count)?),
        (Value::String(text), "csv" | "") => {
            let items = text.split(',').map(str::trim).filter(|item| !item.is_empty());
            items.take(count + 1).map(|item| item.parse().ok()).collect()
        }
        (Value::String(_), other) => return Err(format!("the encoding '{other}' is not supported")),
        _ => Some(Vec::new()),
    };
    match cells.ok_or("its data holds something that is not a tile's number")? {
        cells if cells.len() > count => Err(format!("its data holds more than its {count} tiles")),
        cells if cells.len() < count => Err(format!("its data holds {} of its {count} tiles", cells.len())),
        cells => Ok(cells),
    }
}

fn unpack(text: &str, compression: &str, count: usize) -> Result<Vec<u32>, String> {
    let text: String = text.split_ascii_whitespace().collect();
    let packed = base64::prelude::BASE64_STANDARD.decode(text).map_err(|_| "its base64 data is damaged")?;
    let damaged = |_| format!("its {compression} data is damaged");
    let source: Box<dyn Read> = match compression {
        "" => Box::new(&packed[..]),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(&packed[..])),
        "gzip" => Box::new(flate2::read::GzDecoder::new(&packed[..])),
        "zstd" => Box::new(zstd::Decoder::new(&packed[..]).map_err(damaged)?),
        other => return Err(format!("the compression '{other}' is not supported")),
    };
    let mut bytes = Vec::new();
    source.take((count as u64 + 1) * 4).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes.as_chunks().0.iter().map(|&cell| u32::from_le_bytes(cell)).collect())
}
