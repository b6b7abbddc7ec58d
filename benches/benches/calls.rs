//! Uncontended calls, timed by criterion: each iteration pushes and then pops on one thread.

use std::collections::VecDeque;
use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ringway_bench_harness::workload::Slices;
use ringway_bench_harness::{Contender, Shape};
use ringway_benches::ringway::{mpmc, mpsc, msqueue, spsc};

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
    single::<spsc::Ring>(c, "spsc");
    single::<mpmc::Exact>(c, "mpmc");
    single::<mpmc::Try>(c, "mpmc/try");
    single::<mpmc::LockFree>(c, "mpmc/lock-free");
    single::<mpsc::Exact>(c, "mpsc/bounded");
    single::<mpsc::Try>(c, "mpsc/try");
    single::<mpsc::Unbounded>(c, "mpsc/unbounded");
    single::<mpsc::Linked>(c, "mpsc/linked");
    single::<mpsc::Intrusive>(c, "mpsc/intrusive");
    single::<msqueue::List>(c, "msqueue/list");
    single::<msqueue::Segment>(c, "msqueue/segment");
    single::<msqueue::EpochList>(c, "msqueue/epoch-list");
    single::<msqueue::EpochSegment>(c, "msqueue/epoch-segment");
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

criterion_group!(calls, singles, slices, batches);
criterion_main!(calls);
