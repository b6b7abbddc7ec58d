//! Times one stream through a Ringway queue, and prints the nanoseconds that it took.
//!
//! `compare` builds this once without each optimisation. It has no peers, so that is quick.

use anyhow::{Result, bail};
use ringway_bench_harness::workload::Stream;
use ringway_bench_harness::{Shape, Workload, watchdog};
use ringway_benches::ringway::{channel, mpmc, spsc};

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [family, threads, items] = &args[..] else {
        bail!("usage: variant spsc|mpmc|channel/spsc THREADS_A_SIDE ITEMS");
    };
    let (threads, items) = (threads.parse()?, items.parse()?);
    let stream = Stream::new(Shape::new(threads, threads));
    let sample = watchdog::watch(family, || match family.as_str() {
        "spsc" => stream.run::<spsc::Ring>(items),
        "mpmc" => stream.run::<mpmc::Exact>(items),
        "channel/spsc" => stream.run::<channel::Spsc>(items),
        _ => bail!("`{family}` is not spsc, mpmc or channel/spsc"),
    })?;
    println!("{}", sample.elapsed.as_nanos());
    Ok(())
}
