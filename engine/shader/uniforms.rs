//! The fields of a shader's `struct Uniforms`, and their defaults.

use naga::{ArraySize, Handle, Module, ScalarKind, Type, TypeInner};

use super::{Fault, source};

pub const MAX_UNIFORM_BYTES: usize = 4096;
pub const MAX_IMAGES: usize = 4;
const MAX_UNIFORMS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Float,
    Signed,
    Unsigned,
    /// Its region on a page, and then which of the shader's images it is and whether it is sharp.
    Image,
}

pub struct Uniform {
    pub name: String,
    pub kind: Kind,
    /// In 32-bit words.
    pub offset: usize,
    /// How many numbers a value has.
    pub width: usize,
    /// How many values, four words apart, an array has. 0 for anything else.
    pub length: usize,
}

impl Uniform {
    /// Sets the value, or one of an array's, in a struct of uniforms.
    pub fn write(&self, words: &mut [u32], element: usize, numbers: &[f64]) {
        let place = words.iter_mut().skip(self.offset + 4 * element.min(self.length.saturating_sub(1)));
        for (word, &number) in place.take(self.width).zip(numbers) {
            *word = match self.kind {
                Kind::Signed => number as i32 as u32,
                Kind::Unsigned => number as u32,
                Kind::Float | Kind::Image => (number as f32).clamp(f32::MIN, f32::MAX).to_bits(),
            };
        }
    }
}

/// The kind, width and length.
fn shape(module: &Module, ty: Handle<Type>) -> Option<(Kind, usize, usize)> {
    let kind = |scalar: naga::Scalar| match scalar.kind {
        ScalarKind::Float => Some(Kind::Float),
        ScalarKind::Sint => Some(Kind::Signed),
        ScalarKind::Uint => Some(Kind::Unsigned),
        _ => None,
    };
    match module.types[ty].inner {
        TypeInner::Scalar(scalar) => Some((kind(scalar)?, 1, 0)),
        TypeInner::Vector { size, scalar } => Some((kind(scalar)?, size as usize, 0)),
        TypeInner::Struct { .. } if module.types[ty].name.as_deref() == Some("Image") => Some((Kind::Image, 4, 0)),
        TypeInner::Array { base, size: ArraySize::Constant(length), stride: 16 } => {
            let (kind, width, _) =
                shape(module, base).filter(|&(kind, _, length)| kind != Kind::Image && length == 0)?;
            Some((kind, width, length.get() as usize))
        }
        _ => None,
    }
}

/// Numbers with commas between them, or a colour.
fn numbers(text: &str) -> Option<Vec<f64>> {
    let Some(digits) = text.strip_prefix('#') else {
        return text.split(',').map(|part| part.trim().parse().ok().filter(|n: &f64| n.is_finite())).collect();
    };
    let channel = |i: usize| Some(f64::from(u8::from_str_radix(digits.get(2 * i..2 * i + 2)?, 16).ok()?) / 255.0);
    let alpha = if digits.len() == 6 { Some(1.0) } else { channel(3).filter(|_| digits.len() == 8) };
    Some(vec![channel(0)?, channel(1)?, channel(2)?, alpha?])
}

/// `text` is the author's, and `code` is the same without comments. A default is a comment such as `// = 0.5`.
pub fn read(module: &Module, text: &str, code: &str) -> Result<(Vec<Uniform>, Vec<u32>), Fault> {
    let declared = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some("Uniforms"));
    let (Some(start), Some((handle, Type { inner: TypeInner::Struct { members, span }, .. }))) =
        (source::declaration(code, "struct", "Uniforms"), declared)
    else {
        return Ok((Vec::new(), vec![0]));
    };
    let whole = module.types.get_span(handle);
    if *span as usize > MAX_UNIFORM_BYTES || members.len() > MAX_UNIFORMS {
        return Err(Fault::at(whole, format!("Uniforms can have {MAX_UNIFORMS} fields and {MAX_UNIFORM_BYTES} bytes")));
    }
    let (mut uniforms, mut words, mut images) = (Vec::new(), vec![0; *span as usize / 4], 0);
    for member in members {
        let name = member.name.clone().unwrap_or_default();
        let within = source::declaration(&code[start..], &name, ":").unwrap_or(0);
        let refuse = |why: &str| Fault(whole.to_range().map(|range| range.start + within), format!("'{name}' {why}"));
        let (kind, width, length) = shape(module, member.ty)
            .ok_or_else(|| refuse("should be a number, a vector, an Image, or an array of vec3 or vec4"))?;
        let uniform = Uniform { name: name.clone(), kind, offset: member.offset as usize / 4, width, length };
        let line = text.get(start + within..).and_then(|rest| rest.lines().next()).unwrap_or("");
        let comment = line.split_once("//").filter(|(before, _)| before.matches(':').count() == 1);
        if kind == Kind::Image {
            words[uniform.offset + 4] = images;
            images += 1;
            if images as usize > MAX_IMAGES {
                return Err(refuse(&format!("is one image too many: the limit is {MAX_IMAGES}")));
            }
        } else if let Some(default) = comment.and_then(|(_, comment)| comment.trim().strip_prefix('=')) {
            let fits = |list: &Vec<f64>| list.len() == width || default.contains('#') && width == 3;
            let list = numbers(default.trim()).filter(fits);
            let list = list.ok_or_else(|| refuse(&format!("needs a default of {width} number(s), with commas")))?;
            (0..length.max(1)).for_each(|element| uniform.write(&mut words, element, &list));
        }
        uniforms.push(uniform);
    }
    Ok((uniforms, words))
}
