//! The checks that every Ringway queue goes through.

mod counted;
#[cfg(loom)]
mod explore;
mod watchdog;

pub use counted::{Counted, Ledger};
#[cfg(loom)]
pub use explore::{model, model_bounded};
pub use watchdog::{watchdog, watchdog_for};
