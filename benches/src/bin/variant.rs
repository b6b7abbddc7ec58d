//! Makes one run of one case, and prints its time in nanoseconds, its figure and the figure's metric.
//!
//! `compare` builds this once without each optimisation. It has no peers, so that is quick.

use std::time::Duration;

use anyhow::{Context, Result, bail};
use ringway_bench_harness::workload::{
    AmongIdle, BusyRequest, Contended, EventLoop, Paced, PushPop, RoundTrip, Stream, Trickle,
};
use ringway_bench_harness::{Sample, Shape, Workload, watchdog};
use ringway_benches::ringway::{self, channel, mpmc, mpsc, msqueue, spsc};
use ringway_benches::tasks::{self, AsyncWorkload, Mailboxes, OneWorker};

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [case, items] = &args[..] else { bail!("usage: variant CASE ITEMS") };
    let items = items.parse()?;
    let Sample { elapsed, figures } = watchdog::watch(case, || run(case, items))?;
    let (metric, figure) = figures.first().context("the case has no figure")?;
    println!("{} {figure} {} {}", elapsed.as_nanos(), metric.higher_is_better, metric.label);
    Ok(())
}

fn run(case: &str, items: u64) -> Result<Sample> {
    let [pair, fan_in, mesh] = [Shape::PAIR, Shape::new(4, 1), Shape::new(4, 4)].map(Stream::new);
    let (one_slot, micros) = (Shape::PAIR.with_capacity(1), Duration::from_micros);
    let bursts = Paced { burst: 16, gap: micros(10), items };
    match case {
        "spsc/1p1c" => pair.run::<spsc::Ring>(items),
        "spsc/event-loop" => EventLoop.run::<spsc::Ring>(items),
        "spsc/round-trip" => RoundTrip.run::<spsc::Ring>(items),
        "spsc/bursts" => bursts.run::<spsc::Ring>(items),
        "mpmc/1p1c" => pair.run::<mpmc::Exact>(items),
        "mpmc/4p4c" => mesh.run::<mpmc::Exact>(items),
        "mpmc/event-loop" => EventLoop.run::<mpmc::Exact>(items),
        "mpmc/bursts" => bursts.run::<mpmc::Exact>(items),
        "mpmc/push-pop" => PushPop(2).run::<mpmc::Exact>(items),
        "mpmc/p99" => Contended(2).run::<mpmc::Exact>(items).map(only_p99),
        "mpsc/1p1c" => pair.run::<mpsc::Exact>(items),
        "mpsc/4p1c" => fan_in.run::<mpsc::Exact>(items),
        "mpsc/unbounded/1p1c" => pair.run::<mpsc::Unbounded>(items),
        // Threads leave their hazard pointers behind, which makes the freeing of a segment dearer.
        "msqueue/1p1c-after-48" => AmongIdle(48)
            .run::<msqueue::Segment>(1)
            .and_then(|_| pair.run::<msqueue::Segment>(items)),
        "msqueue/event-loop" => EventLoop.run::<msqueue::Segment>(items),
        "msqueue/4p4c" => mesh.run::<msqueue::Segment>(items),
        "channel/spsc/1p1c" => pair.run::<channel::Spsc>(items),
        "channel/mpsc/request-reply" => RoundTrip.run::<channel::Mpsc>(items),
        "channel/mpsc/capacity-1" => Stream::new(one_slot).run::<channel::Mpsc>(items),
        "channel/mpsc/cpu-50us" => Trickle(micros(50)).run::<channel::Mpsc>(items),
        "channel/mpsc/busy-request" => BusyRequest(micros(20)).run::<channel::Mpsc>(items),
        "channel/tasks/capacity-1" => tasks::Stream(one_slot).run::<ringway::tasks::Mpsc>(items),
        "channel/tasks/one-worker" => {
            OneWorker(tasks::Stream(one_slot)).run::<ringway::tasks::Mpsc>(items)
        }
        "channel/tasks/mailboxes-12-tiny" => {
            Mailboxes { capacity: 4, ..Mailboxes::DOZEN }.run::<ringway::tasks::Mpsc>(items)
        }
        _ => bail!("there is no case `{case}`"),
    }
}

fn only_p99(mut sample: Sample) -> Sample {
    sample.figures.retain(|(metric, _)| metric.label == "p99 ns");
    sample
}
