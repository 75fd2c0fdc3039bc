//! Turns real time into whole ticks.

use std::time::Duration;

/// The most game time that one frame makes up for. After a longer stall the game has simply been paused.
const CATCH_UP_SECONDS: f64 = 0.1;

#[derive(Default)]
pub struct Pacer {
    /// The part of a tick that has passed since the latest one.
    progress: f64,
}

impl Pacer {
    /// How many ticks are due now that `elapsed` has passed.
    pub fn advance(&mut self, elapsed: Duration, tick_rate: f64) -> u64 {
        let owed = self.progress + elapsed.as_secs_f64() * tick_rate;
        self.progress = owed.fract();
        owed.min((CATCH_UP_SECONDS * tick_rate).max(1.0)) as u64
    }

    pub fn progress(&self) -> f64 {
        self.progress
    }

    pub fn until_next(&self, tick_rate: f64) -> Duration {
        Duration::from_secs_f64((1.0 - self.progress) / tick_rate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fast_display_gets_the_same_ticks_as_a_slow_one() {
        for display_rate in [30, 60, 144, 240] {
            let mut pacer = Pacer::default();
            let frame = Duration::from_secs_f64(1.000_001 / f64::from(display_rate));
            assert_eq!((0..display_rate * 10).map(|_| pacer.advance(frame, 60.0)).sum::<u64>(), 600);
        }
    }

    #[test]
    fn a_stall_is_not_made_up_for() {
        let mut pacer = Pacer::default();
        assert_eq!(pacer.advance(Duration::from_secs(5), 60.0), 6);
        assert_eq!(pacer.advance(Duration::from_micros(12_500), 60.0), 0);
        assert!((pacer.progress() - 0.75).abs() < 1e-9);
    }
}
