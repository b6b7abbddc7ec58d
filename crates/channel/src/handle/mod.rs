//! The handles of the typed channels. Each queue crate gives them its own short names.

mod end;
mod receive;
mod send;
mod side;
mod weak;

pub use end::{End, Ends, HasFlavor, chan_of, channel, channel_on, into_side, strategy_of};
pub use side::SideRef;
pub use weak::{WeakSender, chan_of_weak};
