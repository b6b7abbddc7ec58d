//! Stands for somebody else's crate, which knows only crossbeam-channel.

use std::time::Duration;

use crossbeam_channel::{select, unbounded, Receiver};

/// Answers the first number, if it comes within a minute.
pub fn double(numbers: Receiver<u32>) -> Receiver<u32> {
    let (answers, doubled) = unbounded();
    std::thread::spawn(move || {
        select! {
            recv(numbers) -> number => answers.send(2 * number.unwrap()).unwrap(),
            default(Duration::from_secs(60)) => {}
        }
    });
    doubled
}
