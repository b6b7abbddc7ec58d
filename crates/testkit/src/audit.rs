//! Checking that every item arrived once, and in order.

use std::collections::{HashMap, HashSet};
use std::fmt;

/// What a check found wrong.
#[derive(Clone, PartialEq, Eq)]
pub enum Fault {
    /// An item was pushed and never came out.
    Lost(Tag),
    /// An item came out twice.
    Repeated(Tag),
    /// An item came out that nobody pushed.
    Invented(Tag),
    /// A consumer saw an item after a later one of the same producer.
    Reordered(Tag),
    /// Another item came between this one and the one before it in a whole batch.
    Parted(Tag),
    /// `len` gave this, which is more than the queue can have held.
    LenOutOfRange(usize),
    /// No order of these calls is a FIFO's.
    NotLinearizable(String),
    /// This call waited for a frozen thread.
    Waited(crate::Call),
    /// Only this many items moved while a thread was frozen.
    Starved(usize),
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lost(tag) => write!(f, "{tag:?} was lost"),
            Self::Repeated(tag) => write!(f, "{tag:?} came out twice"),
            Self::Invented(tag) => write!(f, "{tag:?} was never pushed"),
            Self::Reordered(tag) => write!(f, "{tag:?} came out after a later item"),
            Self::Parted(tag) => write!(f, "{tag:?} was parted from its batch"),
            Self::LenOutOfRange(len) => write!(f, "a length of {len} is out of range"),
            Self::NotLinearizable(history) => write!(f, "no FIFO has this history:\n{history}"),
            Self::Waited(call) => write!(f, "{call:?} waited for the frozen thread"),
            Self::Starved(moved) => write!(f, "only {moved} items moved past the frozen thread"),
        }
    }
}

/// An item that says where it came from.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Tag {
    /// Who pushed it.
    pub producer: u32,
    /// How many items that producer pushed before it.
    pub index: u32,
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "item {}.{}", self.producer, self.index)
    }
}

/// Checks the consumers' `logs` against the number of items that each producer `sent`.
///
/// Order is checked within each log: the logs say nothing about the order between consumers.
pub fn audit(sent: &[u32], logs: &[&[Tag]]) -> Result<(), Fault> {
    let mut arrived: Vec<_> = sent.iter().map(|&count| vec![false; count as usize]).collect();
    for log in logs {
        let mut latest = vec![0; sent.len()];
        for &tag in *log {
            let producer = tag.producer as usize;
            match arrived.get_mut(producer).and_then(|items| items.get_mut(tag.index as usize)) {
                None => return Err(Fault::Invented(tag)),
                Some(true) => return Err(Fault::Repeated(tag)),
                Some(_) if tag.index < latest[producer] => return Err(Fault::Reordered(tag)),
                Some(arrived) => *arrived = true,
            }
            latest[producer] = tag.index;
        }
    }
    for (producer, items) in (0..).zip(arrived) {
        if let Some(index) = items.iter().position(|arrived| !arrived) {
            return Err(Fault::Lost(Tag { producer, index: index as u32 }));
        }
    }
    Ok(())
}

/// Checks that nothing in `log` lies between an item that is `joined` and its producer's previous one.
pub(crate) fn audit_joins(joined: &HashSet<Tag>, log: &[Tag]) -> Result<(), Fault> {
    let mut latest = HashMap::new();
    for (place, &tag) in log.iter().enumerate() {
        let parted = |(at, index)| index + 1 == tag.index && at + 1 != place;
        if latest.insert(tag.producer, (place, tag.index)).is_some_and(parted)
            && joined.contains(&tag)
        {
            return Err(Fault::Parted(tag));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: Tag = Tag { producer: 0, index: 0 };
    const B: Tag = Tag { producer: 0, index: 1 };
    const X: Tag = Tag { producer: 1, index: 0 };

    #[test]
    fn consumers_may_share_a_producers_items_in_any_way() {
        assert_eq!(audit(&[2, 1], &[&[B], &[X, A]]), Ok(()));
    }

    #[test]
    fn a_whole_batch_may_be_shared_but_not_parted() {
        let joined = HashSet::from([B]);
        assert_eq!(
            [&[X, A, B][..], &[X, B]].map(|log| audit_joins(&joined, log)),
            [Ok(()), Ok(())]
        );
        assert_eq!(audit_joins(&joined, &[A, X, B]), Err(Fault::Parted(B)));
    }

    #[test]
    fn each_fault_is_named() {
        assert_eq!(audit(&[2, 1], &[&[A, X]]), Err(Fault::Lost(B)));
        assert_eq!(audit(&[2], &[&[A, B], &[B]]), Err(Fault::Repeated(B)));
        assert_eq!(audit(&[1], &[&[A, B]]), Err(Fault::Invented(B)));
        assert_eq!(audit(&[2, 1], &[&[B, X, A]]), Err(Fault::Reordered(A)));
    }
}
