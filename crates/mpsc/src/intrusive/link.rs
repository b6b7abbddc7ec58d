//! The link inside an item, and how the queue finds it.

use core::{fmt, ptr};

use ringway_primitives::const_fn;
use ringway_primitives::sync::Ordering::{AcqRel, Relaxed};
use ringway_primitives::sync::{Access, AtomicBool, AtomicPtr};

/// The field by which an item is queued. An item is in at most one queue at a time.
///
/// ```
/// use ringway_mpsc::intrusive::Link;
///
/// #[derive(Default)]
/// struct Job {
///     link: Link,
///     id: u32,
/// }
/// ringway_mpsc::impl_linked!(Job, link);
/// ```
pub struct Link {
    /// The next item, not its link.
    pub(super) next: AtomicPtr<()>,
    /// Set while the item is queued.
    pub(super) queued: AtomicBool,
    pub(super) access: Access,
}

impl Link {
    const_fn! {
        /// A link that is in no queue.
        #[must_use]
        #[inline]
        pub const fn new() -> Self {
            Self {
                next: AtomicPtr::new(ptr::null_mut()),
                queued: AtomicBool::new(false),
                access: Access::new(),
            }
        }
    }

    /// Marks the item as queued, unless it already is. `exclusive` says that nobody else can reach it.
    #[inline(always)]
    pub(super) fn try_occupy(&self, exclusive: bool) -> bool {
        if exclusive {
            // `peek` will lend the item out, and that reference must be refused by other queues.
            self.queued.store(true, Relaxed);
            return true;
        }
        // AcqRel: pairs with the swap in `vacate`, before this one or, on a refusal, after it.
        !self.queued.swap(true, AcqRel)
    }

    /// Lets the item be queued again.
    #[inline(always)]
    pub(super) fn vacate(&self, exclusive: bool) {
        if exclusive {
            self.queued.store(false, Relaxed);
        } else {
            // AcqRel: pairs with `try_occupy`. It releases the link to the next push, and acquires
            // the writes of those that were refused.
            self.queued.swap(false, AcqRel);
        }
    }
}

impl Default for Link {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Link").finish_non_exhaustive()
    }
}

/// A type that contains a [`Link`]. [`impl_linked!`](crate::impl_linked) implements it safely.
///
/// # Safety
///
/// Every value of the type must have an aligned `Link` at `LINK_OFFSET`, which cannot be replaced
/// or moved through a shared reference to the value.
pub unsafe trait Linked: Sized {
    /// The distance in bytes from the start of the value to its link.
    const LINK_OFFSET: usize;
}

/// Declares which field of a struct is its [`Link`](crate::intrusive::Link).
///
/// It does not compile unless the field is a `Link` itself. Generic parameters go in brackets.
///
/// ```
/// use ringway_mpsc::{impl_linked, intrusive::Link};
///
/// struct Signal(Link);
/// impl_linked!(Signal, 0);
///
/// struct Message<'a, T> {
///     body: &'a T,
///     link: Link,
/// }
/// impl_linked!(['a, T] Message<'a, T>, link);
/// ```
#[macro_export]
macro_rules! impl_linked {
    ([$($generics:tt)*] $item:ty, $field:tt) => {
        // Tokens that closed the brackets could take over the `unsafe impl`. Here they do not parse.
        const _: () = {
            fn _only_generics<$($generics)*>(_: &$item) {}
        };

        // SAFETY: the closure compiles only if the field can be borrowed in safe code, which rules
        // out unions and packed structs, and is a `Link`, since raw pointers do not auto-deref.
        unsafe impl<$($generics)*> $crate::intrusive::Linked for $item {
            const LINK_OFFSET: usize = {
                let _: fn(&Self) -> *const $crate::intrusive::Link = |item| {
                    let _aligned = &item.$field;
                    &raw const item.$field
                };
                $crate::__offset_of!(Self, $field)
            };
        }
    };
    ($item:ty, $field:tt) => {
        $crate::impl_linked!([] $item, $field);
    };
}
