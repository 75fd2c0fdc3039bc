//! The game's window and its input.
//!
//! The event loop owns the main thread and the game runs on another, so the window answers whatever a script does.

mod clipboard;
mod handler;
mod keys;

use std::sync::Arc;

pub use clipboard::Clipboard;
use winit::event_loop::{EventLoop, EventLoopProxy};
pub use winit::window::Window;

#[derive(Clone, PartialEq, Debug)]
pub enum Event {
    /// A key, named by its position, or a mouse button. Losing focus releases every key.
    Key {
        name: &'static str,
        down: bool,
    },
    /// A held key repeats.
    Repeat(&'static str),
    /// The letter that the next key has on the player's layout.
    Letter(char),
    /// The next key pastes.
    Paste,
    Text(String),
    /// What an input method shows before it commits; empty when it has ended.
    Compose(String),
    /// Whether the pointer is a finger from now on. The first finger down acts as the left button.
    Touch(bool),
    /// In physical pixels from the window's top-left corner.
    Pointer([f64; 2]),
    /// In lines; y is positive away from the user.
    Wheel([f64; 2]),
    Focus(bool),
    /// In physical pixels. A minimised window may report zero.
    Resized([u32; 2]),
    /// The user asks to close the window. It stays until [`Remote::exit`].
    Close,
    /// The last event. After Cmd+Q on macOS, the process ends as soon as this has been handled.
    Ending,
}

enum Request {
    Show { title: String, size: [u32; 2] },
    Caret(Option<[f64; 4]>),
    Exit,
}

/// The connection to the display. A process can make one, on its main thread.
pub struct Desktop(EventLoop<Request>);

impl Desktop {
    pub fn connect() -> Result<Self, String> {
        // winit panics when a keyboard library or an X extension is missing. That is no bug to report.
        match crate::panics::contain(|| EventLoop::with_user_event().build()) {
            Ok(Ok(event_loop)) => Ok(Self(event_loop)),
            Ok(Err(error)) => Err(reason(&error)),
            Err(message) => Err(message),
        }
    }

    pub fn remote(&self) -> Remote {
        Remote(self.0.create_proxy())
    }

    /// Handles events until [`Remote::exit`], or until the window cannot be opened.
    pub fn run(self, on_open: impl FnMut(Arc<Window>), on_event: impl FnMut(Event)) -> Result<(), String> {
        let mut handler = handler::Handler::new(on_open, on_event);
        self.0.run_app(&mut handler).map_err(|error| format!("lost the display: {}", reason(&error)))?;
        handler.failure.map_or(Ok(()), Err)
    }
}

/// Controls the window from any thread. Once the event loop has ended, requests are ignored.
#[derive(Clone)]
pub struct Remote(EventLoopProxy<Request>);

impl Remote {
    /// Opens the window at a logical size, shrunk to fit the monitor. Later calls retitle it, and resize it only
    /// if `size` has changed, so that a reload leaves the player's own resizing alone.
    pub fn show(&self, title: &str, size: [u32; 2]) {
        // A NUL in a title makes winit panic.
        let title = title.replace(char::is_control, " ");
        let _ = self.0.send_event(Request::Show { title, size });
    }

    /// Turns the input method on, beside a caret's x, y, width and height in physical pixels; or off.
    pub fn set_caret(&self, caret: Option<[f64; 4]>) {
        let _ = self.0.send_event(Request::Caret(caret));
    }

    pub fn exit(&self) {
        let _ = self.0.send_event(Request::Exit);
    }
}

/// A winit error without the place in winit's source that it begins with.
fn reason(error: &dyn std::error::Error) -> String {
    let text = error.to_string();
    let located = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    located.map_or(text.as_str(), |(_, reason)| reason).trim_end_matches('.').to_string()
}
