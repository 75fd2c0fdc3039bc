//! The real model, conductor and mixer, on a device that the test pulls samples from.

mod devices;
mod mixing;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::device::{Devices, Player};
use super::mixer::Mixer;
use crate::sound::{Frame, Model, Request, Sound};

const RATE: u32 = 48_000;
/// Frames in a tick.
const TICK: usize = 800;

#[derive(Default)]
struct Socket {
    /// The default device's sample rate, which is also its id.
    plugged: Cell<Option<u32>>,
    failed: Cell<bool>,
    mixer: RefCell<Option<Mixer>>,
    opened: Cell<usize>,
}

struct Plug(Rc<Socket>);

impl Drop for Plug {
    fn drop(&mut self) {
        self.0.mixer.take();
    }
}

impl Devices for Rc<Socket> {
    type Output = Plug;

    fn default_id(&self) -> Option<String> {
        self.plugged.get().map(|rate| rate.to_string())
    }

    fn open(&self, mixer: &mut dyn FnMut(u32) -> Mixer) -> Result<Plug, String> {
        self.mixer.replace(Some(mixer(self.plugged.get().ok_or("unplugged")?)));
        self.failed.set(false);
        self.opened.set(self.opened.get() + 1);
        Ok(Plug(self.clone()))
    }

    fn has_failed(output: &Plug) -> bool {
        output.0.failed.get()
    }
}

struct Rig {
    model: Model,
    socket: Rc<Socket>,
    player: Player<Rc<Socket>>,
    ticks: u32,
    warnings: Vec<String>,
}

impl Rig {
    fn new(plugged: Option<u32>) -> Self {
        let socket = Rc::new(Socket { plugged: plugged.into(), ..Socket::default() });
        Self { model: Model::default(), player: Player::new(socket.clone()), socket, ticks: 0, warnings: Vec::new() }
    }

    fn play(&mut self, sound: &Arc<Sound>, looping: bool) -> u64 {
        self.model.play(Request { asset: 1, sound: sound.clone(), channel: 2, looping, position: 0.0, fade: 0.0 })
    }

    fn pull(&self, count: usize) -> Vec<Frame> {
        self.socket.mixer.borrow_mut().iter_mut().flatten().take(count).collect()
    }

    fn frames(&mut self, ticks: u32) -> Vec<Frame> {
        let mut heard = Vec::new();
        for _ in 0..ticks {
            self.warnings.extend(self.player.tend(Duration::from_secs(self.ticks.into()) / 60));
            self.player.play(&self.model.cues(true));
            heard.extend(self.pull(self.socket.plugged.get().unwrap_or(RATE) as usize / 60));
            self.model.advance(1.0 / 60.0, |_| None);
            self.ticks += 1;
        }
        heard
    }

    /// The left side.
    fn run(&mut self, ticks: u32) -> Vec<f32> {
        self.frames(ticks).iter().map(|frame| frame[0]).collect()
    }

    /// The sample that a change settles at.
    fn settled(&mut self) -> f32 {
        *self.run(3).last().unwrap()
    }
}

fn largest_step(samples: &[f32]) -> f32 {
    samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
