use std::f64::consts::TAU;

use super::*;
use crate::audio::conductor::LONGEST_CLIP;
use crate::audio::limiter::BLOCK;
use crate::audio::source::{Pulled, Source};
use crate::sound::tests::{TONES, mono};
use crate::sound::{Channel, Settings};

fn sine(rate: u32, hertz: u32) -> Arc<Sound> {
    let sample = |at| (TAU * f64::from(hertz) * f64::from(at) / f64::from(rate)).sin() as f32 / 2.0;
    mono(rate, &(0..rate / 10).map(sample).collect::<Vec<_>>())
}

/// Long enough to be streamed, and each sample tells its place.
fn long_slope() -> Vec<f32> {
    (0..LONGEST_CLIP + 7).map(|at| 0.25 + at as f32 / 1e6).collect()
}

#[test]
fn a_loop_repeats_its_samples_exactly() {
    let mut rig = Rig::new(Some(RATE));
    rig.play(&mono(RATE, &[0.1, 0.2, 0.3]), true);
    assert_eq!(rig.run(1)[BLOCK + 300..][..7], [0.1, 0.2, 0.3, 0.1, 0.2, 0.3, 0.1]);
}

#[test]
fn voices_add_up_and_volumes_multiply() {
    let mut rig = Rig::new(Some(RATE));
    rig.play(&mono(RATE, &[0.25]), true);
    let id = rig.play(&mono(RATE, &[0.5]), true);
    assert_eq!(rig.settled(), 0.75);
    rig.model.set(id, Settings { volume: 0.5, ..Settings::default() });
    assert_eq!(rig.settled(), 0.5);
    for index in [0, 2] {
        rig.model.set_channel(index, Channel { volume: 0.5, ..Channel::default() });
    }
    assert_eq!(rig.settled(), 0.125);
    rig.model.set(id, Settings { pan: 1.0, ..Settings::default() });
    assert_eq!(rig.frames(3).last(), Some(&[0.0625, 0.1875]));
}

#[test]
fn nothing_pops() {
    let (mut rig, usual) = (Rig::new(Some(RATE)), Settings::default());
    let id = rig.play(&mono(RATE, &[1.0]), true);
    let mut heard = rig.run(2);
    for change in [
        Settings { paused: true, ..usual },
        Settings { muted: true, ..usual },
        Settings { volume: 0.0, ..usual },
        Settings { pan: 1.0, ..usual },
    ] {
        for (settings, expected) in [(change, 0.0), (usual, 1.0)] {
            rig.model.set(id, settings);
            heard.extend(rig.run(2));
            assert_eq!(heard.last(), Some(&expected));
        }
    }
    rig.model.stop(id, 0.0);
    heard.extend(rig.run(2));
    rig.play(&mono(RATE, &[1.0; TICK]), false);
    heard.extend(rig.run(3));
    assert_eq!((peak(&heard[heard.len() - 3 * TICK..]), heard.last()), (1.0, Some(&0.0)));
    assert!(largest_step(&heard) < 0.011, "{}", largest_step(&heard));
}

#[test]
fn a_stolen_voice_ramps_out() {
    let mut rig = Rig::new(Some(RATE));
    rig.play(&mono(RATE, &[1.0; 10 * TICK]), false);
    let (mut heard, silence) = (rig.run(1), mono(RATE, &[0.0; 10 * TICK]));
    for _ in 0..48 {
        rig.play(&silence, false);
    }
    heard.extend(rig.run(1));
    assert!(heard.last() == Some(&0.0) && largest_step(&heard) < 0.011);
}

#[test]
fn a_pause_keeps_the_place() {
    let mut rig = Rig::new(Some(RATE));
    let id = rig.play(&mono(RATE, &long_slope()), false);
    let before = rig.settled();
    rig.model.set(id, Settings { paused: true, ..Settings::default() });
    rig.run(60);
    rig.model.set(id, Settings::default());
    assert!((rig.settled() - before - 0.003).abs() < 0.0005);
}

#[test]
fn fades_are_straight_lines() {
    let (mut rig, sound) = (Rig::new(Some(RATE)), mono(RATE, &[1.0]));
    let id = rig.model.play(Request { asset: 1, sound, channel: 2, looping: true, position: 0.0, fade: 0.5 });
    let mut heard = rig.run(30);
    rig.model.stop(id, 0.5);
    heard.extend(rig.run(32));
    for (tick, expected) in [(6, 0.2), (15, 0.5), (30, 1.0), (45, 0.5), (61, 0.0)] {
        assert!((heard[tick * TICK] - expected).abs() < 0.01, "{tick}");
    }
}

#[test]
fn a_loud_sum_is_turned_down_and_keeps_its_shape() {
    let (mut rig, sound) = (Rig::new(Some(RATE)), sine(RATE, 500));
    let ids: Vec<u64> = (0..20).map(|_| rig.play(&sound, true)).collect();
    let heard = rig.run(6);
    assert!(peak(&heard) <= 1.0);
    let worst = (TICK..5 * TICK).map(|at| (heard[at + BLOCK] - (TAU * at as f64 / 96.0).sin() as f32).abs());
    assert!(worst.fold(0.0, f32::max) < 0.05);
    ids[1..].iter().for_each(|&id| rig.model.stop(id, 0.0));
    rig.run(90);
    assert_eq!(peak(&rig.run(1)), 0.5);
}

#[test]
fn any_rate_and_speed_gives_a_clean_tone() {
    for (rate, speed) in [(8000, 1.0), (44_100, 1.0), (192_000, 1.0), (44_100, 0.5), (48_000, 2.0), (22_050, 8.0)] {
        let mut rig = Rig::new(Some(RATE));
        let id = rig.play(&sine(rate, 1000), true);
        rig.model.set(id, Settings { speed, ..Settings::default() });
        let heard = rig.run(8);
        let ideal = |at: usize| (TAU * 1000.0 * speed * at as f64 / f64::from(RATE)).sin() as f32 / 2.0;
        let worst = (TICK..7 * TICK).map(|at| (heard[at + BLOCK] - ideal(at)).abs()).fold(0.0, f32::max);
        assert!(worst < 0.001, "{rate} at {speed}: {worst}");
    }
}

#[test]
fn what_is_too_high_for_the_device_does_not_alias() {
    let mut rig = Rig::new(Some(RATE));
    rig.play(&sine(96_000, 40_000), true);
    assert!(peak(&rig.run(3)[TICK..]) < 0.001);
}

#[test]
fn a_change_of_speed_glides() {
    let mut rig = Rig::new(Some(RATE));
    let id = rig.play(&sine(RATE, 100), true);
    let mut heard = rig.run(2);
    for speed in [3.0, 0.05, 1.0] {
        rig.model.set(id, Settings { speed, ..Settings::default() });
        heard.extend(rig.run(2));
    }
    let slopes: Vec<f32> = heard[TICK..].windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(largest_step(&slopes) < 0.001);
}

#[test]
fn a_stream_loops_without_losing_a_sample() {
    let (mut rig, samples) = (Rig::new(Some(RATE)), long_slope());
    rig.play(&mono(RATE, &samples), true);
    let heard = rig.run(340);
    assert!(heard[BLOCK..].iter().zip(samples.iter().cycle()).skip(TICK).all(|(a, b)| a == b));
}

#[test]
fn every_format_streams_round_without_a_gap() {
    for (index, bytes) in TONES.into_iter().enumerate() {
        let (mut source, mut feeder) = Source::stream(&Arc::new(Sound::new(bytes.into()).unwrap()), 40_000, true);
        while feeder.feed() {}
        let pull = |_| if let Pulled::Frame(frame) = source.pull() { frame[0] } else { panic!("it ran dry") };
        let heard: Vec<f32> = (0..12_000).map(pull).collect();
        assert!(heard.windows(50).all(|period| peak(period) > 0.35), "{index}");
        drop(source);
        assert!(!feeder.is_wanted());
    }
}

#[test]
fn a_starved_stream_dips_and_comes_back() {
    let mut rig = Rig::new(Some(RATE));
    rig.play(&mono(RATE, &long_slope()), false);
    let mut heard = rig.run(1);
    heard.extend(rig.pull(2 * RATE as usize).iter().map(|frame| frame[0]));
    assert_eq!(heard.last(), Some(&0.0));
    heard.extend(rig.run(2));
    assert!(heard.last() > Some(&0.25) && largest_step(&heard) < 0.011);
}

#[test]
fn a_loop_changes_to_the_file_as_saved_again() {
    let (mut rig, new) = (Rig::new(Some(RATE)), mono(RATE, &[0.25]));
    let old = mono(RATE, &[0.5]);
    rig.play(&old, true);
    let mut heard = rig.run(20);
    rig.model.advance(0.0, |_| Some(&new));
    heard.extend(rig.run(2));
    assert!(heard.last() == Some(&0.25) && largest_step(&heard) < 0.011);
    assert_eq!(Arc::strong_count(&old), 1);
}
