//! Gamepad devices. A thread of its own opens and reads them, so that neither delays a frame.

mod translator;

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::{EventType, Gilrs, GilrsBuilder};

use crate::pads::{Event, MAX_PADS};
use crate::terminal;
use translator::Translator;

pub struct Gamepads {
    events: Receiver<Event>,
    names: [Option<String>; MAX_PADS],
}

impl Gamepads {
    /// Returns at once. Where the system gives no access to pads, there are none.
    pub fn open() -> Self {
        let (sender, events) = mpsc::channel();
        let _ = thread::Builder::new().name("gamepads".into()).spawn(move || {
            // The default filters have a dead zone of their own, which a game could not make smaller.
            match GilrsBuilder::new().with_default_filters(false).with_force_feedback(false).build() {
                Ok(gilrs) => drop(read(gilrs, &sender)),
                Err(error) => terminal::warn(&format!("gamepads are not available ({error})")),
            }
        });
        Self { events, names: Default::default() }
    }

    /// What has happened since the last call.
    pub fn poll(&mut self) -> impl Iterator<Item = Event> {
        let names = &mut self.names;
        self.events.try_iter().inspect(move |event| match event {
            Event::Connected { pad, name } => names[*pad] = Some(name.clone()),
            Event::Disconnected { pad } => names[*pad] = None,
            Event::Moved { .. } => {}
        })
    }

    /// Drops what is waiting, and gives the events that tell a new game which pads there are.
    pub fn introduce(&mut self) -> impl Iterator<Item = Event> {
        self.poll().for_each(drop);
        self.names.iter().enumerate().filter_map(|(pad, name)| Some(Event::Connected { pad, name: name.clone()? }))
    }
}

/// Sends events until no one receives them.
fn read(mut gilrs: Gilrs, sender: &Sender<Event>) -> Result<(), mpsc::SendError<Event>> {
    let mut translator = Translator::default();
    let send = |events: Vec<Event>| events.into_iter().try_for_each(|event| sender.send(event));
    for (id, device) in gilrs.gamepads() {
        send(translator.connect(id.into(), device.uuid(), device.name()))?;
    }
    loop {
        let Some(event) = gilrs.next_event_blocking(None).filter_ev(&axis_dpad_to_button, &mut gilrs) else {
            // A system that fails to wait must not make this spin.
            thread::sleep(std::time::Duration::from_millis(1));
            continue;
        };
        // The filter reads which directions are held from this state.
        gilrs.update(&event);
        let (id, device) = (event.id.into(), gilrs.gamepad(event.id));
        send(match event.event {
            EventType::Connected => translator.connect(id, device.uuid(), device.name()),
            EventType::Disconnected => translator.disconnect(id),
            EventType::ButtonChanged(button, value, _) => translator.button(id, button, value),
            EventType::AxisChanged(axis, value, _) => translator.axis(id, axis, value),
            _ => continue,
        })?;
    }
}
