//! The threads, and the queues between them.
//!
//! ```text
//!            full chunks      ┌─ worker ── SPSC ─┐
//! reader ────── MPMC ───────> ┤                  ├─> reporter
//!    ^                        └─ worker ── SPSC ─┘
//!    └───────── MPMC ───────────────┘
//!            empty buffers
//! ```
//!
//! A fixed set of buffers goes round, which bounds the memory. The queues are used through their
//! channels, so a thread with nothing to do sleeps, and each stage ends when the one before it has.

use std::io::{self, ErrorKind, Read};
use std::thread;

use ringway_mpmc::channel as mpmc;
use ringway_spsc::channel as spsc;

use crate::counts::Counts;

const BUFFERS_PER_WORKER: usize = 4;

/// How many chunks one worker may get ahead of another.
const REPORTS_PER_WORKER: usize = 1024;

type Buffer = Box<[u8]>;

/// A piece of the input.
struct Chunk {
    buffer: Buffer,
    len: usize,
    /// The last byte of the piece before.
    previous: u8,
}

/// Counts all of `input`. The calling thread is the reporter.
pub fn count(input: impl Read + Send, workers: usize, buffer_bytes: usize) -> io::Result<Counts> {
    let buffers = workers * BUFFERS_PER_WORKER;
    let (send_chunk, chunks) = mpmc::bounded(buffers);
    let (recycle, empties) = mpmc::bounded(buffers);
    for _ in 0..buffers {
        recycle.send(vec![0; buffer_bytes].into()).expect("the receiver is here");
    }

    thread::scope(|scope| {
        let reader = scope.spawn(move || read(input, empties, send_chunk));
        let reports = (0..workers).map(move |_| {
            let (send_counts, counts) = spsc::bounded(REPORTS_PER_WORKER);
            let (chunks, recycle) = (chunks.clone(), recycle.clone());
            scope.spawn(move || work(chunks, recycle, send_counts));
            counts
        });
        let total = add_up(reports.collect());
        reader.join().expect("the reader panicked").map(|()| total)
    })
}

fn read(
    mut input: impl Read,
    empties: mpmc::Receiver<Buffer>,
    chunks: mpmc::Sender<Chunk>,
) -> io::Result<()> {
    let mut previous = b' ';
    for mut buffer in empties {
        let len = loop {
            match input.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        let Some(&last) = buffer[..len].last() else { break };
        chunks.send(Chunk { buffer, len, previous }).expect("the workers outlive the reader");
        previous = last;
    }
    Ok(())
}

fn work(
    chunks: mpmc::Receiver<Chunk>,
    recycle: mpmc::Sender<Buffer>,
    report: spsc::Sender<Counts>,
) {
    for Chunk { buffer, len, previous } in chunks {
        let counts = Counts::of(&buffer[..len], previous);
        // This fails once the reader is done, and then the buffer is not needed.
        let _ = recycle.send(buffer);
        report.send(counts).expect("the reporter outlives the workers");
    }
}

/// Takes a report from each worker in turn, until all of them have gone.
fn add_up(mut workers: Vec<spsc::Receiver<Counts>>) -> Counts {
    let mut total = Counts::default();
    while !workers.is_empty() {
        workers.retain(|worker| worker.recv().map(|counts| total += counts).is_ok());
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    /// Fails once with this error, and is then at its end.
    struct Failure(Option<ErrorKind>);

    impl Read for Failure {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.take().map_or(Ok(0), |kind| Err(kind.into()))
        }
    }

    fn count_around(failure: ErrorKind) -> io::Result<Counts> {
        watchdog(|| count(b"one tw".chain(Failure(Some(failure))).chain(&b"o\n"[..]), 2, 4))
    }

    #[test]
    fn the_counts_do_not_depend_on_where_the_buffers_end() {
        let text = "  naïve\twords,\x0Bsplit \r\n\nanywhere ".repeat(200) + "last";
        let expected = Counts { lines: 400, words: 801, bytes: text.len() as u64 };
        for (workers, buffer_bytes) in [(1, 1), (3, 1), (2, 7), (4, 193), (2, 1 << 16)] {
            let counts = watchdog(|| count(text.as_bytes(), workers, buffer_bytes));
            assert_eq!(counts.unwrap(), expected, "buffers of {buffer_bytes}");
        }
    }

    #[test]
    fn empty_input_gives_zeros() {
        assert_eq!(watchdog(|| count(io::empty(), 2, 16)).unwrap(), Counts::default());
    }

    #[test]
    fn an_interrupted_read_is_tried_again() {
        let counts = count_around(ErrorKind::Interrupted).unwrap();
        assert_eq!(counts, Counts { lines: 1, words: 2, bytes: 8 });
    }

    #[test]
    fn an_error_halfway_stops_every_stage() {
        assert_eq!(count_around(ErrorKind::TimedOut).unwrap_err().kind(), ErrorKind::TimedOut);
    }
}
