//! `select!`, and what it expands to. Nothing here but the two macros is public API.

pub use ringway_channel::wait::Limit;

pub use super::arm::RecvArm;
use super::arm::{Arm, Handle, complete};
use super::operation::send;
pub use super::order::Order;
use super::run::{Chosen, Entry, Plan, Registration};
use super::token::Token;
use crate::{SendError, Sender};

/// Waits until one of several channel operations is ready, and runs it and its arm.
///
/// | Arm | Runs when |
/// |---|---|
/// | `recv(receiver) -> result => body` | An item has come, or the channel is closed and empty |
/// | `send(sender, message) -> result => body` | The message has been sent, or the channel is closed |
/// | `default => body` | No other arm is ready |
/// | `default(timeout) => body` | None has become ready within the `Duration` |
///
/// Arms are separated by commas, which may be left out after a block. Among several that are ready, each
/// is as likely to be chosen as any other; [`select_biased!`](crate::select_biased) takes the first. The macro's value is that
/// of the body.
///
/// The timeout and then each handle are evaluated once, before the wait. A message is evaluated only
/// if its arm is chosen. If that panics or jumps out, nothing is sent and the channel stays usable.
///
/// ```
/// use std::time::Duration;
///
/// use ringway_any_channel::{bounded, select};
///
/// let (requests, _server) = bounded(1);
/// let (_stop, stopped) = bounded::<()>(0);
/// let outcome = select! {
///     send(requests, "ping") -> sent => sent.is_ok(),
///     recv(stopped) -> _ => false,
///     default(Duration::from_secs(1)) => false,
/// };
/// assert!(outcome);
/// ```
#[macro_export]
macro_rules! select {
    ($($arms:tt)*) => {
        $crate::__select!(@split Fair [] [] $($arms)*)
    };
}

/// Like [`select!`], but among the arms that are ready it takes the one written first.
///
/// ```
/// let (sender, receiver) = ringway_any_channel::unbounded();
/// sender.send(1).unwrap();
/// ringway_any_channel::select_biased! {
///     recv(receiver) -> item => assert_eq!(item, Ok(1)),
///     send(sender, 2) -> _ => unreachable!(),
/// }
/// ```
#[macro_export]
macro_rules! select_biased {
    ($($arms:tt)*) => {
        $crate::__select!(@split Biased [] [] $($arms)*)
    };
}

/// Two passes: `@split` cuts the input into arms and sets the default apart, `@bind` evaluates each
/// handle, and its last rule runs the selection and the chosen arm.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (@split $order:ident [] []) => {
        ::core::compile_error!("`select!` needs at least one arm")
    };
    (@split $order:ident [$($arm:tt)*] [$($default:tt)*]) => {{
        let limit = $crate::__select!(@limit $($default)*);
        $crate::__select!(@bind ($order limit $($default)*) (0usize) [] $($arm)*)
    }};
    (@split $order:ident $arms:tt [$($default:tt)*]
        default $(($($args:tt)*))? => $body:expr $(, $($rest:tt)*)?
    ) => {
        $crate::__select!(@split $order $arms [$($default)* (($($($args)*)?) $body)] $($($rest)*)?)
    };
    (@split $order:ident $arms:tt [$($default:tt)*]
        default $(($($args:tt)*))? => $body:block $($rest:tt)*
    ) => {
        $crate::__select!(@split $order $arms [$($default)* (($($($args)*)?) $body)] $($rest)*)
    };
    (@split $order:ident [$($arm:tt)*] $default:tt
        $kind:ident $args:tt -> $result:pat => $body:expr $(, $($rest:tt)*)?
    ) => {
        $crate::__select!(@split $order [$($arm)* ($kind $args $result, $body)] $default $($($rest)*)?)
    };
    (@split $order:ident [$($arm:tt)*] $default:tt
        $kind:ident $args:tt -> $result:pat => $body:block $($rest:tt)*
    ) => {
        $crate::__select!(@split $order [$($arm)* ($kind $args $result, $body)] $default $($rest)*)
    };
    (@split $order:ident $arms:tt $default:tt $first:tt $($rest:tt)*) => {
        $crate::__select!(@malformed $first)
    };

    (@limit) => { $crate::__macros::Limit::Never };
    (@limit (() $body:expr)) => { $crate::__macros::Limit::Now };
    (@limit (($timeout:expr $(,)?) $body:expr)) => { $crate::__macros::Limit::After($timeout) };
    (@limit $one:tt) => { $crate::__select!(@malformed default) };
    (@limit $($several:tt)*) => { ::core::compile_error!("`select!` can have only one `default` arm") };

    // `match` keeps the temporaries of the expression alive, and the `let` dereferences it to a handle.
    (@bind $how:tt ($($index:tt)*) [$($bound:tt)*]
        (recv ($receiver:expr $(,)?) $result:pat, $body:expr) $($arm:tt)*
    ) => {
        match $receiver {
            ref handle => {
                let handle: &$crate::Receiver<_> = handle;
                let handle = $crate::__macros::RecvArm::new(handle);
                $crate::__select!(@bind $how ($($index)* + 1)
                    [$($bound)* (($($index)*) (&handle) RecvArm () $result, $body)] $($arm)*)
            }
        }
    };
    (@bind $how:tt ($($index:tt)*) [$($bound:tt)*]
        (send ($sender:expr, $message:expr $(,)?) $result:pat, $body:expr) $($arm:tt)*
    ) => {
        match $sender {
            ref handle => {
                let handle: &$crate::Sender<_> = handle;
                $crate::__select!(@bind $how ($($index)* + 1)
                    [$($bound)* (($($index)*) (handle) Permit ($message) $result, $body)] $($arm)*)
            }
        }
    };
    (@bind $how:tt $index:tt $bound:tt ($kind:ident $($arm:tt)*) $($rest:tt)*) => {
        $crate::__select!(@malformed $kind)
    };
    (@bind ($order:ident $limit:ident $(($args:tt $default:expr))*) $count:tt
        [$((($($index:tt)*) $arm:tt $end:ident ($($message:expr)?) $result:pat, $body:expr))*]
    ) => {{
        // Nothing that outlives this statement keeps a body from being `Send`, or borrows a handle.
        let (index, token) = $crate::__macros::choose(
            [$($crate::__macros::entry $arm),*],
            $crate::__macros::Order::$order,
            $limit,
        );
        $(if index == $($index)* {
            let result = $crate::__macros::$end::complete($arm, token) $(.send($message))?;
            // Anywhere but in a `match` arm, a short block as the body would be called unused braces.
            match result { $result => $body }
        } else)* {
            match (index, token) { _ => $crate::__select!(@default $($default),*) }
        }
    }};

    (@default) => { ::core::unreachable!("a selection with no default waits for an arm") };
    (@default $body:expr $(, $more:expr)*) => { $body };

    (@malformed $first:tt) => {
        ::core::compile_error!(::core::concat!(
            "the arm of `select!` that starts with `", ::core::stringify!($first), "` is malformed. ",
            "An arm is `recv(receiver) -> result => body`, `send(sender, message) -> result => body`, ",
            "`default => body` or `default(timeout) => body`, with a comma after a body that is no block"
        ))
    };
}

/// A handle, as `choose` takes it.
pub fn entry(arm: &impl Arm) -> &dyn Arm {
    arm
}

/// Runs the selection. Returns the index of the chosen arm, or `N` if there is none, and its token.
#[inline(always)]
pub fn choose<const N: usize>(arms: [&dyn Arm; N], order: Order, limit: Limit) -> (usize, Token) {
    fn sleep<const N: usize>(plan: &Plan, entries: &[Entry<'_>]) -> Option<Chosen> {
        plan.sleep(entries, &mut [(); N].map(|()| Registration::default()))
    }

    let entries: &mut [_; N] = &mut std::array::from_fn(|index| Entry { arm: arms[index], index });
    match Plan::new(order, limit).run(entries, sleep::<N>) {
        Some((position, token)) => (entries[position].index, token),
        None => (N, Token::Nothing),
    }
}

/// A send that has begun. It has a sender of its own, so the message may borrow whatever holds the
/// original. Dropping it gives the send up.
pub struct Permit<T> {
    sender: Sender<T>,
    token: Option<Token>,
}

impl<T> Permit<T> {
    /// Readies a `send` arm for its message, once it has been chosen.
    pub fn complete(sender: &Sender<T>, token: Token) -> Self {
        Self { sender: sender.clone(), token: Some(token) }
    }

    /// Completes the send.
    pub fn send(mut self, message: T) -> Result<(), SendError<T>> {
        send(&self.sender, self.token.take().unwrap_or(Token::Nothing), &mut Some(message))
    }
}

impl<T> Drop for Permit<T> {
    fn drop(&mut self) {
        if let Some(token) = self.token.take() {
            complete(self.sender.link(), token, &mut None);
        }
    }
}
