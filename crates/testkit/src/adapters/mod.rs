//! Every Ringway queue and channel as a [`Subject`](crate::Subject).

mod channels;
mod forward;
mod mpmc;
mod mpsc;
mod msqueue;
mod selecting;
mod spsc;
#[cfg(feature = "tokio-mpsc")]
mod tokio_mpsc;

pub use channels::*;
pub use mpmc::*;
pub use mpsc::*;
pub use msqueue::*;
pub use selecting::*;
pub use spsc::*;
#[cfg(feature = "tokio-mpsc")]
pub use tokio_mpsc::*;
