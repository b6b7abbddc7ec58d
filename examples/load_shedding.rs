//! A service that turns a request away before it has done any work for it.
//!
//! ```text
//! cargo run --example load_shedding
//! ```
//!
//! Each request is rendered, which is costly, and then queued for a slow printer. With `try_send` the
//! service learns that the queue is full only when the page is already made. With a permit it asks
//! first, and the answer holds however long the rendering takes and whoever else sends meanwhile.

#[cfg(test)]
#[path = "../crates/testkit/src/watchdog.rs"]
mod watchdog;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use ringway_tokio_mpsc as mpsc;
use tokio::task::JoinSet;
use tokio::time::sleep;

const QUEUE: usize = 8;

#[derive(Clone, Copy, Debug)]
enum Policy {
    RenderFirst,
    ReserveFirst,
}

#[derive(Debug, PartialEq)]
struct Totals {
    accepted: usize,
    rendered: usize,
    printed: usize,
}

fn main() -> io::Result<()> {
    for policy in [Policy::RenderFirst, Policy::ReserveFirst] {
        let Totals { accepted, rendered, printed } = run(policy, 100)?;
        println!(
            "{policy:?}: of 100 requests, accepted {accepted}, rendered {rendered}, printed {printed}"
        );
    }
    Ok(())
}

/// Serves a burst of `requests` that all come at once.
fn run(policy: Policy, requests: usize) -> io::Result<Totals> {
    tokio::runtime::Builder::new_current_thread().enable_time().build()?.block_on(async {
        let (queue, pages) = mpsc::channel(QUEUE);
        let (printer, rendered) = (tokio::spawn(print(pages)), Arc::new(AtomicUsize::new(0)));
        let handle = |id| handle(policy, id, queue.clone(), rendered.clone());
        let answers = (0..requests).map(handle).collect::<JoinSet<_>>().join_all().await;
        drop(queue);
        let (accepted, printed) = (answers.iter().filter(|&&it| it).count(), printer.await?);
        Ok(Totals { accepted, rendered: rendered.load(Relaxed), printed })
    })
}

/// Returns whether the request was accepted.
async fn handle(
    policy: Policy,
    id: usize,
    queue: mpsc::Sender<String>,
    rendered: Arc<AtomicUsize>,
) -> bool {
    match policy {
        Policy::RenderFirst => queue.try_send(render(id, &rendered).await).is_ok(),
        Policy::ReserveFirst => {
            // Should this task be cancelled while it renders, dropping the permit frees the room.
            let Ok(permit) = queue.try_reserve() else { return false };
            permit.send(render(id, &rendered).await);
            true
        }
    }
}

async fn render(id: usize, rendered: &AtomicUsize) -> String {
    sleep(Duration::from_millis(5)).await;
    rendered.fetch_add(1, Relaxed);
    format!("page {id}")
}

/// Returns how many pages it has printed, once the last sender has gone.
async fn print(mut pages: mpsc::Receiver<String>) -> usize {
    let mut printed = 0;
    while pages.recv().await.is_some() {
        sleep(Duration::from_millis(10)).await;
        printed += 1;
    }
    printed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::watchdog::watchdog;

    #[test]
    fn with_permits_only_what_is_printed_is_rendered() {
        let Totals { accepted, rendered, printed } =
            watchdog(|| run(Policy::ReserveFirst, 40)).unwrap();
        assert_eq!(accepted, QUEUE);
        assert_eq!((rendered, printed), (accepted, accepted));
    }

    #[test]
    fn without_them_every_request_is_rendered() {
        let Totals { accepted, rendered, printed } =
            watchdog(|| run(Policy::RenderFirst, 40)).unwrap();
        assert_eq!((rendered, printed), (40, accepted));
    }
}
