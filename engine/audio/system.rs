//! The operating system's devices, through rodio's cpal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rodio::cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use rodio::cpal::{self, BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, Stream, StreamConfig};

use super::device::Devices;
use super::mixer::Mixer;

/// Callbacks a second. A device's own choice can lag by a tenth of a second.
const PERIODS: u32 = 100;

pub struct System;

pub struct Output {
    _stream: Stream,
    failed: Arc<AtomicBool>,
}

impl Devices for System {
    type Output = Output;

    fn default_id(&self) -> Option<String> {
        hush();
        Some(cpal::default_host().default_output_device()?.id().ok()?.to_string())
    }

    fn open(&self, mixer: &mut dyn FnMut(u32) -> Mixer) -> Result<Output, String> {
        hush();
        let device = cpal::default_host().default_output_device().ok_or("the system lists none")?;
        let usual = device.default_output_config().map_err(|error| error.to_string())?;
        let start = match usual.sample_format() {
            SampleFormat::I16 => start::<i16>,
            SampleFormat::U16 => start::<u16>,
            SampleFormat::I24 => start::<cpal::I24>,
            SampleFormat::I32 => start::<i32>,
            SampleFormat::U8 => start::<u8>,
            _ => start::<f32>,
        };
        let (channels, sample_rate) = (usual.channels().max(1), usual.sample_rate());
        let mut attempt =
            |buffer_size| start(&device, StreamConfig { channels, sample_rate, buffer_size }, mixer(sample_rate));
        attempt(BufferSize::Fixed((sample_rate / PERIODS).next_power_of_two()))
            .or_else(|_| attempt(BufferSize::Default))
            .map_err(|error| error.to_string())
    }

    fn has_failed(output: &Output) -> bool {
        output.failed.load(Ordering::Relaxed)
    }
}

fn start<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: StreamConfig,
    mut mixer: Mixer,
) -> Result<Output, cpal::Error> {
    let (failed, channels) = (Arc::<AtomicBool>::default(), usize::from(config.channels));
    let fill = move |buffer: &mut [T], _: &_| {
        hush();
        buffer.fill(T::EQUILIBRIUM);
        for (speakers, [left, right]) in buffer.chunks_mut(channels).zip(&mut mixer) {
            // Full scale itself is one more than an integer sample holds.
            let sample = |value: f32| T::from_sample(value.min(0.999_999));
            match speakers {
                [first, second, ..] => (*first, *second) = (sample(left), sample(right)),
                mono => mono.fill(sample((left + right) / 2.0)),
            }
        }
    };
    let flag = failed.clone();
    let on_error = move |error: cpal::Error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied) {
            flag.store(true, Ordering::Relaxed);
        }
    };
    let stream = device.build_output_stream(config, fill, on_error, None)?;
    stream.play()?;
    Ok(Output { _stream: stream, failed })
}

/// Keeps ALSA from writing this thread's errors to standard error.
fn hush() {
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_char, c_int, c_void};
        type Handler = extern "C" fn(*const c_char, c_int, *const c_char, c_int, *const c_char, *mut c_void);
        unsafe extern "C" {
            fn snd_lib_error_set_local(handler: Handler) -> Option<Handler>;
        }
        extern "C" fn ignore(_: *const c_char, _: c_int, _: *const c_char, _: c_int, _: *const c_char, _: *mut c_void) {
        }
        // SAFETY: cpal links ALSA, where this only stores a thread-local pointer; the handler reads no argument.
        unsafe { snd_lib_error_set_local(ignore) };
    }
}
