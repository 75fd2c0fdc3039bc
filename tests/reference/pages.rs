//! Writes a page of Markdown for each file of annotations, and an index.

use std::collections::BTreeMap;

use crate::annotations::{Item, Member};

/// The manual's page for each area that has none of its own name.
const GUIDES: [(&str, &str); 15] = [
    ("actions", "input"),
    ("assert", "testing"),
    ("assets", "graphics"),
    ("camera", "graphics"),
    ("debug", "debugging"),
    ("describe", "testing"),
    ("draw", "graphics"),
    ("inspect", "debugging"),
    ("library", "scripts"),
    ("log", "debugging"),
    ("save", "saves"),
    ("sheets", "graphics"),
    ("systems", "entities"),
    ("test", "testing"),
    ("view", "views"),
];

const NOTICE: &str = "<!-- Made from scripts/types by `make reference`. Edit the annotations, and not this. -->";
const INTRODUCTION: &str = "# API reference

Every function, component and option, from the annotations that [editors](../shipping.md#editors) show. Times are in seconds,
angles in radians and lengths in game units, with y down. A `?` marks what may be left out or be nil. Unless a default is
given, a component's numbers begin as 0 and its booleans as false.
";

type Areas<'a> = BTreeMap<&'a str, Vec<Item>>;

/// The page and anchor of an item. GitHub numbers the anchors of headings that differ only in case or punctuation.
fn address(area: &str, items: &[Item], index: usize) -> String {
    let slug = |item: &Item| item.name.to_lowercase().replace(['.', ':'], "");
    let own = slug(&items[index]);
    match items[..index].iter().filter(|item| slug(item) == own).count() {
        0 => format!("{area}.md#{own}"),
        earlier => format!("{area}.md#{own}-{earlier}"),
    }
}

/// Links to the items that declare a type: the main one, or those that add to it.
fn declarations(areas: &Areas, name: &str, partial: bool) -> Vec<String> {
    let all = areas.iter().flat_map(|(area, items)| (0..items.len()).map(move |index| (area, items, index)));
    all.filter(|(_, items, index)| items[*index].declares.as_deref() == Some(name) && items[*index].partial == partial)
        .map(|(area, items, index)| address(area, items, index))
        .collect()
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '.' | '_')
}

/// A type, with each name in it a link.
fn linked(areas: &Areas, kind: &str) -> String {
    let write = |piece: &str| {
        let name = piece.trim_end_matches(|c| !is_name(c));
        let rest = piece[name.len()..].replace('[', "\\[").replace('<', "\\<").replace('|', " \\| ");
        match declarations(areas, name, false).first() {
            Some(address) => format!("[{}]({address}){rest}", name.trim_start_matches("moon.")),
            None => format!("{name}{rest}"),
        }
    };
    kind.split_inclusive(|c| !is_name(c)).map(write).collect()
}

fn table(areas: &Areas, title: &str, members: &[Member]) -> Option<String> {
    let noted = members.iter().any(|member| !member.text.is_empty());
    let row = |Member { name, kind, text }: &Member| {
        let note = if noted { format!(" {} |", text.replace('|', "\\|")) } else { String::new() };
        format!("\n| `{name}` | {} |{note}", linked(areas, kind))
    };
    let head = if noted { "Notes |\n|---|---|---|" } else { "\n|---|---|" };
    let head = format!("| {title} | Type | {head}").replace(" \n", "\n");
    (!members.is_empty()).then(|| head + &members.iter().map(row).collect::<String>())
}

fn results(areas: &Areas, results: &[Member]) -> Option<String> {
    let value = |Member { name, kind, text }: &Member| {
        let text = if text.is_empty() { String::new() } else { format!(": {}", text.trim_end_matches('.')) };
        match name.as_str() {
            "" => format!("{}{text}", linked(areas, kind)),
            _ => format!("`{name}` ({}{text})", linked(areas, kind)),
        }
    };
    (!results.is_empty()).then(|| format!("Returns {}.", results.iter().map(value).collect::<Vec<_>>().join(", ")))
}

/// The functions and types that name a type, unless they are too many to be of help.
fn users(areas: &Areas, name: &str) -> Option<String> {
    let mut links = Vec::new();
    for (area, items) in areas {
        for (index, item) in items.iter().enumerate() {
            let members = item.fields.iter().chain(&item.parameters).chain(&item.results);
            let mut kinds = members.map(|member| &member.kind).chain(&item.parents).chain(&item.overloads);
            if kinds.any(|kind| kind.split(|c| !is_name(c)).any(|word| word == name)) {
                links.push(format!("[`{}`]({})", item.name, address(area, items, index)));
            }
        }
    }
    (1..=8).contains(&links.len()).then(|| format!("Used by {}.", links.join(", ")))
}

fn section(areas: &Areas, item: &Item) -> String {
    let overload = |kind: &String| {
        let call = kind.trim_start_matches("fun");
        let call = call.strip_prefix("(self: ").and_then(|rest| rest.split_once(", ")).map(|(_, rest)| rest);
        call.map_or_else(|| kind.replacen("fun", &item.name, 1), |rest| format!("{}({rest}", item.name))
    };
    let calls: Vec<String> = item.signature.iter().cloned().chain(item.overloads.iter().map(overload)).collect();
    let others = item.declares.iter().flat_map(|name| declarations(areas, name, !item.partial));
    let others: Vec<_> = others.map(|to| format!("[{}]({to})", to.split('.').next().unwrap())).collect();
    let paragraphs = [
        Some(format!("## {}", item.name)),
        (!calls.is_empty()).then(|| format!("```lua fragment\n{}\n```", calls.join("\n"))),
        (!item.text.is_empty()).then(|| item.text.join("\n")),
        item.declares.as_ref().and_then(|name| users(areas, name)),
        item.kind.as_ref().map(|kind| format!("Type: {}", linked(areas, kind))),
        item.parents.as_ref().map(|parents| format!("It has the fields of {}.", linked(areas, parents))),
        table(areas, "Field", &item.fields),
        table(areas, "Parameter", &item.parameters),
        results(areas, &item.results),
        (!others.is_empty()).then(|| format!("Its other fields are under {}.", others.join(", "))),
    ];
    paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

/// Links to an area's items: what scripts name, or else the types that only annotations do.
fn contents(area: &str, items: &[Item], types: bool) -> String {
    let is_type = |item: &Item| {
        let is_component = item.kind.as_deref() == Some("moon.Component");
        item.declares.as_ref() == Some(&item.name) && item.name.contains(char::is_uppercase) && !is_component
    };
    let chosen = items.iter().enumerate().filter(|(_, item)| is_type(item) == types);
    let link = |(index, item): (usize, &Item)| format!("[`{}`]({})", item.name, address(area, items, index));
    chosen.map(link).collect::<Vec<_>>().join(",\n")
}

/// The pages by file name. `manual` is the pages of `docs`.
pub fn write(areas: &Areas, manual: &BTreeMap<String, String>) -> BTreeMap<String, String> {
    let (mut pages, mut index) = (BTreeMap::new(), format!("{NOTICE}\n\n{INTRODUCTION}"));
    for (&area, items) in areas {
        let title = if area == "ui" { "UI".into() } else { area[..1].to_uppercase() + &area[1..] };
        let guide = format!("{}.md", GUIDES.iter().find(|(name, _)| *name == area).map_or(area, |(_, guide)| guide));
        let mut page = format!("{NOTICE}\n\n# {title}\n\nPart of the [API reference](README.md).");
        if let Some(heading) = manual.get(&guide).and_then(|text| text.lines().next()) {
            page += &format!(" The manual has examples and limits under [{}](../{guide}).", &heading[2..]);
        }
        let (names, types) = (contents(area, items, false), contents(area, items, true));
        page += &format!("\n\n{names}\n");
        if !types.is_empty() {
            page += &format!("\nTypes: {types}\n");
        }
        page.extend(items.iter().map(|item| format!("\n{}\n", section(areas, item))));
        pages.insert(format!("{area}.md"), page.replace(&format!("]({area}.md#"), "](#"));
        index += &format!("\n## [{title}]({area}.md)\n\n{names}\n");
    }
    pages.insert("README.md".into(), index);
    pages
}
