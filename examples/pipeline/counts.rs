//! Counting one piece of a text, so that the counts of the pieces add up to those of the whole.

use std::fmt;
use std::ops::AddAssign;

/// The most bytes whose counts fit in a `u8`, rounded down to whole vector registers.
const BLOCK: usize = 192;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub lines: u64,
    pub words: u64,
    pub bytes: u64,
}

impl Counts {
    /// Counts `text`, which comes after the byte `previous`.
    ///
    /// A word counts where it starts, so one that is split between two pieces counts once.
    pub fn of(text: &[u8], previous: u8) -> Self {
        let Some((first, rest)) = text.split_at_checked(1) else { return Self::default() };
        let mut counts = Self::of_block(first, &[previous]);
        for (block, shifted) in rest.chunks(BLOCK).zip(text.chunks(BLOCK)) {
            counts += Self::of_block(block, shifted);
        }
        counts
    }

    /// `previous[i]` is the byte before `block[i]`. With no branch and no state but two byte-wide
    /// sums, the loop compiles to vector instructions.
    fn of_block(block: &[u8], previous: &[u8]) -> Self {
        let (mut lines, mut words) = (0_u8, 0_u8);
        for (&byte, &previous) in block.iter().zip(previous) {
            lines += u8::from(byte == b'\n');
            words += u8::from(is_space(previous) & !is_space(byte));
        }
        Self { lines: lines.into(), words: words.into(), bytes: block.len() as u64 }
    }
}

/// White space as `wc` has it. `u8::is_ascii_whitespace` leaves out the vertical tab.
fn is_space(byte: u8) -> bool {
    (byte == b' ') | (b'\t'..=b'\r').contains(&byte)
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.lines += other.lines;
        self.words += other.words;
        self.bytes += other.bytes;
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} lines, {} words, {} bytes", self.lines, self.words, self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn just_six_bytes_split_words() {
        let splits = |&byte: &u8| Counts::of(&[b'a', byte, b'b'], b' ').words == 2;
        assert_eq!((0..=u8::MAX).filter(splits).collect::<Vec<_>>(), b"\t\n\x0B\x0C\r ");
    }

    #[test]
    fn a_word_that_began_in_the_last_piece_is_not_counted_again() {
        assert_eq!(Counts::of(b"lo you", b'l').words, 1);
        assert_eq!(Counts::of(b"lo you", b'\n').words, 2);
    }

    #[test]
    fn the_byte_wide_sums_do_not_overflow() {
        assert_eq!(Counts::of(&[b'\n'; 1000], b' '), Counts { lines: 1000, words: 0, bytes: 1000 });
    }
}
