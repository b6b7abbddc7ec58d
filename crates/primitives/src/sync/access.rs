//! Showing loom the plain reads, writes and frees that it cannot see for itself.

/// Stands for a piece of non-atomic memory. It takes no space and no time, except under loom.
///
/// There a model fails if two uses race, or if a use races with or follows the drop.
#[derive(Debug)]
pub struct Access {
    #[cfg(loom)]
    cell: super::model::TrackedCell,
}

impl Access {
    crate::const_fn! {
        /// Marks the memory as created.
        #[inline]
        pub const fn new() -> Self {
            Self {
                #[cfg(loom)]
                cell: super::model::TrackedCell::new(),
            }
        }
    }

    /// Marks a use that may overlap with other reads.
    #[inline(always)]
    pub fn read(&self) {
        #[cfg(loom)]
        self.cell.read();
    }

    /// Marks a use that must overlap with no other.
    #[inline(always)]
    pub fn write(&self) {
        #[cfg(loom)]
        self.cell.write();
    }
}

impl Default for Access {
    fn default() -> Self {
        Self::new()
    }
}

/// An [`Access`] for each element of an array whose elements have to stay contiguous.
#[derive(Debug)]
pub struct AccessTable {
    #[cfg(loom)]
    elements: std::vec::Vec<Access>,
}

#[cfg_attr(not(loom), allow(unused_variables))]
impl AccessTable {
    crate::const_fn! {
        /// Stands for `len` elements.
        pub const fn new(len: usize) -> Self {
            Self {
                #[cfg(loom)]
                elements: (0..len).map(|_| Access::new()).collect(),
            }
        }
    }

    /// Marks an exclusive use of `count` elements from `start`, going round the end if need be.
    #[inline(always)]
    pub fn write(&self, start: usize, count: usize) {
        #[cfg(loom)]
        self.elements.iter().cycle().skip(start).take(count).for_each(Access::write);
    }
}
