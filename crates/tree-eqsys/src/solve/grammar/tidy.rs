//! Removes useless and redundant parts of a grammar.

use hashbrown::HashSet;
use tree_core::internal::{IdVec, Lists, components};

use super::{Alternative, Grammar, GrammarBuilder, Nonterminal};

impl Grammar {
    /// The *tidied* grammar. It has no empty or unreachable nonterminals, repeated summands, cycles
    /// of unit rules, or nonterminals that are only aliases. If the language is empty, only the
    /// root is left, with no summand.
    #[must_use]
    pub fn tidied(&self) -> Self {
        let productive = self.productive();
        let live = |nonterminal| {
            let is_live = |a: &Alternative<'_>| a.arguments.iter().all(|&used| productive[used]);
            self.alternatives(nonterminal).filter(is_live)
        };
        let representatives =
            self.representatives(|nonterminal| live(nonterminal).map(Alternative::unit));
        let members = Lists::group(
            self.len(),
            representatives.iter_enumerated().map(|(n, &representative)| (representative, n)),
        );

        let mut builder = GrammarBuilder::default();
        let mut images = IdVec::<Nonterminal, _>::from(vec![None; self.len()]);
        let mut queue = Vec::new();
        let mut image = |old: Nonterminal, queue: &mut Vec<_>, builder: &mut GrammarBuilder| {
            let representative = representatives[old];
            *images[representative].get_or_insert_with(|| {
                queue.push(representative);
                let origin =
                    || members[representative].iter().find_map(|&member| self.origin(member));
                builder.nonterminal(self.origin(representative).or_else(origin))
            })
        };
        image(Self::ROOT, &mut queue, &mut builder);
        let (mut summands, mut arguments) = (Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&representative) = queue.get(next) {
            let owner = Nonterminal::new(next);
            next += 1;
            summands.clear();
            arguments.clear();
            for alternative in members[representative].iter().flat_map(|&member| live(member)) {
                if alternative.unit().is_none_or(|unit| representatives[unit] != representative) {
                    let start = arguments.len();
                    let used = alternative.arguments.iter();
                    arguments.extend(used.map(|&used| image(used, &mut queue, &mut builder)));
                    summands.push((alternative.symbol, start..arguments.len()));
                }
            }
            let mut seen = HashSet::new();
            for (symbol, range) in &summands {
                let arguments = &arguments[range.clone()];
                if summands.len() == 1 || seen.insert((symbol, arguments)) {
                    builder.add(owner, *symbol, arguments.iter().copied());
                }
            }
        }
        builder.finish()
    }

    /// Which nonterminals have a tree.
    fn productive(&self) -> IdVec<Nonterminal, bool> {
        let occurrences = self.arguments.iter().flat_map(|(index, arguments)| {
            arguments.iter().map(move |&argument| (argument, index as u32))
        });
        let users = Lists::group(self.len(), occurrences);
        let owned = |n| std::iter::repeat_n(n, self.alternatives(n).len());
        let owners: Vec<_> = self.nonterminals().flat_map(owned).collect();
        let mut missing: Vec<_> = self.arguments.iter().map(|(_, a)| a.len() as u32).collect();
        let mut ready: Vec<_> = (0..missing.len()).filter(|&index| missing[index] == 0).collect();
        let mut productive = IdVec::from(vec![false; self.len()]);
        while let Some(index) = ready.pop() {
            if !std::mem::replace(&mut productive[owners[index]], true) {
                for &user in &users[owners[index]] {
                    missing[user as usize] -= 1;
                    if missing[user as usize] == 0 {
                        ready.push(user as usize);
                    }
                }
            }
        }
        productive
    }

    /// For each nonterminal, the representative of all those that unit rules make equal to it.
    /// `summands` has an item for each summand of a nonterminal: the target of a unit rule, or
    /// `None`.
    fn representatives<I: Iterator<Item = Option<Nonterminal>>>(
        &self,
        summands: impl Fn(Nonterminal) -> I,
    ) -> IdVec<Nonterminal, Nonterminal> {
        let mut representatives: IdVec<Nonterminal, Nonterminal> = self.nonterminals().collect();
        let units: Lists<Nonterminal, Nonterminal> =
            self.nonterminals().map(|nonterminal| summands(nonterminal).flatten()).collect();
        // Only nonterminals with a unit rule take part, and they are usually few.
        let involved: Vec<_> = self.nonterminals().filter(|&n| !units[n].is_empty()).collect();
        let local = |n: &Nonterminal| involved.binary_search(n).ok();
        let graph: Lists<usize, usize> =
            involved.iter().map(|&n| units[n].iter().filter_map(local)).collect();
        for (_, cycle) in components(&graph).iter() {
            let cycle = || cycle.iter().map(|&vertex| involved[vertex]);
            let first = cycle().next().expect("a component has a vertex");
            for member in cycle() {
                representatives[member] = first;
            }
            let outside = cycle().flat_map(&summands).map(|unit| unit.map(|n| representatives[n]));
            let mut outside = outside.filter(|&unit| unit != Some(first));
            if let Some(Some(only)) = outside.next()
                && outside.all(|unit| unit == Some(only))
            {
                for member in cycle() {
                    representatives[member] = only;
                }
            }
        }
        representatives
    }
}
