//! Refuses shaders that would take a driver too long, or too much memory, to compile.

use naga::{AddressSpace, Block, Module, Statement};

use super::Fault;

const MAX_TYPE_BYTES: u32 = 16 << 10;
/// Drivers put a copy of a function in place of each call to it, so that is how its size is counted.
const MAX_EXPRESSIONS: usize = 50_000;

/// What the calls in a block add, given the sizes of the functions that they can name.
fn called(block: &Block, sizes: &[usize]) -> usize {
    let size = |statement: &Statement| match statement {
        Statement::Call { function, .. } => sizes.get(function.index()).copied().unwrap_or(0),
        Statement::Block(inner) => called(inner, sizes),
        Statement::If { accept, reject, .. } => called(accept, sizes) + called(reject, sizes),
        Statement::Loop { body, continuing, .. } => called(body, sizes) + called(continuing, sizes),
        Statement::Switch { cases, .. } => cases.iter().map(|case| called(&case.body, sizes)).sum(),
        _ => 0,
    };
    block.iter().map(size).sum()
}

/// `own` is the length of the author's part of the module's text.
pub fn check(module: &Module, own: usize) -> Result<(), Fault> {
    let mut layouter = naga::proc::Layouter::default();
    let laid_out = layouter.update(module.to_ctx());
    if laid_out.is_err() || module.types.iter().any(|(ty, _)| layouter[ty].size > MAX_TYPE_BYTES) {
        return Err(Fault(None, format!("an array or a struct is too large: the limit is {MAX_TYPE_BYTES} bytes")));
    }
    for (handle, variable) in module.global_variables.iter() {
        let span = module.global_variables.get_span(handle);
        if variable.space != AddressSpace::Private && span.to_range().is_some_and(|range| range.start < own) {
            return Err(Fault::at(span, "only `var<private>` can be declared here: put inputs in `struct Uniforms`"));
        }
    }
    // A function comes after those that it calls.
    let mut sizes = Vec::new();
    for (handle, function) in module.functions.iter() {
        let size = 1 + function.expressions.len() + called(&function.body, &sizes);
        if size > MAX_EXPRESSIONS {
            let why = format!("with all that it calls, this function has more than {MAX_EXPRESSIONS} operations");
            return Err(Fault::at(module.functions.get_span(handle), why));
        }
        sizes.push(size);
    }
    Ok(())
}
