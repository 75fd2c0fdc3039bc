//! Functions that Lua calls through its FFI, so that a loop which uses them stays compiled.
//!
//! They must not call Lua, and must not panic: a panic here aborts.

/// How a Rust type is spelt in C. Signatures are derived from this, so the two sides cannot disagree.
pub trait CType {
    const NAME: &'static str;
}

macro_rules! c_types {
    ($($rust:ty = $c:literal),*) => { $(impl CType for $rust { const NAME: &'static str = $c; })* };
}

c_types!(() = "void", bool = "bool", i32 = "int32_t", f64 = "double", *const u8 = "const char *", *mut () = "void *");

/// Defines functions whose first parameter is the host, and registers them with `$api`.
macro_rules! fast {
    ($api:expr, $($(#[$doc:meta])* fn $name:ident($host:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block)*) => {$({
        use $crate::script::api::fast::CType;
        $(#[$doc])*
        extern "C" fn $name($host: &$crate::script::Host $(, $arg: $type)*) -> $result $body
        let parameters = ["void *" $(, <$type as CType>::NAME)*].join(", ");
        let entry = $api.lua.create_table()?;
        entry.set("signature", format!("{} (*)({parameters})", <$result as CType>::NAME))?;
        entry.set("address", $crate::script::api::pointer($name as *const ()))?;
        $crate::script::api::define(&$api.fast, stringify!($name), entry)?;
    })*};
}
pub(super) use fast;

/// The bytes of a Lua string that was passed with its length.
///
/// # Safety
/// `start` and `length` must be those of a Lua string that stays alive while the result is used.
pub unsafe fn bytes<'a>(start: *const u8, length: i32) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(start, length as usize) }
}
