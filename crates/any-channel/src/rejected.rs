//! Programs that must not compile. The first one does, and shows that the others fail for one reason.
//!
//! ```
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { recv(receiver) -> _ => {} send(sender, 1) -> _ => {} default => {} }
//! ```
//!
//! A selection with no arms:
//!
//! ```compile_fail
//! ringway_any_channel::select! {}
//! ```
//!
//! An arm with no result:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { recv(receiver) => {} }
//! ```
//!
//! A send with no message:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { send(sender) -> _ => {} }
//! ```
//!
//! An unknown operation:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { peek(receiver) -> _ => {} }
//! ```
//!
//! No comma after a body that is no block:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { recv(receiver) -> _ => () default => () }
//! ```
//!
//! A default with a result:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { default -> _ => {} }
//! ```
//!
//! Two defaults:
//!
//! ```compile_fail
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { default => {} default => {} }
//! ```
//!
//! A timeout that is no `Duration`:
//!
//! ```compile_fail,E0308
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { default(5) => {} }
//! ```
//!
//! A receive from a sender:
//!
//! ```compile_fail,E0308
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { recv(sender) -> _ => {} }
//! ```
//!
//! A pattern that can fail:
//!
//! ```compile_fail,E0004
//! let (sender, receiver) = ringway_any_channel::bounded::<u8>(1);
//! ringway_any_channel::select! { recv(receiver) -> Ok(_) => {} }
//! ```
//!
//! An `Rc` that leaves its thread:
//!
//! ```compile_fail,E0277
//! let (sender, _receiver) = ringway_any_channel::bounded(1);
//! std::thread::spawn(move || sender.send(std::rc::Rc::new(1)).is_ok());
//! ```
//!
//! A sender whose items are given a shorter life:
//!
//! ```compile_fail
//! use ringway_any_channel::Sender;
//! fn shorten<'a>(sender: Sender<&'static str>) -> Sender<&'a str> { sender }
//! ```
//!
//! The same for a weak sender:
//!
//! ```compile_fail
//! use ringway_any_channel::WeakSender;
//! fn shorten<'a>(sender: WeakSender<&'static str>) -> WeakSender<&'a str> { sender }
//! ```
//!
//! A receiver whose items are given a longer one:
//!
//! ```compile_fail
//! use ringway_any_channel::Receiver;
//! fn lengthen<'a>(receiver: Receiver<&'a str>) -> Receiver<&'static str> { receiver }
//! ```
//!
//! Or a shorter one, since a selection may put an item back through it:
//!
//! ```compile_fail
//! use ringway_any_channel::Receiver;
//! fn shorten<'a>(receiver: Receiver<&'static str>) -> Receiver<&'a str> { receiver }
//! ```
//!
//! A selected operation that outlives its handle:
//!
//! ```compile_fail,E0505
//! let receiver = ringway_any_channel::never::<u8>();
//! let mut select = ringway_any_channel::Select::new();
//! select.recv(&receiver);
//! let operation = select.try_select();
//! drop(receiver);
//! ```
