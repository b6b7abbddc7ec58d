//! The rows of the channels between async tasks.

use ringway_bench_driver::{Entry, Role, Row};
use ringway_bench_harness::Shape;
use ringway_benches::peers::tasks::*;
use ringway_benches::ringway::tasks::{Mpmc, Mpsc, Spsc};
use ringway_benches::tasks::{
    AsyncContender, AsyncWorkload, Mailboxes, OneWorker, SendRecv, Stream,
};

/// kanal and flume may deliver a send that is then cancelled, which Ringway promises not to do.
/// That spares them a wait in a tiny channel, so they are peers only from this capacity.
const ROOMY: usize = 64;

pub fn rows() -> Vec<Row> {
    let funnel = |senders, slots| Stream(Shape::new(senders, 1).with_capacity(slots));
    let dozen = Mailboxes { tasks: 12, tokens: 4, capacity: Shape::PAIR.capacity };
    let ordinary = |case, target: f64, entries| {
        Row::ordinary(&format!("channel/tasks/{case}"), target, entries)
    };
    vec![
        Row::target("channel/async/1p1c", 1.0, entries::<Spsc, CrossfireSpsc>(Stream(Shape::PAIR))),
        Row::target("channel/async/4p1c", 1.0, mpsc(Stream(Shape::new(4, 1)))),
        ordinary("send-recv", 1.0, mpsc(SendRecv)),
        ordinary("mailboxes-12", 1.0, mpsc(dozen)),
        ordinary("mailboxes-12-crowded", 1.0, mpsc(Mailboxes { tokens: 40, ..dozen })),
        Row::ordinary(
            "channel/tasks/mailboxes-12-tiny",
            None,
            mpsc(Mailboxes { capacity: 4, ..dozen }),
        ),
        ordinary("mailboxes-48", 1.0, mpsc(Mailboxes { tasks: 48, ..dozen })),
        ordinary("capacity-1/1p1c", 1.0, mpsc(funnel(1, 1))),
        ordinary("capacity-1/16p1c", 1.0, mpsc(funnel(16, 1))),
        Row::ordinary("channel/tasks/capacity-1/one-worker", None, mpsc(OneWorker(funnel(1, 1)))),
        ordinary("capacity-10/16p1c", 1.0, mpsc(funnel(16, 10))),
        ordinary("capacity-100/16p1c", 1.2, mpsc(funnel(16, 100))),
        ordinary("capacity-1000/16p1c", 1.2, mpsc(funnel(16, 1000))),
        ordinary("mpmc/mailboxes-12", 1.0, entries::<Mpmc, CrossfireMpmc>(dozen)),
        ordinary("mpmc/capacity-100/16p1c", 1.2, entries::<Mpmc, CrossfireMpmc>(funnel(16, 100))),
    ]
}

fn mpsc(workload: impl AsyncWorkload) -> Vec<Entry> {
    entries::<Mpsc, CrossfireMpsc>(workload)
}

fn entries<Subject: AsyncContender, Crossfire: AsyncContender>(
    workload: impl AsyncWorkload,
) -> Vec<Entry> {
    let if_roomy = if workload.shape().capacity >= ROOMY { Role::Peer } else { Role::Beside };
    vec![
        entry::<Subject>(Role::Subject, workload),
        entry::<Tachyonix>(Role::Peer, workload),
        entry::<Crossfire>(Role::Peer, workload),
        entry::<Tokio>(Role::Peer, workload),
        entry::<AsyncChannel>(Role::Peer, workload),
        entry::<Kanal>(if_roomy, workload),
        entry::<Flume>(if_roomy, workload),
    ]
}

fn entry<C: AsyncContender>(role: Role, workload: impl AsyncWorkload) -> Entry {
    Entry::watched(C::NAME, role, Box::new(move |items| workload.run::<C>(items)))
}
