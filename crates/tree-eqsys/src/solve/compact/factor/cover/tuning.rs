//! The constants of the cover search.
//!
//! The first five are the work that its operations are charged, in steps of a few nanoseconds. They
//! only keep the budget proportional to the time.

/// One lookup in a hash table, or one random choice.
pub(super) const LOOKUP: usize = 6;
/// Setting up a scan.
pub(super) const SCAN: usize = 10;
/// Allocating and freeing a vector.
pub(super) const VECTOR: usize = 20;
/// The passes over a new set of rules that it takes to clear, hash and copy it.
pub(super) const NEW_SET_PASSES: usize = 8;
/// Adding a new node or product to its tables.
pub(super) const NEW_ENTRY: usize = 3 * VECTOR;

/// A move is chosen by a random number below ten. Below `DROP_PARTS` it drops some parts of a node,
/// below `DROP_NODE` a whole node, and otherwise it extracts a common part.
pub(super) const DROP_PARTS: u32 = 3;
pub(super) const DROP_NODE: u32 = 6;
/// A part's score is multiplied by a random factor in this range. Near ties then break differently
/// each time, and a clearly better part still wins.
pub(super) const NOISE: std::ops::Range<f32> = 0.7..1.0;
/// By how much a move may increase the size at the start of the search: about one summand.
pub(super) const FIRST_THRESHOLD: f64 = 3.5;
/// A node that has no cover yet is estimated to need at most this many summands.
pub(super) const GUESSED_SUMMANDS: usize = 3;
