//! An async service that a plain thread feeds, and that answers the thread.
//!
//! ```text
//! cargo run --example async_service
//! ```
//!
//! Every channel has blocking and async calls on the same handles, so each side waits in its own
//! way. Ringway does not depend on tokio: any executor will do.

#[cfg(test)]
#[path = "../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::{io, thread};

use ringway_mpsc::channel as mpsc;
use ringway_spsc::channel as spsc;

enum Request {
    Record(u32),
    /// Asks for the mean of the readings so far, if there are any.
    Mean {
        reply: spsc::Sender<Option<f64>>,
    },
}

fn main() -> io::Result<()> {
    let (mean, recorded) = run(1..=10_000)?;
    println!("the service recorded {recorded} readings, and told the thread the mean: {mean:?}");
    Ok(())
}

/// Feeds `readings` to the service. Returns its answer to the thread, and its own count.
fn run(readings: impl Iterator<Item = u32> + Send + 'static) -> io::Result<(Option<f64>, u64)> {
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let (service, requests) = mpsc::bounded(64);
    let task = runtime.spawn(serve(requests));
    let feeder = thread::spawn(move || feed(&service, readings));
    let recorded = runtime.block_on(task)?;
    Ok((feeder.join().expect("the feeder panicked"), recorded))
}

/// The thread's side, which blocks. `None` if there was no reading, or the service has stopped.
fn feed(service: &mpsc::Sender<Request>, readings: impl Iterator<Item = u32>) -> Option<f64> {
    for reading in readings {
        service.send(Request::Record(reading)).ok()?;
    }
    let (reply, answer) = spsc::bounded(1);
    service.send(Request::Mean { reply }).ok()?;
    answer.recv().ok()?
}

/// The task's side, which awaits. Ends when the last sender has gone.
async fn serve(mut requests: mpsc::Receiver<Request>) -> u64 {
    let (mut count, mut sum) = (0, 0.0);
    while let Ok(request) = requests.recv_async().await {
        match request {
            Request::Record(reading) => {
                count += 1;
                sum += f64::from(reading);
            }
            Request::Mean { mut reply } => {
                // A client that has left does not concern the service.
                let _ = reply.send_async((count > 0).then(|| sum / count as f64)).await;
            }
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    #[test]
    fn the_answer_covers_every_reading_sent_before_the_question() {
        assert_eq!(watchdog(|| run(1..=1000)).unwrap(), (Some(500.5), 1000));
        assert_eq!(watchdog(|| run(0..0)).unwrap(), (None, 0));
    }

    #[test]
    fn the_thread_is_not_left_waiting_when_the_service_stops() {
        watchdog(|| {
            let (service, requests) = mpsc::bounded(4);
            let feeder = thread::spawn(move || feed(&service, 1..=2));
            // Two readings and the question.
            while requests.len() < 3 {
                thread::yield_now();
            }
            drop(requests);
            assert_eq!(feeder.join().unwrap(), None);
        });
    }
}
