//! When each timer, tween and coroutine is next due, on each of the game's clocks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Wake-ups closer together than this are simultaneous: sums of steps miss round numbers by far less.
const SLACK: f64 = 1e-9;

/// A time's bits, which order as the time does because it is not negative; the order of asking; the ticket.
type Entry = Reverse<(u64, u64, u32)>;

#[derive(Default)]
struct Clock {
    /// Cancelled entries stay until they come up or outnumber the rest.
    entries: BinaryHeap<Entry>,
    cancelled: usize,
}

/// A ticket stands for one wait. Tickets count from 1, and are used again.
#[derive(Default)]
pub struct Agenda {
    clocks: Vec<Clock>,
    /// By ticket: its entry's order, or 0 if it is free.
    orders: Vec<u64>,
    free: Vec<u32>,
    order: u64,
}

impl Agenda {
    pub fn add(&mut self, clock: usize, due: f64) -> u32 {
        let ticket = self.free.pop().unwrap_or_else(|| {
            self.orders.resize(self.orders.len().max(1) + 1, 0);
            self.orders.len() as u32 - 1
        });
        self.order += 1;
        self.orders[ticket as usize] = self.order;
        if self.clocks.len() <= clock {
            self.clocks.resize_with(clock + 1, Clock::default);
        }
        self.clocks[clock].entries.push(Reverse(((due.max(0.0) + 0.0).to_bits(), self.order, ticket)));
        ticket
    }

    pub fn cancel(&mut self, clock: usize, ticket: u32) {
        self.release(ticket);
        let Clock { entries, cancelled } = &mut self.clocks[clock];
        *cancelled += 1;
        if *cancelled > entries.len() / 2 {
            entries.retain(|&Reverse((_, order, ticket))| self.orders[ticket as usize] == order);
            *cancelled = 0;
        }
    }

    fn release(&mut self, ticket: u32) {
        self.orders[ticket as usize] = 0;
        self.free.push(ticket);
    }

    /// How long after `from` the clock's first entry is due, and its order.
    fn first(&mut self, clock: usize, from: f64) -> Option<(f64, u64)> {
        let Clock { entries, cancelled } = self.clocks.get_mut(clock)?;
        loop {
            let &Reverse((due, order, ticket)) = entries.peek()?;
            if self.orders[ticket as usize] == order {
                return Some((f64::from_bits(due) - from, order));
            }
            entries.pop();
            *cancelled -= 1;
        }
    }

    /// Takes the earliest ticket that is due within `seconds`, on two clocks that each begin at their own time.
    pub fn take(&mut self, clocks: [(usize, f64); 2], seconds: f64) -> Option<u32> {
        let due = |first: Option<(f64, u64)>| first.filter(|&(wait, _)| wait <= seconds + SLACK);
        let second = match clocks.map(|(clock, from)| due(self.first(clock, from))) {
            [None, None] => return None,
            [Some(a), Some(b)] if (a.0 - b.0).abs() <= SLACK => b.1 < a.1,
            [Some(a), Some(b)] => b.0 < a.0,
            [a, _] => a.is_none(),
        };
        let Reverse((_, _, ticket)) = self.clocks[clocks[usize::from(second)].0].entries.pop()?;
        self.release(ticket);
        Some(ticket)
    }
}
