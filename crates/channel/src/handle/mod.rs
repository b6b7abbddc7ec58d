//! The handles of every channel. Each crate gives them its own short names.

mod end;
mod link;
mod receive;
mod send;
mod side;
mod weak;

pub use end::{End, Ends, HasFlavor, chan_of, channel, channel_on, link_of, timer_receiver};
pub use link::Link;
pub use receive::recv_run;
pub use side::SideRef;
pub use weak::{WeakSender, chan_of_weak};
