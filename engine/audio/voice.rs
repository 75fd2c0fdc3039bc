//! One sound in the mixer. Every change to it is a ramp, since a step is heard as a pop.

use std::f32::consts::FRAC_PI_2;

use super::resampler::{AHEAD, Resampler};
use super::source::{Pulled, Source};
use crate::sound::{Controls, Cue, Frame};

/// Seconds. A sound's own start and end are quick, so that a hit keeps its edge.
const EDGE: f32 = 0.002;
const GATE: f32 = 0.01;
/// As long as a tick at the usual rate, so that a change on every tick is one smooth line.
const GLIDE: f32 = 1.0 / 60.0;

struct Ramp {
    value: f32,
    goal: f32,
    step: f32,
}

impl Ramp {
    fn at(value: f32) -> Self {
        Self { value, goal: value, step: 0.0 }
    }

    fn aim(&mut self, goal: f32, frames: f32) {
        if goal != self.goal {
            (self.goal, self.step) = (goal, ((goal - self.value).abs() / frames).max(1e-6));
        }
    }

    fn next(&mut self) -> f32 {
        let gap = self.goal - self.value;
        self.value = if gap.abs() <= self.step { self.goal } else { self.value + self.step.copysign(gap) };
        self.value
    }
}

/// Panning turns the far side down, so a sound in the middle is as loud as its file.
fn sides(controls: Controls) -> Frame {
    [controls.pan, -controls.pan].map(|away| controls.gain * ((1.0 - away.max(0.0)) * FRAC_PI_2).sin())
}

pub struct Voice {
    pub key: u64,
    source: Source,
    resampler: Resampler,
    /// The device's frames a second.
    rate: f32,
    /// The source's frames for each of the device's, at speed 1.
    ratio: f64,
    controls: Controls,
    sides: [Ramp; 2],
    speed: Ramp,
    /// The fade's level.
    level: f64,
    /// Opens to start and resume; closes to pause, stop and end.
    gate: Ramp,
    /// Seconds that the gate takes to open next.
    opening: f32,
    /// The latest frame. It is held while the gate closes on a source that has run out.
    held: Frame,
    /// How many frames the source has failed to give since it last gave one.
    missed: usize,
    ended: bool,
    stopped: bool,
}

impl Voice {
    pub fn new(key: u64, source: Source, cue: &Cue, rate: u32) -> Self {
        Self {
            key,
            source,
            resampler: Resampler::new(),
            rate: rate as f32,
            ratio: f64::from(cue.sound.rate) / f64::from(rate),
            controls: cue.controls,
            sides: sides(cue.controls).map(Ramp::at),
            speed: Ramp::at(cue.controls.speed),
            level: cue.level,
            gate: Ramp::at(0.0),
            opening: if cue.position == 0.0 { EDGE } else { GATE },
            held: [0.0; 2],
            missed: 0,
            ended: false,
            stopped: false,
        }
    }

    pub fn set(&mut self, controls: Controls) {
        // What is not being heard can change at once.
        let frames = if self.gate.value == 0.0 { 1.0 } else { GLIDE * self.rate };
        self.sides.iter_mut().zip(sides(controls)).for_each(|(ramp, goal)| ramp.aim(goal, frames));
        self.speed.aim(controls.speed, frames);
        self.controls = controls;
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    pub fn is_over(&self) -> bool {
        self.gate.value == 0.0 && (self.stopped || self.ended && self.missed > AHEAD)
    }

    fn refill(&mut self) {
        while self.resampler.is_hungry() {
            // Once a stream is late it stays so until the gate has closed, or it would come back with a step.
            match if self.missed == 0 { self.source.pull() } else { Pulled::Late } {
                Pulled::Frame(frame) => self.held = frame,
                Pulled::Late => self.missed += 1,
                Pulled::End => (self.ended, self.missed) = (true, 1),
            }
            self.resampler.push(self.held);
        }
        if self.missed > AHEAD {
            self.gate.aim(0.0, EDGE * self.rate);
        }
    }

    pub fn add_to(&mut self, block: &mut [Frame]) {
        if self.gate.value == 0.0 && !self.ended && self.source.is_ready() {
            self.missed = 0;
        }
        if self.stopped || self.controls.paused {
            self.gate.aim(0.0, GATE * self.rate);
        } else if self.missed == 0 || self.ended && self.missed <= AHEAD {
            self.gate.aim(1.0, self.opening * self.rate);
            self.opening = GATE;
        }
        let seconds = 1.0 / f64::from(self.rate);
        for out in block {
            let gate = self.gate.next();
            if gate == 0.0 {
                break;
            }
            self.refill();
            self.level = self.controls.fade.advance(self.level, seconds);
            let (step, loudness) = (f64::from(self.speed.next()) * self.ratio, gate * self.level as f32);
            let gains = [self.sides[0].next() * loudness, self.sides[1].next() * loudness];
            if gains != [0.0; 2] {
                let [left, right] = self.resampler.sample(step);
                *out = [out[0] + left * gains[0], out[1] + right * gains[1]];
            }
            self.resampler.advance(step);
        }
    }
}
