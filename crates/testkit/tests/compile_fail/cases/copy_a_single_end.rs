//! A channel's single end has no second: not a clone, not a weak handle, not another thread's borrow.

use ringway_mpsc::channel as mpsc;
use ringway_spsc::channel as spsc;

fn clone(sender: spsc::Sender<u8>, receiver: mpsc::Receiver<u8>) {
    let _ = sender.clone();
    let _ = receiver.clone();
}

fn downgrade(sender: spsc::Sender<u8>) {
    let _ = sender.downgrade();
}

fn lend(receiver: &'static mpsc::Receiver<u8>) {
    std::thread::spawn(move || receiver.recv());
}

fn main() {}
