//! The solver's budgets. None of them is a limit: when one runs out, a
//! result is still found, and may be longer.

use tree_core::Size;

use crate::Effort;
use crate::solve::compact::{Factoring, Planning};

/// How much the compact method spends on each stage.
#[derive(Clone, Debug)]
pub struct Budgets {
    /// The work of lowering a system that has operators, whatever its size.
    pub lowering_base: u64,
    /// What each node of the system adds to that.
    pub lowering_per_node: u64,
    /// The search for fewer summands.
    pub factoring: Factoring,
    /// The search for loop headers.
    pub planning: Planning,
    /// The work of planning the flat form, unless [`Form::Flat`](crate::Form::Flat) demands it.
    pub auto_planning: u64,
    /// The largest flat result that goes through the simplifier.
    pub largest_simplified: Size,
    /// Whether the simplifier applies its laws, or only drops repeated summands.
    pub rewrites: bool,
    /// A planned result is written only if it is at most this many times as long as the shortest.
    pub closeness: u64,
    /// Each variable is solved on its own while variables × nodes of the system is at most this.
    pub most_solved_apart: usize,
    /// Above this value of that product, each is solved with [`Effort::Fast`].
    pub most_searched_apart: usize,
}

impl Budgets {
    /// Some milliseconds for each stage.
    pub const DEFAULT: Self = Self {
        // Lowering copies what lies under operators. Past this, the system as written is shorter.
        lowering_base: 20_000_000,
        lowering_per_node: 400,
        // Twice this work shortens results by about one percent.
        factoring: Factoring { shares_sums: true, searches: 1, work: 1_200_000 },
        // The exact search visits each subset of the candidate headers.
        planning: Planning { exact_up_to: 7, work: 300_000 },
        // A third of a second. A dense input takes longer, for a flat form too long to be written.
        auto_planning: 100_000_000,
        // The simplifier gains a few percent, in a pass that only one thread can make.
        largest_simplified: Size(20_000),
        rewrites: true,
        // The simplifier can change which of two results is shorter, but seldom halves one.
        closeness: 2,
        // Each variable takes time in proportion to the whole system: these are about a second.
        most_solved_apart: 5_000_000,
        most_searched_apart: 20_000,
    };

    /// No search: the input is solved as it is given.
    pub const FAST: Self = Self {
        factoring: Factoring { shares_sums: false, searches: 0, work: 0 },
        planning: Planning { exact_up_to: 0, work: 0 },
        rewrites: false,
        ..Self::DEFAULT
    };

    /// Some seconds for each stage.
    pub const MAX: Self = Self {
        factoring: Factoring { shares_sums: true, searches: 8, work: 12_000_000 },
        planning: Planning { exact_up_to: 12, work: 30_000_000 },
        ..Self::DEFAULT
    };

    /// The budgets of an effort.
    pub fn of(effort: Effort) -> &'static Self {
        match effort {
            Effort::Fast => &Self::FAST,
            Effort::Default => &Self::DEFAULT,
            Effort::Max => &Self::MAX,
        }
    }
}
