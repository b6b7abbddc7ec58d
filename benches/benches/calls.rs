//! Uncontended calls, timed by criterion on one thread: a push and then a pop, or one call that fails.

use std::collections::VecDeque;
use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ringway_bench_harness::workload::Slices;
use ringway_bench_harness::{Contender, Shape};
use ringway_benches::ringway::{channel, mpmc, mpsc, msqueue, spsc};

const BATCH: usize = Slices::LEN;

/// Times `round`, which must say that it passed `items` items through.
fn time(c: &mut Criterion, kind: &str, name: &str, items: usize, mut round: impl FnMut() -> usize) {
    let mut group = c.benchmark_group(kind);
    group.throughput(Throughput::Elements(items as u64));
    group.bench_function(name, |bencher| bencher.iter(|| assert_eq!(round(), items)));
    group.finish();
}

fn single<C: Contender>(c: &mut Criterion, name: &str) {
    let (mut tx, mut rx) = Shape::PAIR.open_pair::<C>();
    time(c, "single", name, 1, || {
        usize::from(C::push(&mut tx, black_box(7)).is_ok() && C::pop::<u64>(&mut rx) == Some(7))
    });
}

fn empty<C: Contender>(c: &mut Criterion, name: &str) {
    let (_tx, mut rx) = Shape::PAIR.open_pair::<C>();
    time(c, "empty", name, 1, || usize::from(C::pop_now::<u64>(black_box(&mut rx)).is_none()));
}

/// Times a push that is refused. `push` must not wait, and says whether the item went in.
fn full<C: Contender>(c: &mut Criterion, name: &str, push: impl Fn(&mut C::Tx<u64>) -> bool) {
    let (mut tx, _rx) = Shape::PAIR.open_pair::<C>();
    while push(&mut tx) {}
    time(c, "full", name, 1, || usize::from(!push(black_box(&mut tx))));
}

/// The calls that every queue has: a push with its pop, and a pop that finds nothing.
fn any_queue<C: Contender>(c: &mut Criterion, name: &str) {
    single::<C>(c, name);
    empty::<C>(c, name);
}

fn bounded_queue<C: Contender>(c: &mut Criterion, name: &str) {
    any_queue::<C>(c, name);
    full::<C>(c, name, |tx| C::push(tx, 7).is_ok());
}

fn slice<C: Contender>(c: &mut Criterion, name: &str) {
    let (mut tx, mut rx) = Shape::PAIR.open_pair::<C>();
    let mut items = [7; BATCH];
    time(c, "slice", name, BATCH, || {
        C::push_slice(&mut tx, black_box(&items));
        C::pop_slice(&mut rx, black_box(&mut items))
    });
}

/// Passes one buffer round and round, as a deque on its way in and a vector on its way out.
fn batch(
    c: &mut Criterion,
    name: &str,
    mut push: impl FnMut(&mut VecDeque<u64>) -> usize,
    mut pop: impl FnMut(&mut Vec<u64>) -> usize,
) {
    let mut items = vec![7; BATCH];
    time(c, "batch", name, BATCH, || {
        let mut outgoing = VecDeque::from(std::mem::take(&mut items));
        push(black_box(&mut outgoing));
        items = outgoing.into();
        pop(black_box(&mut items))
    });
}

fn singles(c: &mut Criterion) {
    bounded_queue::<spsc::Ring>(c, "spsc");
    bounded_queue::<mpmc::Exact>(c, "mpmc");
    bounded_queue::<mpmc::Try>(c, "mpmc/try");
    bounded_queue::<mpmc::LockFree>(c, "mpmc/lock-free");
    bounded_queue::<mpsc::Exact>(c, "mpsc/bounded");
    bounded_queue::<mpsc::Try>(c, "mpsc/try");
    any_queue::<mpsc::Unbounded>(c, "mpsc/unbounded");
    any_queue::<mpsc::Linked>(c, "mpsc/linked");
    any_queue::<mpsc::Intrusive>(c, "mpsc/intrusive");
    any_queue::<msqueue::List>(c, "msqueue/list");
    any_queue::<msqueue::Segment>(c, "msqueue/segment");
    any_queue::<msqueue::EpochList>(c, "msqueue/epoch-list");
    any_queue::<msqueue::EpochSegment>(c, "msqueue/epoch-segment");
}

fn channels(c: &mut Criterion) {
    any_queue::<channel::Spsc>(c, "channel/spsc");
    any_queue::<channel::Mpsc>(c, "channel/mpsc");
    any_queue::<channel::Mpmc>(c, "channel/mpmc");
    any_queue::<channel::UnboundedMpsc>(c, "channel/mpsc/unbounded");
    any_queue::<channel::UnboundedMpmc>(c, "channel/msqueue");
    full::<channel::Spsc>(c, "channel/spsc", |tx| tx.try_send(7).is_ok());
    full::<channel::Mpsc>(c, "channel/mpsc", |tx| tx.try_send(7).is_ok());
    full::<channel::Mpmc>(c, "channel/mpmc", |tx| tx.try_send(7).is_ok());
}

fn slices(c: &mut Criterion) {
    slice::<spsc::Ring>(c, "spsc");
    slice::<mpmc::Exact>(c, "mpmc");
    slice::<mpsc::Exact>(c, "mpsc/bounded");
}

fn batches(c: &mut Criterion) {
    macro_rules! batches {
        ($($name:literal: $contender:ty,)+) => {$({
            #[allow(unused_mut, reason = "only single ends take `&mut self`")]
            let (mut tx, mut rx) = Shape::PAIR.open_pair::<$contender>();
            batch(c, $name, |items| tx.push_batch(items), |items| rx.pop_batch(items, BATCH));
        })+};
    }
    batches! {
        "spsc": spsc::Ring,
        "mpmc": mpmc::Exact,
        "mpsc/bounded": mpsc::Exact,
        "mpsc/unbounded": mpsc::Unbounded,
        "mpsc/linked": mpsc::Linked,
        "msqueue/list": msqueue::List,
        "msqueue/segment": msqueue::Segment,
    }
}

criterion_group!(calls, singles, channels, slices, batches);
criterion_main!(calls);
