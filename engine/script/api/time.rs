//! The agenda behind `scripts/moon/time/clock.lua`, and prefetching for loops over crowds of callbacks.

use super::Api;
use super::fast::fast;
use crate::script::heap;
use crate::world::{Agenda, Rhythm};

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn agenda_add(host, clock: i32, due: f64) -> i32 { host.agenda.borrow_mut().add(clock as usize, due) as i32 }
        fn agenda_release(host, ticket: i32) -> () { host.agenda.borrow_mut().release(ticket as u32) }
        /// 0 when nothing more is due. A ticket of clock `a` is negated.
        fn agenda_take(host, a: i32, from_a: f64, b: i32, from_b: f64, seconds: f64) -> i32 {
            let taken = host.agenda.borrow_mut().take([(a as usize, from_a), (b as usize, from_b)], seconds);
            taken.map_or(0, |(ticket, second)| if second { ticket as i32 } else { -(ticket as i32) })
        }
        fn agenda_due(host, ticket: i32) -> f64 { host.agenda.borrow().due(ticket as u32) }
        fn agenda_repeat(host, ticket: i32) -> i32 { host.agenda.borrow_mut().repeat(ticket as u32).into() }
        fn agenda_swap_rhythm(host, ticket: i32, rhythm: *mut ()) -> () {
            // SAFETY: Lua passes a `Rhythm`.
            std::mem::swap(host.agenda.borrow_mut().rhythm(ticket as u32), unsafe { &mut *rhythm.cast::<Rhythm>() });
        }
        /// `list` has `stride` entries for each ticket, and the one that is wanted is `back` from the last of them.
        fn agenda_prefetch(host, clock: i32, list: *mut (), stride: i32, back: i32) -> () {
            let tickets = host.agenda.borrow().upcoming(clock as usize);
            let entry = |ticket: u32| ticket.wrapping_mul(stride as u32).wrapping_sub(back as u32);
            // SAFETY: Lua passes the address of a table that it holds.
            unsafe { heap::prefetch(list, tickets.map(entry)) }
        }
        /// For a loop that has reached entry `at`, and wants each step of the fetch done `gap` entries before the next.
        fn prefetch(_host, list: *mut (), at: i32, gap: i32) -> () {
            // SAFETY: as above.
            unsafe { heap::prefetch(list, [1, 2, 4].map(|steps| at.wrapping_add(gap.wrapping_mul(steps)) as u32)) }
        }
        fn agenda_clear(host) -> () { host.agenda.replace(Agenda::default()); }
    }
    Ok(())
}
