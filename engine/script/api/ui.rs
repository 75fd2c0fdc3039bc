//! Boxes for widgets, their layout, and where a caret can stand in text.

use super::Api;
use super::fast::{bytes, fast};
use super::text::Request;
use crate::text::Style;
use crate::ui::{Fit, Label, Spec, Ui};

/// # Safety
/// `request` must be that of `scripts/moon/text/request.lua`.
unsafe fn style_of(request: *mut ()) -> Style {
    // SAFETY: the caller's promise.
    unsafe { &*request.cast::<Request>() }.style()
}

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn ui_add(host) -> i32 { host.ui.borrow_mut().add() as i32 }
        fn ui_remove(host, node: i32) -> () { host.ui.borrow_mut().remove(node as usize) }
        fn ui_invalidate(host, node: i32) -> () { host.ui.borrow_mut().invalidate(node as usize) }
        fn ui_dirty(host, node: i32) -> bool { host.ui.borrow().is_dirty(node as usize) }
        fn ui_style(host, node: i32, spec: *mut ()) -> () {
            // SAFETY: Lua passes its own spec, whose size it has checked.
            host.ui.borrow_mut().set_style(node as usize, unsafe { &*spec.cast::<Spec>() }.style());
        }
        fn ui_label(host, node: i32, text: *const u8, length: i32, request: *mut (), fit: i32) -> () {
            // SAFETY: Lua passes a string and its length, and its own request.
            let (text, style) = unsafe { (String::from_utf8_lossy(bytes(text, length)).into(), style_of(request)) };
            let fit = [Fit::Overflow, Fit::Wrap, Fit::Truncate][fit as usize % 3];
            host.ui.borrow_mut().set_label(node as usize, Label { text, style, fit });
        }
        fn ui_placed(host, node: i32, out: *mut ()) -> () {
            // SAFETY: Lua passes an array of eight floats.
            unsafe { out.cast::<[f32; 8]>().write(host.ui.borrow().placed(node as usize)) }
        }
        fn font_changes(host) -> f64 { host.typesetter.borrow().font_changes.into() }
        /// Finds the carets of a line of text, for `caret`, and counts them.
        fn find_carets(host, text: *const u8, length: i32, request: *mut ()) -> i32 {
            // SAFETY: Lua passes a string and its length, and its own request.
            let (text, style) = unsafe { (String::from_utf8_lossy(bytes(text, length)), style_of(request)) };
            host.vitals.excuse(|| host.typesetter.borrow_mut().find_carets(&text, &style)) as i32
        }
        /// A caret's offset in bytes, for part 0, or its x.
        fn caret(host, index: i32, part: i32) -> f64 {
            let caret = host.typesetter.borrow().carets.get(index as usize).copied().unwrap_or_default();
            if part == 0 { caret.offset as f64 } else { caret.x.into() }
        }
    }
    api.constant("UI_SPEC_BYTES", size_of::<Spec>())?;
    api.function("ui_children", |_, host, (node, children): (usize, Vec<usize>)| {
        host.ui.borrow_mut().set_children(node, &children);
        Ok(())
    })?;
    api.function("ui_lay_out", |_, host, root: usize| {
        host.vitals.excuse(|| host.ui.borrow_mut().lay_out(root, &mut host.typesetter.borrow_mut()));
        Ok(())
    })?;
    api.function("ui_reset", |_, host, ()| {
        host.ui.replace(Ui::default());
        Ok(())
    })
}
