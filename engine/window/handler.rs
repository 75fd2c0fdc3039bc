//! Carries out requests on the window and translates its events.

use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalPosition, PhysicalSize};
use winit::event::{Ime, KeyEvent, MouseScrollDelta, Touch, TouchPhase, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{ModifiersState, PhysicalKey};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window, WindowId};

use super::keys::{self, Keyboard, Stroke};
use super::{Event, Request, reason};

/// How much of a monitor's width or height a window may ask for, leaving room for its frame and for panels.
const MONITOR_SHARE: f64 = 0.9;
/// The logical pixels of touchpad scrolling that count as one line.
const LINE_PIXELS: f64 = 40.0;

pub struct Handler<O, E> {
    /// Why the loop was ended, if no one asked for that.
    pub failure: Option<String>,
    window: Option<Arc<Window>>,
    asked_size: [u32; 2],
    keyboard: Keyboard,
    modifiers: ModifiersState,
    /// The finger that acts as the pointer.
    finger: Option<u64>,
    /// Whether the input method is on.
    typing: bool,
    on_open: O,
    on_event: E,
}

impl<O: FnMut(Arc<Window>), E: FnMut(Event)> Handler<O, E> {
    pub fn new(on_open: O, on_event: E) -> Self {
        Self {
            failure: None,
            window: None,
            asked_size: [0, 0],
            keyboard: Keyboard::default(),
            modifiers: ModifiersState::empty(),
            finger: None,
            typing: false,
            on_open,
            on_event,
        }
    }

    fn show(&mut self, event_loop: &ActiveEventLoop, title: &str, size: [u32; 2]) {
        let changed = std::mem::replace(&mut self.asked_size, size) != size;
        let Some(window) = &self.window else { return self.open(event_loop, title, size) };
        window.set_title(title);
        // A size that applies at once may bring no event of its own.
        if changed && let Some(applied) = window.request_inner_size(fit(size, room(window.current_monitor()))) {
            (self.on_event)(Event::Resized(applied.into()));
        }
    }

    fn open(&mut self, event_loop: &ActiveEventLoop, title: &str, size: [u32; 2]) {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let attributes = Window::default_attributes().with_title(title).with_inner_size(fit(size, room(monitor)));
        match event_loop.create_window(attributes) {
            Ok(window) => {
                let window = self.window.insert(Arc::new(window));
                (self.on_open)(Arc::clone(window));
                (self.on_event)(Event::Resized(window.inner_size().into()));
            }
            Err(error) => {
                self.failure = Some(format!("cannot open a window: {}", reason(&error)));
                event_loop.exit();
            }
        }
    }

    fn set_caret(&mut self, caret: Option<[f64; 4]>) {
        let Some(window) = &self.window else { return };
        if std::mem::replace(&mut self.typing, caret.is_some()) != caret.is_some() {
            window.set_ime_allowed(self.typing);
        }
        if let Some([x, y, width, height]) = caret {
            window.set_ime_cursor_area(PhysicalPosition::new(x, y), PhysicalSize::new(width, height));
        }
    }

    fn touch(&mut self, touch: Touch) -> Option<Event> {
        let began = touch.phase == TouchPhase::Started && self.finger.is_none();
        if !began && self.finger != Some(touch.id) {
            return None;
        }
        self.finger = matches!(touch.phase, TouchPhase::Started | TouchPhase::Moved).then_some(touch.id);
        (self.on_event)(Event::Touch(true));
        (self.on_event)(Event::Pointer(touch.location.into()));
        (began || self.finger.is_none()).then_some(Event::Key { name: "mouse_left", down: began })
    }

    /// Reports the key, and gives the text that it types.
    fn key(&mut self, event: &KeyEvent) -> Option<Event> {
        let (down, held) = (event.state.is_pressed(), self.modifiers);
        let command = (held.control_key() || held.super_key()) && !held.alt_key();
        let letter = event.logical_key.to_text().and_then(|text| text.parse::<char>().ok());
        let letter = letter.filter(char::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase());
        if let PhysicalKey::Code(code) = event.physical_key {
            match self.keyboard.stroke(code, down) {
                Some(Stroke::Key(name)) if event.repeat => (self.on_event)(Event::Repeat(name)),
                Some(Stroke::Key(name)) => {
                    if down && command && letter.map_or(name == "v", |letter| letter == 'v') {
                        (self.on_event)(Event::Paste);
                    }
                    letter.into_iter().for_each(|letter| (self.on_event)(Event::Letter(letter)));
                    (self.on_event)(Event::Key { name, down });
                }
                Some(Stroke::ToggleFullscreen) if !event.repeat => {
                    let window = self.window.as_ref()?;
                    window.set_fullscreen(window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)));
                }
                _ => {}
            }
        }
        let text = event.text.as_ref().filter(|text| down && !command && !text.contains(char::is_control))?;
        Some(Event::Text(text.to_string()))
    }

    fn translate(&mut self, event: WindowEvent) -> Option<Event> {
        let window = self.window.as_ref()?;
        Some(match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                return if is_synthetic && event.state.is_pressed() { None } else { self.key(&event) };
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                self.keyboard.alt = modifiers.state().alt_key();
                return None;
            }
            WindowEvent::MouseInput { button, state, .. } => {
                Event::Key { name: keys::button_name(button)?, down: state.is_pressed() }
            }
            WindowEvent::CursorMoved { .. } if self.finger.is_some() => return None,
            WindowEvent::CursorMoved { position, .. } => {
                (self.on_event)(Event::Touch(false));
                Event::Pointer(position.into())
            }
            WindowEvent::Touch(touch) => return self.touch(touch),
            WindowEvent::Ime(Ime::Preedit(text, _)) => Event::Compose(text),
            WindowEvent::Ime(Ime::Commit(text)) => Event::Text(text),
            WindowEvent::Ime(Ime::Disabled) => Event::Compose(String::new()),
            WindowEvent::MouseWheel { delta, .. } => Event::Wheel(match delta {
                MouseScrollDelta::LineDelta(x, y) => [x, y].map(f64::from),
                MouseScrollDelta::PixelDelta(by) => [by.x, by.y].map(|n| n / window.scale_factor() / LINE_PIXELS),
            }),
            WindowEvent::Focused(true) => Event::Focus(true),
            WindowEvent::Focused(false) => {
                // winit's own synthetic releases can miss a key, which would then stick.
                for name in self.keyboard.release_all() {
                    (self.on_event)(Event::Key { name, down: false });
                }
                Event::Focus(false)
            }
            WindowEvent::Resized(size) => Event::Resized(size.into()),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Event::Close,
            _ => return None,
        })
    }
}

impl<O: FnMut(Arc<Window>), E: FnMut(Event)> ApplicationHandler<Request> for Handler<O, E> {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn exiting(&mut self, _: &ActiveEventLoop) {
        (self.on_event)(Event::Ending);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        match request {
            Request::Show { title, size } => self.show(event_loop, &title, size),
            Request::Caret(caret) => self.set_caret(caret),
            Request::Exit => event_loop.exit(),
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(event) = self.translate(event) {
            (self.on_event)(event);
        }
    }
}

/// The logical size that a window may have on this monitor, if the monitor tells.
fn room(monitor: Option<MonitorHandle>) -> Option<[f64; 2]> {
    let monitor = monitor?;
    let size: [f64; 2] = monitor.size().to_logical::<f64>(monitor.scale_factor()).into();
    size.iter().all(|&side| side > 1.0).then(|| size.map(|side| side * MONITOR_SHARE))
}

/// Shrinks a size into `room`, keeping its proportions.
fn fit(size: [u32; 2], room: Option<[f64; 2]>) -> LogicalSize<f64> {
    let [width, height] = size.map(|side| f64::from(side.max(1)));
    let scale = room.map_or(1.0, |room| (room[0] / width).min(room[1] / height).min(1.0));
    LogicalSize::new((width * scale).max(1.0), (height * scale).max(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_shrinks_to_fit_but_never_grows() {
        assert_eq!(fit([800, 600], Some([1000.0, 300.0])), LogicalSize::new(400.0, 300.0));
        assert_eq!(fit([800, 600], Some([1920.0, 1080.0])), LogicalSize::new(800.0, 600.0));
        assert_eq!(fit([0, 600], None), LogicalSize::new(1.0, 600.0));
    }
}
