//! The library that `host.c` loads. Each function sleeps on one channel, and says whether all went well.

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

const SHORT: Duration = Duration::from_millis(2);

macro_rules! export {
    ($($name:ident: $channel:expr,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> bool {
            let (sender, receiver) = $channel;
            sender.send(1).is_ok()
                // It sleeps if the channel is bounded.
                && sender.send_timeout(2, SHORT).is_ok() == sender.capacity().is_none()
                && receiver.recv() == Ok(1)
                && receiver.try_iter().all(|item| item == 2)
                && receiver.recv_timeout(SHORT) == Err(RecvTimeoutError::Timeout)
        }
    )*};
}

export! {
    spsc: ringway_spsc::channel::bounded(1),
    bounded_mpsc: ringway_mpsc::channel::bounded(1),
    unbounded_mpsc: ringway_mpsc::channel::unbounded(),
    mpmc: ringway_mpmc::channel::bounded(1),
    msqueue: ringway_msqueue::channel::unbounded(),
}

#[unsafe(no_mangle)]
extern "C" fn any() -> bool {
    use ringway_any_channel::{after, bounded, select, unbounded};

    [bounded(0), bounded(1), unbounded()].iter().all(|(sender, receiver)| {
        let has_room = sender.capacity() != Some(0);
        sender.send_timeout(1, SHORT).is_ok() == has_room
            && receiver.recv_timeout(SHORT).is_ok() == has_room
            && select! { recv(receiver) -> _ => false, recv(after(SHORT)) -> _ => true }
    })
}
