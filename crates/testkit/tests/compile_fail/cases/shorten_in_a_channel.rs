//! A sender must not shorten the lifetime in its item's type.

use ringway_mpmc::channel as mpmc;
use ringway_mpsc::channel as mpsc;
use ringway_msqueue::channel as msqueue;
use ringway_spsc::channel as spsc;

type Long = &'static str;

fn spsc<'a>(it: spsc::Sender<Long>) -> spsc::Sender<&'a str> {
    it
}

fn mpsc<'a>(it: mpsc::Sender<Long>) -> mpsc::Sender<&'a str> {
    it
}

fn unbounded_mpsc<'a>(it: mpsc::UnboundedSender<Long>) -> mpsc::UnboundedSender<&'a str> {
    it
}

fn mpmc<'a>(it: mpmc::Sender<Long>) -> mpmc::Sender<&'a str> {
    it
}

fn msqueue<'a>(it: msqueue::Sender<Long>) -> msqueue::Sender<&'a str> {
    it
}

fn main() {}
