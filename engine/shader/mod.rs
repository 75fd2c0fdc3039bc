//! A game's own WGSL: checked with no GPU, and made into a whole module that any renderer can compile.
//!
//! The author's text comes first in that module, line for line, so that every place in it is a place in their file.

mod limits;
mod source;
mod uniforms;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use naga::valid::{Capabilities, ValidationFlags, Validator};
pub use uniforms::{Kind, MAX_IMAGES, MAX_UNIFORM_BYTES, Uniform};

use crate::assets::{Asset, File, Inputs, decode_text};

const MAX_BYTES: usize = 64 << 10;
const UNCHANGED: &str = "fn fragment(pixel: Pixel) -> vec4f { return pixel.color; }";

/// The shaders that any game can use by name.
pub const EXAMPLES: [(&str, &str); 3] = [
    ("bloom", include_str!("../../shaders/examples/bloom.wgsl")),
    ("crt", include_str!("../../shaders/examples/crt.wgsl")),
    ("flash", include_str!("../../shaders/examples/flash.wgsl")),
];

pub struct Shader {
    /// A valid module, with the entry points `moon_shaded_vertex` and `moon_shaded_fragment`.
    pub module: String,
    pub uniforms: Vec<Uniform>,
    /// The struct of uniforms, with each at its default.
    pub defaults: Vec<u32>,
    /// Unique in this process, so a renderer can key its pipelines by it.
    pub serial: u64,
}

/// What is wrong, and at which byte of the module.
struct Fault(Option<usize>, String);

impl Fault {
    fn at(span: naga::Span, message: impl Into<String>) -> Self {
        Self(span.to_range().map(|range| range.start), message.into())
    }
}

impl Shader {
    /// The error is a cause that starts with `:line:`, to follow the file's path.
    pub fn compile(text: &str) -> Result<Self, String> {
        if text.len() > MAX_BYTES {
            return Err(format!("the shader has {} bytes, and the limit is {MAX_BYTES}", text.len()));
        }
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let code = source::without_comments(&text);
        let module = source::complete(&code);
        let own = module.find(source::BOUNDARY).unwrap_or(0);
        let line_of = |text: &str, at: usize| text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1;
        source::check(&code).map_err(|Fault(at, why)| format!(":{}: {why}", line_of(&code, at.unwrap_or(0))))?;
        // A fault in the compiler must not end the game.
        let checked = crate::panics::contain(|| {
            let parsed = parse(&module, own)?;
            limits::check(&parsed, own)?;
            let uniforms = uniforms::read(&parsed, &text, &code)?;
            validate(&parsed, &module, own).map(|()| uniforms)
        });
        let (uniforms, defaults) = checked
            .unwrap_or_else(|_| Err(Fault(None, "the shader compiler cannot handle this file".into())))
            .map_err(|Fault(at, why)| {
                format!(":{}: {why}", line_of(&module, at.filter(|&at| at < own).unwrap_or(0)))
            })?;
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Ok(Self { module, uniforms, defaults, serial: NEXT.fetch_add(1, Ordering::Relaxed) })
    }
}

/// The first of `spans` that is in the author's part of `text`, which is `own` bytes long.
fn blame(text: &str, own: usize, spans: impl Iterator<Item = naga::Span>, message: &str) -> Fault {
    let starts: Vec<_> = spans.filter_map(|span| Some(span.to_range()?.start)).collect();
    let calls_fragment = |&at: &usize| {
        let line =
            text.get(..at).and_then(|before| before.rfind('\n')).and_then(|start| text[start + 1..].lines().next());
        line.is_some_and(|line| line.contains("fragment(pixel)"))
    };
    match starts.iter().find(|&&at| at < own) {
        None if starts.iter().any(calls_fragment) => {
            Fault(source::declaration(&text[..own], "fn", "fragment"), source::CONTRACT.into())
        }
        at => Fault(at.copied(), source::plain(message)),
    }
}

fn parse(text: &str, own: usize) -> Result<naga::Module, Fault> {
    naga::front::wgsl::parse_str(text)
        .map_err(|error| blame(text, own, error.labels().map(|(span, _)| span), error.message()))
}

fn validate(module: &naga::Module, text: &str, own: usize) -> Result<(), Fault> {
    Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(module).map(drop).map_err(|error| {
        let mut cause: &dyn std::error::Error = error.as_inner();
        while let Some(deeper) = cause.source() {
            cause = deeper;
        }
        let message = match cause.to_string() {
            text if text.contains("`return`") => "the function does not return a value of its type".into(),
            text => text,
        };
        // The last span is the narrowest.
        let spans: Vec<_> = error.spans().map(|(span, _)| *span).collect();
        blame(text, own, spans.into_iter().rev(), &message)
    })
}

impl Asset for Shader {
    fn decode(file: &File<Arc<[u8]>>, _: &mut Inputs) -> Result<Self, String> {
        Self::compile(&decode_text(&file.content)?.text)
    }

    fn placeholder() -> Arc<Self> {
        Arc::new(Self::compile(UNCHANGED).expect("the engine's own shader is valid"))
    }
}
