//! The agenda behind `scripts/moon/time/clock.lua`.

use super::Api;
use super::fast::fast;
use crate::world::Agenda;

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn agenda_add(host, clock: i32, due: f64) -> i32 { host.agenda.borrow_mut().add(clock as usize, due) as i32 }
        fn agenda_cancel(host, clock: i32, ticket: i32) -> () { host.agenda.borrow_mut().cancel(clock as usize, ticket as u32) }
        /// 0 when nothing more is due.
        fn agenda_take(host, a: i32, from_a: f64, b: i32, from_b: f64, seconds: f64) -> i32 {
            host.agenda.borrow_mut().take([(a as usize, from_a), (b as usize, from_b)], seconds).unwrap_or(0) as i32
        }
        fn agenda_clear(host) -> () { host.agenda.replace(Agenda::default()); }
    }
    Ok(())
}
