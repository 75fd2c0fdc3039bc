use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use super::{TONES, tone, wav};
use crate::sound::{Decoder, Frame, Sound};

fn frames(bytes: &[u8]) -> Vec<Frame> {
    let sound = Sound::new(bytes.into()).unwrap();
    Decoder::new(&sound, 0..sound.frames).rest()
}

fn error(bytes: &[u8]) -> String {
    Sound::new(bytes.into()).err().expect("it should be refused")
}

#[test]
fn every_wav_encoding_gives_the_same_half() {
    let halves: [(u16, &[u8]); 8] = [
        (1, &[0xc0]),
        (1, &[0, 0x40]),
        (1, &[0, 0, 0x40]),
        (1, &[0, 0, 0, 0x40]),
        (3, &0.5f32.to_le_bytes()),
        (3, &0.5f64.to_le_bytes()),
        (6, &[0xa5]),
        (7, &[0x8f]),
    ];
    for (encoding, data) in halves {
        let [[left, right]] = frames(&wav(encoding, 1, 8000, data.len() as u16 * 8, data))[..] else { panic!() };
        assert!(left == right && (left - 0.5).abs() < 0.02, "{encoding} {data:?}: {left}");
    }
}

#[test]
fn surround_is_mixed_down() {
    let only = |speaker| std::array::from_fn::<f32, 6, _>(|index| f32::from(index == speaker));
    let data = [0, 1, 2, 4, 5].map(only);
    let half = 0.5f32.sqrt();
    let expected = [[1.0, 0.0], [0.0, 1.0], [half, half], [half, 0.0], [0.0, half]];
    assert_eq!(frames(&wav(3, 6, 8000, 32, bytemuck::cast_slice(&data))), expected);
}

#[test]
fn wild_samples_are_tamed() {
    let data = [f32::NAN, f32::INFINITY, -1e30];
    assert_eq!(frames(&wav(3, 1, 8000, 32, bytemuck::cast_slice(&data))), [[0.0; 2], [0.0; 2], [-4.0; 2]]);
}

#[test]
fn a_wav_written_to_a_pipe_runs_to_the_end_of_the_file() {
    for length in [[0; 4], [0xff; 4]] {
        let mut bytes = wav(1, 1, 8000, 8, &[128; 3]);
        bytes[4..8].copy_from_slice(&length);
        bytes[40..44].copy_from_slice(&length);
        assert_eq!(frames(&bytes).len(), 3);
    }
}

#[test]
fn compressed_sounds_have_their_exact_length_from_any_start() {
    for (index, bytes) in TONES[..3].iter().enumerate() {
        let sound = Sound::new((*bytes).into()).unwrap();
        assert_eq!(sound.duration(), 2.0, "{index}");
        for start in [0, 1013, 30_007] {
            let rest = Decoder::new(&sound, start..sound.frames).rest();
            assert_eq!(rest.len() as u64, sound.frames - start);
            let errors = rest.iter().zip(start as usize..).map(|(frame, at)| (frame[0] - tone(at)).abs());
            assert!(errors.clone().take(5000).fold(0.0, f32::max) < 0.06, "{index} from {start}");
            assert!(errors.fold(0.0, f32::max) < 0.15, "{index} from {start}");
        }
    }
}

#[test]
fn an_ogg_of_many_pages_is_joined_at_the_exact_frame() {
    let sound = Sound::new(include_bytes!("../../../tests/fixtures/sounds/long.ogg")[..].into()).unwrap();
    let whole = Decoder::new(&sound, 0..sound.frames).rest();
    assert_eq!(sound.duration(), 16.0);
    for start in [1013, 30_007, 300_011, 352_000] {
        assert!(Decoder::new(&sound, start..sound.frames).rest() == whole[start as usize..], "{start}");
    }
}

#[test]
fn samples_of_24_bits_in_32_are_found_at_either_end() {
    for sample in [[1, 0, 0x40, 0], [0, 1, 0, 0x40]] {
        let mut bytes = wav(0xfffe, 1, 8000, 32, &sample);
        bytes[16] = 40;
        bytes.splice(36..36, [[22, 0, 24, 0, 4, 0, 0, 0], [1, 0, 0, 0, 0, 0, 0, 0], [0; 8]].concat());
        assert!((frames(&bytes)[0][0] - 0.5).abs() < 1e-6);
    }
}

#[test]
fn an_mp3_that_hides_its_padding_loops_without_it() {
    let sound = Sound::new(TONES[3].into()).unwrap();
    let span = sound.span(true);
    assert!(span.start.abs_diff(1105) < 10 && (span.end - span.start).abs_diff(44_100) < 20, "{span:?}");
}

#[test]
fn tags_change_nothing() {
    for bytes in TONES {
        let tagged = [b"ID3\x03\0\0\0\0\0\x04\xff\xfb\x90\0", bytes, b"TAG", &[b' '; 125]].concat();
        assert!(frames(&tagged) == frames(bytes));
    }
}

#[test]
fn errors_say_what_is_wrong() {
    let mut flipped = TONES[1].to_vec();
    flipped[5000] ^= 1;
    let cases: [(&[u8], &str); 11] = [
        (b"", "the file is empty"),
        (b"print('hello')", "is not a WAV, OGG, MP3 or FLAC"),
        (b"MThd....", "MIDI files are not supported"),
        (&wav(2, 1, 8000, 4, &[0]), "ADPCM"),
        (&wav(1, 0, 8000, 8, &[0]), "0 channels"),
        (&wav(1, 1, 0, 8, &[0]), "sample rate is 0 Hz"),
        (&wav(1, 1, 8000, 8, &[0; 500])[..100], "cut short"),
        (&TONES[0][..9000], "cut short"),
        (&TONES[1][..5000], "cut short"),
        (&flipped, "damaged"),
        (&[TONES[1], TONES[1]].concat(), "several streams"),
    ];
    for (bytes, expected) in cases {
        assert!(error(bytes).contains(expected), "{expected}: {}", error(bytes));
    }
}

/// So that damage gets past the checksums, to the decoder.
fn reseal_ogg(bytes: &mut [u8]) {
    let mut starts: Vec<usize> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(b"OggS")).collect();
    starts.push(bytes.len());
    for pair in starts.windows(2).filter(|pair| pair[1] - pair[0] > 26) {
        let (page, mut checksum) = (&mut bytes[pair[0]..pair[1]], Crc32::new(0));
        page[22..26].fill(0);
        checksum.process_buf_bytes(page);
        page[22..26].copy_from_slice(&checksum.crc().to_le_bytes());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_gives_the_frames_that_it_promised(
        kind in 0..5usize,
        changes in prop::collection::vec((prop_oneof![0..200usize, 0..20_000usize], any::<u8>()), 1..4),
        kept in prop_oneof![3 => Just(usize::MAX), 1 => 0..6000usize],
    ) {
        let mut bytes = TONES.get(kind).map_or_else(|| wav(1, 2, 8000, 16, &[7; 400]), |bytes| bytes.to_vec());
        for (at, byte) in changes {
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        bytes.truncate(kept);
        reseal_ogg(&mut bytes);
        if let Ok(sound) = Sound::new(bytes.into()) {
            let wanted = sound.frames / 2..sound.frames.min(sound.frames / 2 + 3000);
            let decoded = Decoder::new(&sound, wanted.clone()).rest();
            prop_assert_eq!(decoded.len() as u64, wanted.end - wanted.start);
            prop_assert!(decoded.as_flattened().iter().all(|sample| sample.abs() <= 4.0));
        }
    }
}
