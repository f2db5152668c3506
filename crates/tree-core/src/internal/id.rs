//! `u32` newtype ids, vectors indexed by them, and the check for an id from another table.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};

/// A position in a table.
pub trait Id: Copy + From<usize> + Into<usize> {}

impl<I: Copy + From<usize> + Into<usize>> Id for I {}

/// A vector that only one kind of id can index.
pub type IdVec<I, T> = typed_index_collections::TiVec<I, T>;

/// A tag on an id that users get, by which a table detects an id from another table. It is either
/// unique to the table, or a fingerprint of what the id names. It never reaches any output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seal(u32);

impl Seal {
    /// The seal of an id that kleene made from a position. Every table accepts it.
    pub const TRUSTED: Self = Self(0);

    /// The fingerprint of something that has no name.
    pub const PLAIN: Self = Self(1);

    /// A seal that no other table has.
    pub fn unique() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The fingerprint of a name.
    pub fn of_name(name: &str) -> Self {
        let mut hasher = DefaultHasher::new();
        name.hash(&mut hasher);
        Self(hasher.finish() as u32 | 1)
    }

    /// The fingerprint of a node, from that of its name, its kind, and those of its children.
    #[inline]
    pub fn of_node(name: Self, kind: u32, children: impl Iterator<Item = Self>) -> Self {
        /// 2^64 over the golden ratio, which spreads every bit over the high half.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix =
            |state: u64, word: u32| (state.rotate_left(26) ^ u64::from(word)).wrapping_mul(SPREAD);
        let state = children.fold(mix(mix(0, name.0), kind), |state, child| mix(state, child.0));
        Self((state >> 32) as u32 | 1)
    }

    /// Whether a table that holds the seal `held` accepts an id with this seal.
    #[inline]
    pub fn fits(self, held: Self) -> bool {
        self == held || self == Self::TRUSTED
    }
}

/// Defines a `u32` newtype that implements [`Id`]. Not public API.
///
/// `struct Name: Sealed;` also gives it a [`Seal`], which comparing and hashing ignore.
#[doc(hidden)]
#[macro_export]
macro_rules! define_id {
    ($(#[$meta:meta])* $vis:vis struct $name:ident;) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(u32);

        $crate::define_id!(@methods $vis $name, 0, {});
    };
    ($(#[$meta:meta])* $vis:vis struct $name:ident: Sealed;) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Eq)]
        $vis struct $name {
            pub(crate) position: u32,
            pub(crate) seal: $crate::internal::Seal,
        }

        $crate::define_id!(@methods $vis $name, position, { seal: $crate::internal::Seal::TRUSTED });

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.position == other.position
            }
        }

        impl Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.position.cmp(&other.position)
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl std::hash::Hash for $name {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u32(self.position);
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.position).finish()
            }
        }
    };
    (@methods $vis:vis $name:ident, $position:tt, { $($other_fields:tt)* }) => {
        #[allow(dead_code)]
        impl $name {
            #[doc(hidden)]
            #[inline]
            $vis const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "ids fit in 32 bits");
                Self { $position: index as u32, $($other_fields)* }
            }

            #[doc(hidden)]
            $vis fn range(len: usize) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
                (0..len).map(Self::new)
            }

            /// The position, from 0.
            #[inline]
            $vis const fn index(self) -> usize {
                self.$position as usize
            }
        }

        #[doc(hidden)]
        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        #[doc(hidden)]
        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> Self {
                id.index()
            }
        }
    };
}
