//! `mod.toml`: what a mod says about itself.

use semver::{Version, VersionReq};
use toml::{Table, Value};

use super::setting::Setting;
use crate::assets::{MANIFEST, decode_text, nearest};

const MAX_BYTES: usize = 64 << 10;
const MAX_ID_BYTES: usize = 48;
const MAX_SETTINGS: usize = 64;
const MAX_TEXT_CHARACTERS: usize = 400;
/// `require("game:config")` means the game's module.
const RESERVED: [&str; 2] = ["game", "moon"];
const KEYS: [&str; 13] = [
    "id",
    "version",
    "name",
    "description",
    "author",
    "authors",
    "license",
    "homepage",
    "game",
    "depends",
    "optional",
    "conflicts",
    "settings",
];

/// Other mods' ids, sorted, each with the versions that are meant.
pub type Relations = Vec<(String, VersionReq)>;

#[derive(Clone)]
pub struct Manifest {
    pub id: String,
    pub version: Version,
    pub name: String,
    pub description: String,
    /// The games that it is for, each an id or a path from the mod. None means any.
    pub games: Vec<String>,
    pub depends: Relations,
    pub optional: Relations,
    pub conflicts: Relations,
    pub settings: Vec<Setting>,
    /// Slips that do not keep it from loading.
    pub warnings: Vec<String>,
}

fn is_id(text: &str) -> bool {
    (1..=MAX_ID_BYTES).contains(&text.len())
        && text.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        && !RESERVED.contains(&text)
}

fn id(text: &str, what: &str) -> Result<String, String> {
    let rule = format!("1 to {MAX_ID_BYTES} letters, digits, '_', '-' and '.', and not \"game\" or \"moon\"");
    if is_id(text) { Ok(text.into()) } else { Err(format!("{what} cannot be {text:.60?}: an id is {rule}")) }
}

pub(super) fn text(value: &Value, what: &str) -> Result<String, String> {
    let text = value.as_str().ok_or_else(|| format!("{what} should be text in quotes, not {}", value.type_str()))?;
    Ok(text.trim().replace(char::is_control, " ").chars().take(MAX_TEXT_CHARACTERS).collect())
}

/// One text, or a list of them.
pub(super) fn texts(value: &Value, what: &str) -> Result<Vec<String>, String> {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(|item| text(item, what)).collect()
}

pub(super) fn unknown_keys<'a>(table: &'a Table, known: &'a [&str]) -> impl Iterator<Item = String> + 'a {
    table.keys().filter(|key| !known.contains(&key.as_str())).map(|key| {
        let hint = nearest(&format!("{key:.60}"), known.iter().copied())
            .map_or_else(|| format!("there are: {}", known.join(", ")), |near| format!("did you mean '{near}'?"));
        format!("has no key '{key:.60}' ({hint})")
    })
}

/// "1" and "1.2" stand for "1.0.0" and "1.2.0".
fn version(value: &Value) -> Result<Version, String> {
    let given = text(value, "version")?;
    let bare = given.strip_prefix('v').unwrap_or(&given);
    let (numbers, rest) = bare.split_at(bare.find(['-', '+']).unwrap_or(bare.len()));
    let padding = ".0".repeat(2usize.saturating_sub(numbers.matches('.').count()));
    Version::parse(&format!("{numbers}{padding}{rest}"))
        .map_err(|_| format!("version cannot be {given:?}: write one such as \"1.0.0\""))
}

fn range(value: &Value, what: &str) -> Result<VersionReq, String> {
    let given = text(value, what)?;
    // Other tools separate the two ends by a space alone.
    let with_comma = given.replace(',', " ").replace(" <", ", <").replace(" >", ", >");
    VersionReq::parse(&given).or_else(|_| VersionReq::parse(&with_comma)).map_err(|_| {
        format!("{what} cannot be {given:?}: write a range of versions such as \"^1.2\", \">=1.0, <3\" or \"*\"")
    })
}

/// A table of ranges by id, or a list of ids.
fn relations(value: Option<&Value>, what: &str) -> Result<Relations, String> {
    let mut relations: Relations = match value {
        None => Vec::new(),
        Some(Value::Table(table)) => {
            let relation =
                |(other, value): (&String, _)| Ok((id(other, what)?, range(value, &format!("{what}.{other}"))?));
            table.iter().map(relation).collect::<Result<_, String>>()?
        }
        Some(list) => texts(list, what)?
            .iter()
            .map(|other| Ok((id(other, what)?, VersionReq::STAR)))
            .collect::<Result<_, String>>()?,
    };
    relations.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(relations)
}

impl Manifest {
    /// The error begins with the file's name.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MAX_BYTES {
            return Err(format!("{MANIFEST}: is larger than {} KiB, the limit", MAX_BYTES >> 10));
        }
        let text = decode_text(bytes).map_err(|cause| format!("{MANIFEST}: {cause}"))?.text;
        let table: Table = toml::from_str(&text).map_err(|error| {
            let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
            let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
            format!("{MANIFEST}:{line}: {}", error.message().trim().replace('\n', ": "))
        })?;
        Self::read(&table, &text).map_err(|cause| format!("{MANIFEST}: {cause}"))
    }

    fn read(table: &Table, source: &str) -> Result<Self, String> {
        let needed =
            |key: &str, example: &str| table.get(key).ok_or(format!("it needs a line such as {key} = {example:?}"));
        let optional_text = |key: &str| table.get(key).map(|value| text(value, key)).transpose();
        let id = id(&text(needed("id", "my_mod")?, "id")?, "id")?;
        let mut settings = match table.get("settings") {
            None => Vec::new(),
            Some(Value::Table(all)) if all.len() <= MAX_SETTINGS => {
                all.iter().map(|(name, value)| Setting::read(name, value)).collect::<Result<_, _>>()?
            }
            Some(_) => return Err(format!("settings should be a table of at most {MAX_SETTINGS}")),
        };
        // A table forgets its order, and the mod list should show the author's.
        let line_of = |name: &str| {
            let begins = |line: &str| {
                let rest = line.trim_start().trim_start_matches("[settings.").strip_prefix(name);
                rest.is_some_and(|rest| rest.trim_start().starts_with(['=', ']']))
            };
            source.lines().skip_while(|line| !line.contains("[settings")).position(begins)
        };
        settings.sort_by_cached_key(|setting| line_of(&setting.name));
        Ok(Self {
            version: version(needed("version", "1.0.0")?)?,
            name: optional_text("name")?.filter(|name| !name.is_empty()).unwrap_or_else(|| id.clone()),
            description: optional_text("description")?.unwrap_or_default(),
            games: table.get("game").map_or(Ok(Vec::new()), |value| texts(value, "game"))?,
            depends: relations(table.get("depends"), "depends")?,
            optional: relations(table.get("optional"), "optional")?,
            conflicts: relations(table.get("conflicts"), "conflicts")?,
            warnings: unknown_keys(table, &KEYS).map(|slip| format!("{MANIFEST} {slip}")).collect(),
            settings,
            id,
        })
    }

    /// Whether it is meant for the game with this id.
    pub fn is_for(&self, game: &str) -> bool {
        let plain = |name: &str| {
            let last = name.trim_end_matches(['/', '\\']).rsplit(['/', '\\']).next().unwrap_or(name).to_lowercase();
            last.trim_end_matches(".zip").trim_end_matches(".lua").to_owned()
        };
        self.games.is_empty() || self.games.iter().any(|name| plain(name) == plain(game))
    }
}
