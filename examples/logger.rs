//! Many threads log lines, and one appends them to a file in batches.
//!
//! ```text
//! cargo run --release --example logger -- FILE
//! ```
//!
//! The channel is bounded, so a slow disk holds up the threads and does not fill the memory. The
//! writer stops only when the last sender has gone and the channel is empty, so no line is lost.

#[cfg(test)]
#[path = "../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::fs::File;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, thread};

use ringway_mpsc::channel::{self, Receiver, Sender};

const THREADS: usize = 8;
const LINES_PER_THREAD: usize = 10_000;
const CAPACITY: usize = 1024;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: logger FILE");
        return ExitCode::from(2);
    };
    match File::options().create(true).append(true).open(path).and_then(log_from_threads) {
        Ok(Written { lines, batches }) => {
            println!("wrote {lines} lines in {batches} batches");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("logger: cannot write {}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}

#[derive(Debug, Default)]
struct Written {
    lines: usize,
    batches: usize,
}

fn log_from_threads(file: impl Write) -> io::Result<Written> {
    let (log, lines) = channel::bounded(CAPACITY);
    thread::scope(|scope| {
        for id in 0..THREADS {
            let log = log.clone();
            scope.spawn(move || do_work(id, log));
        }
        drop(log);
        write_batches(lines, file)
    })
}

fn do_work(id: usize, log: Sender<String>) {
    for step in 0..LINES_PER_THREAD {
        if log.send(format!("thread {id}: step {step}\n")).is_err() {
            return; // The writer has failed, and reports why.
        }
    }
}

/// Writes all the lines that are waiting with one call, until every sender has gone.
fn write_batches(lines: Receiver<String>, mut file: impl Write) -> io::Result<Written> {
    let mut written = Written::default();
    let mut batch = Vec::with_capacity(CAPACITY);
    while let Ok(count) = lines.recv_batch(&mut batch, CAPACITY) {
        file.write_all(batch.concat().as_bytes())?;
        batch.clear();
        written.lines += count;
        written.batches += 1;
    }
    file.flush()?;
    Ok(written)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    #[test]
    fn every_line_is_there_at_shutdown_in_the_order_of_its_thread() {
        let mut file = Vec::new();
        let written = watchdog(|| log_from_threads(&mut file)).unwrap();
        assert_eq!(written.lines, THREADS * LINES_PER_THREAD);

        let text = String::from_utf8(file).unwrap();
        for id in 0..THREADS {
            let prefix = format!("thread {id}: step ");
            let steps = text.lines().filter_map(|line| line.strip_prefix(&prefix));
            assert!(steps.map(|step| step.parse::<usize>().unwrap()).eq(0..LINES_PER_THREAD));
        }
    }

    #[test]
    fn a_full_disk_stops_the_threads_and_is_reported() {
        let error = watchdog(|| log_from_threads(&mut [0_u8; 100][..])).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
