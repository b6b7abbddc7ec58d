//! A biased selection never takes what was sent later to a later arm.

use loom::future::block_on;
use ringway_any_channel::{bounded, select_biased};

use crate::{Channel, poll_once, race_within, send};

type Pair = [Channel; 2];

fn work_until_quit([jobs, quit]: &Pair) -> Option<u8> {
    let job = select_biased! { recv(jobs.1) -> job => job.ok(), recv(quit.1) -> _ => None };
    job.inspect(|_| quit.1.recv().map(drop).unwrap())
}

fn send_job_then_quit([jobs, quit]: &Pair) -> Option<u8> {
    send(jobs, 1).and(send(quit, 1))
}

#[test]
fn a_job_comes_before_the_quit_that_follows_it() {
    let setups: [fn() -> Pair; 2] = [|| [bounded(1), bounded(0)], || [bounded(1), bounded(1)]];
    for setup in setups {
        race_within(2, setup, [work_until_quit, send_job_then_quit], |_, moved| {
            assert_eq!(moved, [Some(1); 2]);
        });
    }
}

#[test]
fn an_offer_at_a_rendezvous_comes_before_the_quit_that_follows_it() {
    fn offer_job_then_quit([jobs, quit]: &Pair) -> Option<u8> {
        let mut offer = jobs.0.send_async(1);
        let sent = poll_once(&mut offer);
        send(quit, 1);
        sent.unwrap_or_else(|| block_on(offer)).ok().map(|()| 1)
    }

    let setup = || [bounded(0), bounded(1)];
    race_within(2, setup, [work_until_quit, offer_job_then_quit], |_, moved| {
        assert_eq!(moved, [Some(1); 2]);
    });
}
