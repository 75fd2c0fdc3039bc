use super::mono;
use crate::sound::{Model, Request};

fn second() -> Request {
    Request { asset: 1, sound: mono(1000, &[0.5; 1000]), channel: 2, looping: false, position: 0.0, fade: 0.0 }
}

#[test]
fn a_flood_leaves_few_cues() {
    let (mut model, request) = (Model::default(), second());
    for index in 0..10_000 {
        model.play(Request { looping: index % 2 == 0, channel: 1 + index % 3, ..request.clone() });
    }
    assert_eq!(model.cues(true).len(), 48 + 32 + 8);
}

#[test]
fn a_voice_that_ends_is_left_to_ring_out() {
    let mut model = Model::default();
    let id = model.play(second());
    model.advance(1.0, |_| None);
    assert!(model.voice(id).is_none());
    assert_eq!(model.cues(true).len(), 1);
    model.advance(1.0, |_| None);
    assert!(model.cues(true).is_empty());
}

#[test]
fn a_mixer_joins_a_new_voice_at_its_start_and_an_old_one_where_it_is() {
    let mut model = Model::default();
    model.play(Request { fade: 1.0, ..second() });
    model.advance(0.125, |_| None);
    assert_eq!((model.cues(true)[0].position, model.cues(true)[0].level), (0.0, 0.0));
    model.advance(0.375, |_| None);
    assert_eq!((model.cues(true)[0].position, model.cues(true)[0].level), (0.5, 0.5));
}

#[test]
fn sound_stands_still_with_the_game() {
    let mut model = Model::default();
    model.play(second());
    model.halted = true;
    assert!(model.cues(true)[0].controls.paused);
    model.advance(0.1, |_| None);
    assert!(!model.cues(true)[0].controls.paused);
}
