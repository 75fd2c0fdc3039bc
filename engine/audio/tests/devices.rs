use super::*;
use crate::sound::tests::mono;

/// A rig playing ten seconds in which each sample is the time over ten.
fn timed(plugged: Option<u32>) -> Rig {
    let mut rig = Rig::new(plugged);
    rig.play(&mono(8000, &(0..80_000).map(|at| at as f32 / 80_000.0).collect::<Vec<_>>()), false);
    rig
}

fn assert_on_time(rig: &mut Rig) {
    let (heard, now) = (rig.settled() * 10.0, rig.ticks as f32 / 60.0);
    assert!((heard - now).abs() < 0.01, "heard {heard} s at {now} s");
}

#[test]
fn with_no_device_there_is_one_warning_and_sound_joins_in_when_one_appears() {
    let mut rig = timed(None);
    assert!(rig.run(200).is_empty() && !rig.player.is_ready());
    rig.socket.plugged.set(Some(RATE));
    assert!(largest_step(&rig.run(60)) < 0.011);
    assert_on_time(&mut rig);
    rig.socket.plugged.set(None);
    rig.run(120);
    assert!(!rig.player.is_ready());
    assert_eq!(rig.warnings, ["unplugged"]);
}

#[test]
fn sound_follows_the_default_device() {
    let mut rig = timed(Some(RATE));
    rig.run(150);
    rig.socket.plugged.set(Some(44_100));
    rig.run(60);
    assert_eq!(rig.socket.opened.get(), 2);
    assert_on_time(&mut rig);
}

#[test]
fn a_device_that_fails_is_opened_again() {
    let mut rig = timed(Some(RATE));
    rig.run(30);
    rig.socket.failed.set(true);
    rig.run(60);
    assert_eq!((rig.socket.opened.get(), rig.warnings.len()), (2, 0));
    assert_on_time(&mut rig);
}

#[test]
fn a_device_that_hangs_is_replaced_and_leaves_no_backlog() {
    let (mut rig, sound) = (Rig::new(Some(RATE)), mono(RATE, &[0.01]));
    rig.run(1);
    let _hung = rig.socket.mixer.take();
    for _ in 0..230 {
        for _ in 0..20 {
            rig.play(&sound, true);
        }
        rig.run(1);
    }
    rig.model.stop_channel(0, 0.0);
    rig.play(&sound, true);
    rig.run(20);
    assert_eq!((rig.socket.opened.get(), rig.settled()), (2, 0.01));
}
