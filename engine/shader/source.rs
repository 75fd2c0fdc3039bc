//! The text of a shader: what is checked before it is parsed, and what the engine adds to it.

use std::sync::LazyLock;

use super::Fault;

pub const CONTRACT: &str = "a shader needs `fn fragment(pixel: Pixel) -> vec4f`";
/// Where the author's part of a module ends. Their own comments are gone by then.
pub const BOUNDARY: &str = "// The engine's part.\n";
const PREFIX: &str = "moon_";
/// Compilers recurse over an expression, and over a chain of `else if`.
const MAX_STATEMENT_SIGNS: usize = 2000;
const MAX_BRANCHES: usize = 256;
const MAX_NESTING: usize = 60;
/// The built-in functions that the engine's part calls. An author's own of the same name must not replace them there.
const BUILT_IN: [&str; 12] =
    ["abs", "all", "ceil", "clamp", "floor", "fwidth", "length", "max", "min", "mix", "saturate", "select"];

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Each name or number, and each other character that is not white space, with its place.
pub fn tokens(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let rest = code[done..].trim_start();
        let (start, first) = (code.len() - rest.len(), rest.chars().next()?);
        let length =
            if is_letter(first) { rest.find(|c| !is_letter(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
        done = start + length;
        Some((start, &rest[..length]))
    })
}

/// Where `keyword name` is.
pub fn declaration(code: &str, keyword: &str, name: &str) -> Option<usize> {
    tokens(code).zip(tokens(code).skip(1)).find(|(a, b)| a.1 == keyword && b.1 == name).map(|((at, _), _)| at)
}

/// The same text with spaces in place of its comments, byte for byte.
pub fn without_comments(text: &str) -> String {
    let (mut bytes, mut at, mut depth, mut in_line) = (text.as_bytes().to_vec(), 0, 0, false);
    while at < bytes.len() {
        let pair = bytes.get(at..at + 2).filter(|_| !in_line).unwrap_or_default();
        let (opens, closes) = (pair == b"/*", pair == b"*/" && depth > 0);
        in_line = in_line && bytes[at] != b'\n' || pair == b"//" && depth == 0;
        let length = if opens || closes { 2 } else { 1 };
        depth += usize::from(opens);
        if (in_line || depth > 0) && bytes[at] != b'\n' {
            bytes[at..at + length].fill(b' ');
        }
        depth -= usize::from(closes);
        at += length;
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn check(code: &str) -> Result<(), Fault> {
    let (mut signs, mut branches, mut last, mut open) = (0, 0, "", Vec::new());
    for (at, token) in tokens(code) {
        signs = if [";", "{", "}"].contains(&token) { 0 } else { signs + usize::from(!token.starts_with(is_letter)) };
        signs -= usize::from(token == ",");
        branches += usize::from(token == "else");
        match token {
            "{" | "(" | "[" => open.push(at),
            "}" | ")" | "]" => drop(open.pop()),
            _ => {}
        }
        let why = match token {
            "group" | "binding" if last == "@" => {
                "the engine makes all bindings: put values and images in `struct Uniforms`"
            }
            "fragment" | "vertex" | "compute" if last == "@" => {
                "the engine supplies the entry points: write a plain `fn fragment(pixel: Pixel) -> vec4f`"
            }
            "override" => "`override` is not supported: use `const`, or a field of `struct Uniforms`",
            _ if token.starts_with(PREFIX) => "names that begin with `moon_` are the engine's",
            _ if signs > MAX_STATEMENT_SIGNS => "this statement is too long: split it up",
            _ if open.len() > MAX_NESTING => "brackets can be nested at most 60 deep",
            _ if branches > MAX_BRANCHES => "a shader can have at most 256 `else` branches",
            _ => "",
        };
        if !why.is_empty() {
            return Err(Fault(Some(at), why.into()));
        }
        last = token;
    }
    if let Some(at) = open.pop() {
        return Err(Fault(Some(at), "a bracket that opens here, or within, is never closed".into()));
    } else if !["", ";", "}"].contains(&last) {
        return Err(Fault(Some(code.trim_end().len()), "the file ends in the middle of a declaration".into()));
    }
    declaration(code, "fn", "fragment").map(drop).ok_or(Fault(None, CONTRACT.into()))
}

/// `code` with `addition` after each token for which `wanted` is true, or before it.
fn marked(code: &str, addition: &str, after: bool, mut wanted: impl FnMut(&str) -> bool) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for (at, token) in tokens(code).filter(|(_, token)| wanted(token)) {
        let cut = if after { at + token.len() } else { at };
        text.extend([&code[done..cut], addition]);
        done = cut;
    }
    text + &code[done..]
}

/// The engine's own shader, with its names out of the author's way.
static QUAD: LazyLock<String> = LazyLock::new(|| {
    let code = without_comments(include_str!("../../shaders/quad.wgsl"));
    let declares = |line: &&str| ["const ", "struct ", "fn ", "@group"].iter().any(|start| line.starts_with(start));
    let names: Vec<&str> = (code.lines().filter(declares))
        .filter_map(|line| line.rsplit_once(") var").map_or(line, |(_, rest)| rest).split_once(' '))
        .filter_map(|(_, rest)| Some(tokens(rest).next()?.1))
        .collect();
    marked(&code, PREFIX, false, |token| names.contains(&token))
});

/// A whole module. Every loop in it counts against one allowance for each pixel, so none is endless.
pub fn complete(code: &str) -> String {
    let own: Vec<_> = BUILT_IN.into_iter().filter(|name| declaration(code, "fn", name).is_some()).collect();
    let (code, mut in_header) = (marked(code, "moon_own_", false, |token| own.contains(&token)), false);
    let bounded = marked(&code, " if moon_spent() { break; } ", true, |token| {
        in_header |= ["for", "while", "loop"].contains(&token);
        token == "{" && std::mem::take(&mut in_header)
    });
    let uniforms = declaration(&code, "struct", "Uniforms").map_or("struct Uniforms { moon_unused: f32 }", |_| "");
    format!("{bounded}\n{BOUNDARY}{uniforms}\n{}\n{}", include_str!("../../shaders/shaded.wgsl"), *QUAD)
}

/// The validator's message, with types spelt as in WGSL and without its numbers for expressions.
pub fn plain(message: &str) -> String {
    let is_handle = |word: &&str| word.starts_with('[') && word[1..].starts_with(|c: char| c.is_ascii_digit());
    let mut text = message.split(' ').filter(|word| !is_handle(word)).collect::<Vec<_>>().join(" ");
    for (kind, width, name) in [("Float", 4, "f32"), ("Sint", 4, "i32"), ("Uint", 4, "u32"), ("Bool", 1, "bool")] {
        text = text.replace(&format!("Scalar {{ kind: {kind}, width: {width} }}"), name);
        text = text.replace(&format!("Scalar({name})"), name);
        for (count, size) in (2..).zip(["Bi", "Tri", "Quad"]) {
            text = text.replace(&format!("Vector {{ size: {size}, scalar: {name} }}"), &format!("vec{count}<{name}>"));
        }
    }
    text.replace("(of type ", "(a ")
}
