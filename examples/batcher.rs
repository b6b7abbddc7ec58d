//! Groups rows into batches for a slow store: a batch goes when it is full, or at the next tick.
//!
//! ```text
//! cargo run --release --example batcher
//! ```
//!
//! One `select!` waits for a row, for the clock, and for the store to be free. So rows keep coming in
//! while the store is busy, until the batch is full, and a lone row waits for one tick at most.

#[cfg(test)]
#[path = "../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::time::{Duration, Instant};
use std::{mem, thread};

use ringway_any_channel::{Receiver, Sender, bounded, never, select, tick};

fn main() {
    let (row, rows) = bounded(64);
    // A rendezvous: a batch goes on growing until the store takes it.
    let (store, batches) = bounded(0);
    thread::spawn(move || batch(&rows, &tick(Duration::from_millis(20)), &store, 100));
    thread::spawn(move || {
        for burst in [250, 3, 1, 120] {
            (0..burst).try_for_each(|id| row.send(id)).expect("the batcher outlives the rows");
            thread::sleep(Duration::from_millis(50));
        }
    });
    for rows in batches {
        println!("storing a batch of {}", rows.len());
        thread::sleep(Duration::from_millis(2));
    }
}

/// Runs until the rows end or the store goes.
fn batch<T>(rows: &Receiver<T>, clock: &Receiver<Instant>, store: &Sender<Vec<T>>, most: usize) {
    // An arm is switched off by giving it a channel that is never ready.
    let (no_rows, (no_store, _idle)) = (never(), bounded(0));
    let (mut batch, mut is_due) = (Vec::new(), false);
    loop {
        let is_full = batch.len() == most;
        select! {
            recv(if is_full { &no_rows } else { rows }) -> row => match row {
                Ok(row) => batch.push(row),
                Err(_) => break,
            },
            recv(clock) -> _ => is_due = !batch.is_empty(),
            // The batch is taken only if this arm is chosen.
            send(if is_full || is_due { store } else { &no_store }, mem::take(&mut batch)) -> sent => {
                if sent.is_err() {
                    return;
                }
                is_due = false;
            }
        }
    }
    if !batch.is_empty() {
        // A store that has gone has no use for the rest.
        let _ = store.send(batch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    #[test]
    fn full_batches_go_at_once_and_the_rest_at_the_end() {
        watchdog(|| {
            let ((row, rows), (store, batches)) = (bounded(8), bounded(0));
            (0..8).try_for_each(|id| row.send(id)).unwrap();
            drop(row);
            thread::spawn(move || batch(&rows, &never(), &store, 3));
            assert!(batches.iter().eq([vec![0, 1, 2], vec![3, 4, 5], vec![6, 7]]));
        });
    }

    #[test]
    fn a_lone_row_goes_at_a_tick() {
        watchdog(|| {
            let ((row, rows), (store, batches)) = (bounded(8), bounded(0));
            thread::spawn(move || batch(&rows, &tick(Duration::from_millis(1)), &store, 100));
            for id in 0..3 {
                row.send(id).unwrap();
                assert_eq!(batches.recv(), Ok(vec![id]));
            }
            drop(row);
            assert!(batches.recv().is_err());
        });
    }

    #[test]
    fn it_stops_when_the_store_goes() {
        watchdog(|| {
            let ((row, rows), (store, _)) = (bounded(8), bounded(0));
            (0..3).try_for_each(|id| row.send(id)).unwrap();
            batch(&rows, &never(), &store, 2);
            assert!(rows.try_iter().eq([2]));
        });
    }
}
