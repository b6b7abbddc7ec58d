//! The states of the list, set up by hand.

use super::*;
use crate::classic::Single;
use crate::queue::Algorithm;

type Chars<G> = List<Single<char>, G>;

/// The numbers of the nodes at the head and the tail, counting from the first.
fn ends<G: Guard>(list: &Chars<G>) -> [u64; 2] {
    let (mut first, mut second) = (G::enter(), G::enter());
    let (tail, head) = (list.tail(&mut first), list.head(&mut second).unwrap());
    [head.number, tail.number].map(|number| number.wrapping_sub(ORIGIN) as _)
}

/// A list as a push leaves it when paused between linking `a` and moving the tail.
fn lagging<G: Guard>() -> Chars<G> {
    let list = List::new();
    let dummy = list.tail(&mut G::enter()).node.as_ptr();
    Single::push(&list, 'a');
    list.tail.node.store(dummy, Release);
    assert_eq!(ends(&list), [0, 0]);
    list
}

macro_rules! states {
    ($module:ident, $guard:ty) => {
        mod $module {
            use super::*;

            #[test]
            fn an_empty_list_keeps_its_dummy() {
                let list = Chars::<$guard>::new();
                assert_eq!(Single::pop(&list), None);
                assert_eq!(ends(&list), [0, 0]);
            }

            #[test]
            fn the_popped_node_becomes_the_dummy() {
                let list = Chars::<$guard>::new();
                Single::push(&list, 'a');
                Single::push(&list, 'b');
                assert_eq!(ends(&list), [0, 2]);
                assert_eq!(Single::pop(&list), Some('a'));
                assert_eq!(ends(&list), [1, 2]);
            }

            #[test]
            fn a_push_helps_a_lagging_tail() {
                let list = lagging::<$guard>();
                Single::push(&list, 'b');
                assert_eq!(ends(&list), [0, 2]);
                assert_eq!(
                    [Single::pop(&list), Single::pop(&list), Single::pop(&list)],
                    [Some('a'), Some('b'), None]
                );
            }

            #[test]
            fn a_pop_moves_a_lagging_tail_off_the_node_it_retires() {
                let list = lagging::<$guard>();
                assert_eq!(Single::pop(&list), Some('a'));
                assert_eq!(ends(&list), [1, 1]);
            }
        }
    };
}

states!(hazard, crate::reclaim::HazardGuard);
#[cfg(feature = "epoch")]
states!(epoch, crate::reclaim::EpochGuard);
