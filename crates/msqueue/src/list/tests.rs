//! The states of the list, set up by hand.

use super::*;

// SAFETY: it holds no item.
unsafe impl Payload for char {
    const EXTRA_BYTES: usize = 0;
}

/// The payloads at the head and the tail.
fn ends<G: Guard>(list: &List<char, G>) -> (char, char) {
    (list.head(&mut G::enter()).payload, list.tail(&mut G::enter()).payload)
}

fn push<G: Guard>(list: &List<char, G>, payload: char) {
    assert!(list.last(&mut G::enter()).link(Node::new(payload)).is_ok());
}

fn pop<G: Guard>(list: &List<char, G>) -> Option<char> {
    match list.head(&mut G::enter()).unlink() {
        Unlinked::Won(payload) => Some(*payload),
        Unlinked::Lost => unreachable!("there is no other thread"),
        Unlinked::Last => None,
    }
}

/// A list as a push leaves it when paused between linking `a` and moving the tail.
fn lagging<G: Guard>() -> List<char, G> {
    let list = List::new('-');
    list.tail(&mut G::enter()).next.store(Box::into_raw(Node::new('a')), Release);
    assert_eq!(ends(&list), ('-', '-'));
    list
}

macro_rules! states {
    ($module:ident, $guard:ty) => {
        mod $module {
            use super::*;

            #[test]
            fn an_empty_list_keeps_its_dummy() {
                let list = List::<_, $guard>::new('-');
                assert_eq!(pop(&list), None);
                assert_eq!(ends(&list), ('-', '-'));
            }

            #[test]
            fn the_popped_node_becomes_the_dummy() {
                let list = List::<_, $guard>::new('-');
                push(&list, 'a');
                push(&list, 'b');
                assert_eq!(ends(&list), ('-', 'b'));
                assert_eq!(pop(&list), Some('a'));
                assert_eq!(ends(&list), ('a', 'b'));
            }

            #[test]
            fn a_push_helps_a_lagging_tail() {
                let list = lagging::<$guard>();
                push(&list, 'b');
                assert_eq!(ends(&list), ('-', 'b'));
                assert_eq!([pop(&list), pop(&list), pop(&list)], [Some('a'), Some('b'), None]);
            }

            #[test]
            fn a_pop_moves_a_lagging_tail_off_the_node_it_retires() {
                let list = lagging::<$guard>();
                assert_eq!(pop(&list), Some('a'));
                assert_eq!(ends(&list), ('a', 'a'));
            }
        }
    };
}

states!(hazard, crate::reclaim::HazardGuard);
#[cfg(feature = "epoch")]
states!(epoch, crate::reclaim::EpochGuard);
