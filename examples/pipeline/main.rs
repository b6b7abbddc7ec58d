//! Counts the lines, words and bytes of a file of any size, on several threads.
//!
//! ```text
//! cargo run --release --example pipeline -- FILE
//! ```

mod counts;
mod stages;
#[cfg(test)]
#[path = "../../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, thread};

/// Large enough that a hand-over costs next to nothing, and small enough to stay in cache.
const BUFFER_BYTES: usize = 256 * 1024;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: pipeline FILE");
        return ExitCode::from(2);
    };
    match run(Path::new(path), io::stdout()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("pipeline: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(path: &Path, mut output: impl Write) -> Result<(), String> {
    // One reader cannot feed more than a few workers.
    let workers = thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, 4));
    let start = Instant::now();
    let counts = File::open(path)
        .and_then(|file| stages::count(file, workers, BUFFER_BYTES))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let seconds = start.elapsed().as_secs_f64();

    let rate = counts.bytes as f64 / 1e6 / seconds;
    match writeln!(output, "{counts}\n{rate:.0} MB/s ({seconds:.3} s, {workers} workers)") {
        // Whoever closed the pipe, `head` perhaps, has read all that they want.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| format!("cannot write the counts: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    fn run_on(name: &str, output: impl Write) -> Result<(), String> {
        watchdog(|| run(&Path::new(env!("CARGO_MANIFEST_DIR")).join(name), output))
    }

    #[test]
    fn prints_the_counts_and_then_the_rate() {
        let text = include_str!("../Cargo.toml");
        let (lines, words) = (text.lines().count(), text.split_whitespace().count());
        let mut output = Vec::new();
        run_on("Cargo.toml", &mut output).unwrap();

        let output = String::from_utf8(output).unwrap();
        let (first, second) = output.split_once('\n').unwrap();
        assert_eq!(first, format!("{lines} lines, {words} words, {} bytes", text.len()));
        assert!(second.contains("MB/s"), "{second}");
    }

    #[test]
    fn a_missing_file_or_a_folder_is_an_error_that_names_it() {
        for name in ["missing.txt", "pipeline"] {
            let mut output = Vec::new();
            let message = run_on(name, &mut output).unwrap_err();
            assert!(message.starts_with("cannot read") && message.contains(name), "{message}");
            assert!(output.is_empty());
        }
    }

    #[test]
    fn a_closed_pipe_is_no_error_but_a_full_disk_is() {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert_eq!(run_on("Cargo.toml", writer), Ok(()));

        let message = run_on("Cargo.toml", &mut [0_u8; 4][..]).unwrap_err();
        assert!(message.starts_with("cannot write"), "{message}");
    }
}
