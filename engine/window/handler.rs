//! Carries out requests on the window and translates its events.

use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::PhysicalKey;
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
    on_open: O,
    on_event: E,
}

impl<O: FnMut(Arc<Window>), E: FnMut(Event)> Handler<O, E> {
    pub fn new(on_open: O, on_event: E) -> Self {
        Self { failure: None, window: None, asked_size: [0, 0], keyboard: Keyboard::default(), on_open, on_event }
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

    fn translate(&mut self, event: WindowEvent) -> Option<Event> {
        let window = self.window.as_ref()?;
        Some(match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                let (PhysicalKey::Code(code), down) = (event.physical_key, event.state.is_pressed()) else {
                    return None;
                };
                if down && (event.repeat || is_synthetic) {
                    return None;
                }
                match self.keyboard.stroke(code, down)? {
                    Stroke::Key(name) => Event::Key { name, down },
                    Stroke::ToggleFullscreen => {
                        window.set_fullscreen(window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)));
                        return None;
                    }
                }
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.keyboard.alt = modifiers.state().alt_key();
                return None;
            }
            WindowEvent::MouseInput { button, state, .. } => {
                Event::Key { name: keys::button_name(button)?, down: state.is_pressed() }
            }
            WindowEvent::CursorMoved { position, .. } => Event::Pointer(position.into()),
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

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        match request {
            Request::Show { title, size } => self.show(event_loop, &title, size),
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
