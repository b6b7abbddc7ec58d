//! What tokio documents, tried on whichever `mpsc` the parent module names.

mod calls;
mod closing;
mod permits;
#[cfg(not(any(miri, ringway_steps)))]
pub mod program;
mod runtime;
mod types;

use super::mpsc;
