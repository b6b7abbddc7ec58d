//! The checks that every Ringway queue goes through.
//!
//! A queue implements [`Subject`] in [`adapters`], and one line of [`suite!`] gives it every test.
//!
//! | Part | Checks |
//! |---|---|
//! | [`mod@suite`] | answers against a `VecDeque`, items under threads, drops, capacity, memory, crowds |
//! | `careless` | channels whose futures are dropped, forgotten or left unpolled |
//! | `steps` | linearizability, progress past a thread frozen at each atomic step, and pauses |
//! | `broken` | that those checks can fail |
//! | [`soak()`] | random traffic, crowds and careless futures, for as long as asked |
//!
//! `steps` and `broken` need `--cfg ringway_steps`. Under loom, `script` and `promises` take the
//! place of the rest.

pub mod adapters;
mod audit;
#[cfg(all(ringway_steps, not(loom)))]
pub mod broken;
#[cfg(not(any(loom, ringway_steps)))]
pub mod careless;
mod client;
mod counted;
#[cfg(loom)]
mod explore;
pub mod heap;
#[cfg(loom)]
pub mod promises;
#[cfg(loom)]
pub mod script;
#[cfg(not(any(loom, ringway_steps)))]
mod soak;
#[cfg(all(ringway_steps, not(loom)))]
pub mod steps;
mod subject;
#[cfg(not(loom))]
pub mod suite;
#[cfg(not(loom))]
mod traffic;
mod watchdog;

pub use audit::{Fault, Tag, audit};
pub use client::{Call, Item};
pub use counted::{Counted, Ledger};
#[cfg(loom)]
pub use explore::{model, model_bounded};
#[cfg(not(any(loom, ringway_steps)))]
pub use soak::soak;
pub use subject::{CAPACITIES, Consumer, Ends, Facts, Gauges, Producer, Shape, Storage, Subject};
#[cfg(not(loom))]
pub use traffic::{Totals, Traffic};
pub use watchdog::{watchdog, watchdog_for};
