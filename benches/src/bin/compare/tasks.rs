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

/// The target against chenal. It is so much leaner than the other peers that it has its own rows.
const NEAR_CHENAL: f64 = 0.9;

const DOZEN: Mailboxes = Mailboxes::DOZEN;

pub fn rows() -> Vec<Row> {
    let fan_in = Stream(Shape::new(4, 1));
    let mut rows = vec![
        Row::target("channel/async/1p1c", 1.0, field::<Spsc, CrossfireSpsc>(Stream(Shape::PAIR))),
        Row::target("channel/async/4p1c", 1.0, field::<Mpsc, CrossfireMpsc>(fan_in)),
        Row::target("channel/async/4p1c/chenal", NEAR_CHENAL, duel::<Mpsc, Chenal>(fan_in)),
    ];
    // crossfire wins this one by always spinning in its poll, which costs it dearly in others.
    let [crowd, crowd_chenal] = mpsc("capacity-1/16p1c", 1.0, funnel(16, 1));
    let mpsc_rows = [
        mpsc("send-recv", 1.0, SendRecv),
        mpsc("mailboxes-12", 1.0, DOZEN),
        mpsc("mailboxes-12-crowded", 1.0, Mailboxes { tokens: 40, ..DOZEN }),
        mpsc("mailboxes-12-tiny", None, Mailboxes { capacity: 4, ..DOZEN }),
        mpsc("mailboxes-48", 1.0, Mailboxes { tasks: 48, ..DOZEN }),
        mpsc("capacity-1/1p1c", 0.8, funnel(1, 1)),
        [crowd.against(&[Tachyonix::NAME, Tokio::NAME]), crowd_chenal],
        mpsc("capacity-1/one-worker", None, OneWorker(funnel(1, 1))),
        mpsc("capacity-10/16p1c", 1.0, funnel(16, 10)),
        mpsc("capacity-100/16p1c", 1.2, funnel(16, 100)),
        mpsc("capacity-1000/16p1c", 1.2, funnel(16, 1000)),
    ];
    rows.extend(mpsc_rows.into_iter().flatten());
    rows.extend([
        mpmc("mailboxes-12", 1.0, DOZEN),
        mpmc("capacity-100/16p1c", 1.2, funnel(16, 100)),
    ]);
    rows
}

#[cfg(feature = "any")]
pub fn any_rows() -> Vec<Row> {
    use ringway_benches::any::{Tasks, UnboundedTasks};
    use ringway_benches::tasks::Backlog;

    let row =
        |case, target: f64, entries| Row::ordinary(&format!("any/tasks/{case}"), target, entries);
    let million = Backlog(1_000_000);
    let mesh = Stream(Shape::new(4, 4).with_capacity(0));
    vec![
        row("backlog", 0.7, duel::<Tasks, Kanal>(million)).isolated(),
        row("unbounded/backlog", 0.5, duel::<UnboundedTasks, UnboundedKanal>(million)).isolated(),
        row("mailboxes-12", 0.9, duel::<Tasks, Tachyonix>(DOZEN)),
        row("capacity-100/16p1c", 1.0, duel::<Tasks, Tachyonix>(funnel(16, 100))),
        row("capacity-0/1p1c", 1.2, duel::<Tasks, Flume>(funnel(1, 0))),
        row("capacity-0/4p4c", 1.2, duel::<Tasks, Flume>(mesh)),
    ]
}

#[cfg(feature = "tokio")]
pub fn tokio_rows() -> Vec<Row> {
    use ringway_benches::ringway::tokio::{Bounded, Unbounded};

    let row = |case, target: f64, entries| Row::ordinary(&format!("tokio/{case}"), target, entries);
    vec![
        row("send-recv", 2.0, duel::<Bounded, Tokio>(SendRecv)),
        row("mailboxes-12", 1.15, duel::<Bounded, Tokio>(DOZEN)),
        row("capacity-1/16p1c", 1.0, duel::<Bounded, Tokio>(funnel(16, 1))),
        row("capacity-100/16p1c", 2.0, duel::<Bounded, Tokio>(funnel(16, 100))),
        row("unbounded/16p1c", 1.5, duel::<Unbounded, UnboundedTokio>(Stream(Shape::new(16, 1)))),
    ]
}

fn funnel(senders: usize, slots: usize) -> Stream {
    Stream(Shape::new(senders, 1).with_capacity(slots))
}

/// The mpsc channel against the field, and against chenal.
fn mpsc(case: &str, target: impl Into<Option<f64>>, workload: impl AsyncWorkload) -> [Row; 2] {
    let (name, target) = (format!("channel/tasks/{case}"), target.into());
    let chenal = duel::<Mpsc, Chenal>(workload);
    [
        Row::ordinary(&name, target, field::<Mpsc, CrossfireMpsc>(workload)),
        Row::ordinary(&format!("{name}/chenal"), target.and(Some(NEAR_CHENAL)), chenal),
    ]
}

fn mpmc(case: &str, target: f64, workload: impl AsyncWorkload) -> Row {
    let entries = field::<Mpmc, CrossfireMpmc>(workload);
    Row::ordinary(&format!("channel/tasks/mpmc/{case}"), target, entries)
}

fn field<Subject: AsyncContender, Crossfire: AsyncContender>(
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

fn duel<Subject: AsyncContender, Peer: AsyncContender>(workload: impl AsyncWorkload) -> Vec<Entry> {
    vec![entry::<Subject>(Role::Subject, workload), entry::<Peer>(Role::Peer, workload)]
}

fn entry<C: AsyncContender>(role: Role, workload: impl AsyncWorkload) -> Entry {
    Entry::watched(C::NAME, role, Box::new(move |items| workload.run::<C>(items)))
        .with_items(workload.fixed_items())
}
