//! Programs written for other channels run on Ringway with only their imports changed.

use std::thread;
use std::time::{Duration, Instant};

use ringway_testkit::watchdog;

/// Runs one program on the given imports, and returns all that it saw.
macro_rules! transcript {
    ($($import:item)*) => {{
        $($import)*
        let mut seen = Vec::new();
        let mut note = |what: &dyn std::fmt::Debug| seen.push(format!("{what:?}"));

        let (results, collected) = channel();
        let workers = [1, 2, 3].map(|worker| {
            let results = results.clone();
            thread::spawn(move || (0..5).try_for_each(|job| results.send(10 * worker + job)))
        });
        drop(results);
        let mut all: Vec<i32> = collected.iter().collect();
        all.sort_unstable();
        note(&all);
        note(&workers.map(|worker| worker.join().unwrap()));
        note(&(collected.recv() == Err(RecvError)));
        note(&(collected.try_recv() == Err(TryRecvError::Disconnected)));

        let (sender, receiver) = sync_channel(2);
        note(&receiver.try_recv());
        note(&(receiver.recv_timeout(Duration::from_millis(1)) == Err(RecvTimeoutError::Timeout)));
        note(&(sender.send(1), sender.try_send(2)));
        note(&(sender.try_send(3) == Err(TrySendError::Full(3))));
        note(&receiver.try_iter().collect::<Vec<_>>());
        let producer = thread::spawn(move || (4..12).try_for_each(|item| sender.send(item)));
        for item in &receiver {
            note(&item);
        }
        note(&producer.join().unwrap());
        note(&receiver.recv_timeout(Duration::MAX));
        note(&receiver.into_iter().next());

        let (sender, receiver) = sync_channel(1);
        drop(receiver);
        note(&sender.send(12).map_err(|SendError(item)| item));
        note(&sender.try_send(13).map_err(|error| error.to_string()));
        seen
    }};
}

fn on_std() -> Vec<String> {
    transcript! { use std::sync::mpsc::*; }
}

#[test]
fn a_std_program_runs_on_mpsc() {
    watchdog(|| {
        let seen = transcript! {
            use ringway_mpsc::channel::{bounded as sync_channel, unbounded as channel, *};
        };
        assert_eq!(seen, on_std());
    });
}

#[test]
fn a_std_program_runs_on_spsc_where_it_has_one_sender() {
    watchdog(|| {
        let seen = transcript! {
            use ringway_mpsc::channel::unbounded as channel;
            use ringway_spsc::channel::{bounded as sync_channel, *};
        };
        assert_eq!(seen, on_std());
    });
}

#[test]
fn a_std_program_runs_on_mpmc_and_msqueue() {
    watchdog(|| {
        let seen = transcript! {
            use ringway_mpmc::channel::{bounded as sync_channel, *};
            use ringway_msqueue::channel::unbounded as channel;
        };
        assert_eq!(seen, on_std());
    });
}

#[test]
fn a_worker_pool_in_crossbeams_spelling_runs_on_mpmc_and_msqueue() {
    use ringway_mpmc::channel::{Receiver, SendTimeoutError, Sender, bounded};
    use ringway_msqueue::channel::unbounded;

    watchdog(|| {
        let (jobs, queue): (Sender<u32>, Receiver<u32>) = bounded(1);
        let (results, collected) = unbounded();
        assert_eq!((jobs.capacity(), results.capacity()), (Some(1), None));
        jobs.send_deadline(1, Instant::now()).unwrap();
        assert!(jobs.is_full() && !queue.is_empty());
        let error: SendTimeoutError<u32> = jobs.send_timeout(2, Duration::ZERO).unwrap_err();
        assert!(error.is_timeout() && !error.is_disconnected());

        thread::scope(|scope| {
            for _ in 0..3 {
                let (queue, results) = (queue.clone(), results.clone());
                scope.spawn(move || queue.iter().for_each(|job| results.send(job * job).unwrap()));
            }
            (error.into_inner()..=10).for_each(|job| jobs.send(job).unwrap());
            drop(jobs);
        });
        assert_eq!(collected.len(), 10);
        assert_eq!(collected.try_iter().sum::<u32>(), 385);
        assert!(collected.recv_deadline(Instant::now()).is_err());
    });
}
