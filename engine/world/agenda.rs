//! When each timer, tween and coroutine is next due, on each of the game's clocks.

use super::calendar::{Calendar, Entry};
use super::prefetch;

/// Wake-ups closer together than this are simultaneous: sums of steps miss round numbers by far less.
const SLACK: f64 = 1e-9;
/// How many wake-ups ahead each step of prefetching is.
const LOOKAHEAD: [usize; 3] = [3, 6, 10];

#[derive(Default)]
struct Clock {
    /// Cancelled entries stay until they come up or outnumber the rest.
    entries: Calendar,
    cancelled: usize,
}

/// How a wait repeats. `scripts/moon/time/clock.lua` declares the same layout.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Rhythm {
    pub origin: f64,
    pub period: f64,
    /// How many rounds are over, and how many there are.
    pub round: f64,
    pub rounds: f64,
    /// Whether `origin` is the start of this round. Otherwise it is that of the first.
    pub chained: bool,
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Wait {
    /// That of its entry; 0 if it has none.
    order: u64,
    clock: usize,
    due: f64,
    rhythm: Rhythm,
}

/// A ticket stands for one wait, from [`Self::add`] until [`Self::release`]. Tickets count from 1, and are used again.
#[derive(Default)]
pub struct Agenda {
    clocks: Vec<Clock>,
    /// By ticket.
    waits: Vec<Wait>,
    free: Vec<u32>,
    order: u64,
}

impl Agenda {
    pub fn add(&mut self, clock: usize, due: f64) -> u32 {
        let ticket = self.free.pop().unwrap_or_else(|| {
            self.waits.resize(self.waits.len().max(1) + 1, Wait::default());
            self.waits.len() as u32 - 1
        });
        if self.clocks.len() <= clock {
            self.clocks.resize_with(clock + 1, Clock::default);
        }
        self.waits[ticket as usize].clock = clock;
        self.enter(ticket, due);
        ticket
    }

    #[inline]
    fn enter(&mut self, ticket: u32, due: f64) {
        let wait = &mut self.waits[ticket as usize];
        self.order += 1;
        (wait.order, wait.due) = (self.order, due);
        self.clocks[wait.clock].entries.push(Entry::new(due, self.order, ticket));
    }

    pub fn due(&self, ticket: u32) -> f64 {
        self.waits[ticket as usize].due
    }

    pub fn rhythm(&mut self, ticket: u32) -> &mut Rhythm {
        &mut self.waits[ticket as usize].rhythm
    }

    /// Begins the next round of a ticket that has been taken. True if that is its last.
    #[inline]
    pub fn repeat(&mut self, ticket: u32) -> bool {
        let Wait { due, rhythm, .. } = &mut self.waits[ticket as usize];
        rhythm.round += 1.0;
        if rhythm.chained {
            rhythm.origin = *due;
        }
        let periods = if rhythm.chained { 1.0 } else { rhythm.round + 1.0 };
        let (due, is_last) = (rhythm.origin + periods * rhythm.period, rhythm.round + 1.0 >= rhythm.rounds);
        self.enter(ticket, due);
        is_last
    }

    /// Ends a wait, whether or not it has been taken.
    #[inline]
    pub fn release(&mut self, ticket: u32) {
        self.free.push(ticket);
        let wait = &mut self.waits[ticket as usize];
        if std::mem::take(&mut wait.order) != 0 {
            let Clock { entries, cancelled } = &mut self.clocks[wait.clock];
            *cancelled += 1;
            if *cancelled > entries.len() / 2 {
                entries.retain(|entry| self.waits[entry.ticket as usize].order == entry.order);
                *cancelled = 0;
            }
        }
    }

    /// The clock's first entry if it is due within `seconds` of `from`, and how long after `from` that is.
    #[inline]
    fn first(&mut self, clock: usize, from: f64, seconds: f64) -> Option<(f64, Entry)> {
        let Clock { entries, cancelled } = self.clocks.get_mut(clock)?;
        loop {
            // The sum is generous, since it rounds otherwise than the difference that decides.
            let entry = entries.first((from + seconds + SLACK) * (1.0 + SLACK))?;
            let wait = entry.due() - from;
            if wait > seconds + SLACK {
                return None;
            } else if self.waits[entry.ticket as usize].order == entry.order {
                return Some((wait, entry));
            }
            entries.pop();
            *cancelled -= 1;
        }
    }

    /// Takes the earliest ticket that is due within `seconds`, on two clocks that each begin at their own time.
    /// Also says whether it is the second clock's.
    #[inline]
    pub fn take(&mut self, [a, b]: [(usize, f64); 2], seconds: f64) -> Option<(u32, bool)> {
        let (entry, second) = match (self.first(a.0, a.1, seconds), self.first(b.0, b.1, seconds)) {
            (Some(a), Some(b)) => {
                let second = if (a.0 - b.0).abs() <= SLACK { b.1.order < a.1.order } else { b.0 < a.0 };
                (if second { b.1 } else { a.1 }, second)
            }
            (Some(a), None) => (a.1, false),
            (None, b) => (b?.1, true),
        };
        self.clocks[if second { b.0 } else { a.0 }].entries.pop();
        self.waits[entry.ticket as usize].order = 0;
        Some((entry.ticket, second))
    }

    /// Tickets that a clock which has just given one will probably give soon, in order, or zeros. Their waits are
    /// prefetched.
    #[inline]
    pub fn upcoming(&self, clock: usize) -> [u32; 3] {
        let tickets = LOOKAHEAD.map(|places| self.clocks[clock].entries.ahead(places).map_or(0, |entry| entry.ticket));
        prefetch(&self.waits, tickets[2] as usize);
        tickets
    }
}
