//! A weak sender, a sink or a future must not shorten the lifetime in its item's type.

use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::channel as msqueue;
use ringway_spsc::channel as spsc;

type Long = &'static str;

fn weak<'a>(it: mpsc::WeakSender<Long>) -> mpsc::WeakSender<&'a str> {
    it
}

fn unbounded_weak<'a>(it: mpsc::UnboundedWeakSender<Long>) -> mpsc::UnboundedWeakSender<&'a str> {
    it
}

fn mpmc_weak<'a>(it: mpmc::WeakSender<Long>) -> mpmc::WeakSender<&'a str> {
    it
}

fn msqueue_weak<'a>(it: msqueue::WeakSender<Long>) -> msqueue::WeakSender<&'a str> {
    it
}

fn sink<'a>(it: spsc::SendSink<Long>) -> spsc::SendSink<&'a str> {
    it
}

fn send<'a>(it: mpmc::SendFuture<'a, Long>) -> mpmc::SendFuture<'a, &'a str> {
    it
}

fn batch<'a>(it: mpmc::SendBatchFuture<'a, Long>) -> mpmc::SendBatchFuture<'a, &'a str> {
    it
}

fn main() {}
