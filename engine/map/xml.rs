//! Tiled's XML, put into the shape of its JSON so that one reader serves both.

use roxmltree::{Document, Node, ParsingOptions};
use serde_json::{Value, json};

const MAX_DEPTH: usize = 64;
const MAX_NODES: u32 = 10_000_000;

pub fn parse(text: &str) -> Result<Value, String> {
    // Old files name a DTD. Entities could blow a small file up, and Tiled writes none.
    let allow_dtd = !text.contains("<!ENTITY");
    let options = ParsingOptions { allow_dtd, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    let document =
        Document::parse_with_options(text, options).map_err(|error| format!("the XML is damaged: {error}"))?;
    convert(document.root_element(), 0)
}

fn append(parent: &mut Value, key: &str, item: Value) {
    match &mut parent[key] {
        Value::Array(items) => items.push(item),
        other => *other = Value::Array(vec![item]),
    }
}

fn elements<'a, 'b>(node: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(Node::is_element)
}

/// The cells of a `data` or a `chunk`.
fn cells(node: Node) -> Value {
    match elements(node).next() {
        Some(_) => elements(node).map(|tile| tile.attribute("gid").unwrap_or("0")).collect::<Vec<_>>().join(",").into(),
        None => node.text().unwrap_or_default().into(),
    }
}

fn attributes(node: Node) -> Value {
    Value::Object(node.attributes().map(|attribute| (attribute.name().into(), attribute.value().into())).collect())
}

fn convert(node: Node, depth: usize) -> Result<Value, String> {
    if depth > MAX_DEPTH {
        return Err(format!("elements are nested more than {MAX_DEPTH} deep"));
    }
    let (mut out, tag) = (attributes(node), node.tag_name().name());
    if matches!(tag, "property" | "item") && out["value"].is_null() && elements(node).next().is_none() {
        out["value"] = node.text().unwrap_or_default().into();
    }
    for child in elements(node) {
        let name = child.tag_name().name();
        if name == "data" {
            out["encoding"] = child.attribute("encoding").into();
            out["compression"] = child.attribute("compression").into();
            for chunk in elements(child).filter(|chunk| chunk.has_tag_name("chunk")) {
                let mut item = attributes(chunk);
                item["data"] = cells(chunk);
                append(&mut out, "chunks", item);
            }
            if out["chunks"].is_null() {
                out["data"] = cells(child);
            }
            continue;
        }
        let mut item = convert(child, depth + 1)?;
        match name {
            "objectgroup" if tag == "tile" => out[name] = item,
            "object" | "tileset" if tag == "template" => out[name] = item,
            "layer" | "objectgroup" | "imagelayer" | "group" => {
                item["type"] = if name == "layer" { "tilelayer" } else { name }.into();
                append(&mut out, "layers", item);
            }
            "tileset" | "tile" | "object" => append(&mut out, &format!("{name}s"), item),
            "property" | "frame" | "item" => append(&mut out, "value", item),
            "properties" | "animation" => out[name] = item["value"].take(),
            "image" if item["source"].is_null() && !item["data"].is_null() => {
                return Err("embedded images are not supported: save the image as a file".into());
            }
            "image" => (out["image"], out["transparentcolor"]) = (item["source"].take(), item["trans"].take()),
            "ellipse" | "point" | "capsule" => out[name] = true.into(),
            "polygon" | "polyline" => {
                let point =
                    |pair: &str| pair.split_once(',').map_or(json!({ "x": pair }), |(x, y)| json!({ "x": x, "y": y }));
                out[name] = child.attribute("points").unwrap_or_default().split_whitespace().map(point).collect();
            }
            "text" => {
                item["text"] = child.text().unwrap_or_default().into();
                out[name] = item;
            }
            _ => out[name] = item,
        }
    }
    Ok(out)
}
