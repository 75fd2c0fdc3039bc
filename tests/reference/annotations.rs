//! Reads as much of LuaLS's annotations as `scripts/types` uses.

/// A field, a parameter or a result.
pub struct Member {
    pub name: String,
    pub kind: String,
    pub text: String,
}

/// A run of annotations, with the line of code that ends it.
#[derive(Default)]
pub struct Item {
    /// What a script calls it; for a mere type, the type's name.
    pub name: String,
    /// The class or alias that it declares.
    pub declares: Option<String>,
    /// Whether it adds fields to a class that is declared elsewhere.
    pub partial: bool,
    pub parents: Option<String>,
    /// The type of a value, or what an alias stands for.
    pub kind: Option<String>,
    pub signature: Option<String>,
    pub overloads: Vec<String>,
    pub text: Vec<String>,
    pub fields: Vec<Member>,
    pub parameters: Vec<Member>,
    pub results: Vec<Member>,
}

/// Splits at the first space that is not part of a name or a type.
fn split(text: &str) -> (&str, &str) {
    let (mut depth, mut quoted, mut last) = (0, false, ' ');
    for (at, c) in text.char_indices() {
        match c {
            '"' => quoted = !quoted,
            _ if quoted => {}
            '(' | '{' | '[' | '<' => depth += 1,
            ')' | '}' | ']' | '>' => depth -= 1,
            ' ' if depth == 0 && !matches!(last, ':' | ',') => return (&text[..at], text[at..].trim()),
            _ => {}
        }
        last = c;
    }
    (text, "")
}

fn member(text: &str) -> Member {
    let (name, rest) = split(text);
    let (kind, text) = split(rest);
    Member { name: name.into(), kind: kind.into(), text: text.into() }
}

fn result(text: &str) -> Member {
    let (kind, rest) = split(text);
    let (name, text) = if rest.starts_with(|c: char| c.is_lowercase() || c == '.') { split(rest) } else { ("", rest) };
    Member { name: name.into(), kind: kind.into(), text: text.trim_start_matches("# ").into() }
}

impl Item {
    fn take_tag(&mut self, tag: &str, rest: &str) {
        match tag {
            "class" => {
                self.partial = rest.starts_with("(partial)");
                let rest = rest.rsplit(") ").next().unwrap();
                let (name, parents) = rest.split_once(": ").map_or((rest, None), |(name, them)| (name, Some(them)));
                (self.name, self.declares, self.parents) = (name.into(), Some(name.into()), parents.map(Into::into));
            }
            "alias" => {
                let Member { name, kind, text } = member(rest);
                (self.name, self.declares, self.kind) = (name.clone(), Some(name), Some(kind));
                self.text.extend(Some(text).filter(|text| !text.is_empty()));
            }
            "type" => self.kind = Some(rest.into()),
            "field" => self.fields.push(member(rest)),
            "param" => self.parameters.push(member(rest)),
            "return" => self.results.push(result(rest)),
            "overload" => self.overloads.push(rest.into()),
            _ => {}
        }
    }

    fn take_code(&mut self, line: &str) {
        if let Some(signature) = line.strip_prefix("function ").and_then(|rest| rest.strip_suffix(" end")) {
            (self.name, self.signature) = (signature.split('(').next().unwrap().into(), Some(signature.into()));
        } else if !line.starts_with("local ") {
            self.name = line.split_once(" = ").unwrap_or_else(|| panic!("cannot read this line: {line}")).0.into();
        }
    }
}

pub fn parse(source: &str) -> Vec<Item> {
    let (mut items, mut item) = (Vec::<Item>::new(), Item::default());
    for line in source.lines().chain([""]) {
        if let Some(tagged) = line.strip_prefix("---@") {
            let (tag, rest) = tagged.split_once(' ').unwrap_or((tagged, ""));
            if matches!(tag, "class" | "alias") && item.declares.is_some() {
                items.push(std::mem::take(&mut item));
            }
            item.take_tag(tag, rest);
        } else if let Some(text) = line.strip_prefix("---") {
            item.text.push(text.into());
        } else if !line.starts_with("--") {
            if !line.is_empty() {
                item.take_code(line);
            }
            let item = std::mem::take(&mut item);
            match items.last_mut() {
                // A component is described twice: as the class of its fields, and as a value.
                Some(last) if last.name == item.name => {
                    last.kind = item.kind;
                    last.text.extend(item.text);
                }
                _ if item.name.is_empty() => {}
                _ => items.push(item),
            }
        }
    }
    items
}
