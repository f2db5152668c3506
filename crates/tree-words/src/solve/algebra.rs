//! Constructors that simplify. Each rewrite keeps the language, and adds no way to match a word.
//! Only [`unroll`](Algebra::unroll) adds a letter.

use hashbrown::HashMap;
use tree_core::internal::Work;

use crate::regex::terms::{EMPTY, EPSILON, Kind, Parts, TermId, Terms};

/// The constructors call each other on what is left of their operands. Past this depth they stop
/// simplifying, so the stack is bounded whatever the input.
const DEEPEST: usize = 24;

/// The work of making a term, apart from its parts: a hash lookup, and the bytes that it occupies.
const TERM_WORK: usize = 40;

pub(super) struct Algebra {
    pub(super) terms: Terms,
    pub(super) work: Work,
    /// Whether the syntax has `x+`.
    pub(super) has_plus: bool,
    unions: HashMap<(TermId, TermId), TermId>,
    depth: usize,
}

impl Algebra {
    pub(super) fn new(terms: Terms, has_plus: bool, work: Work) -> Self {
        Self { terms, work, has_plus, unions: HashMap::new(), depth: 0 }
    }

    fn node(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        self.work.charge(TERM_WORK + 4 * parts.len());
        self.terms.node(kind, parts)
    }

    fn factors<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        self.terms.operands(Kind::Concat, term)
    }

    fn branches<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        self.terms.operands(Kind::Union, term)
    }

    fn body(&self, term: TermId, kind: Kind) -> Option<TermId> {
        (self.terms.kind(term) == kind).then(|| self.terms.parts(term)[0])
    }

    fn weight(&self, terms: &[TermId]) -> u64 {
        terms.iter().map(|&term| self.terms.weight(term)).fold(0, u64::saturating_add)
    }

    fn with_depth_limit<T>(&mut self, rewrite: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = if self.depth <= DEEPEST { rewrite(self) } else { None };
        self.depth -= 1;
        result
    }

    /// The term of this kind with these parts.
    pub(super) fn make(&mut self, kind: Kind, parts: &[TermId]) -> TermId {
        match kind {
            Kind::Union => parts.iter().fold(EMPTY, |union, &part| self.union(union, part)),
            Kind::Star => self.star(parts[0]),
            Kind::Plus => self.plus(parts[0]),
            Kind::Counted(_) => self.node(kind, parts),
            Kind::Concat | Kind::Letter => self.concat(parts),
        }
    }

    /// Under a star, `x*`, `x+` and `x?` are `x`, and `x y` is `x|y` if both may be empty.
    pub(super) fn star(&mut self, term: TermId) -> TermId {
        let simplifies_under_star =
            |terms: &Terms, term| terms.is_nullable(term) || terms.kind(term) == Kind::Plus;
        let mut body = term;
        if self.branches(&term).iter().any(|&branch| simplifies_under_star(&self.terms, branch)) {
            let (mut pending, mut seen) = (vec![term], hashbrown::HashSet::new());
            body = EMPTY;
            while let Some(term) = pending.pop() {
                if simplifies_under_star(&self.terms, term) || self.terms.kind(term) == Kind::Union
                {
                    pending
                        .extend(self.terms.parts(term).iter().filter(|&&part| seen.insert(part)));
                } else {
                    body = self.union(body, term);
                }
            }
        }
        if body == EMPTY { EPSILON } else { self.node(Kind::Star, &[body]) }
    }

    pub(super) fn plus(&mut self, term: TermId) -> TermId {
        let star = self.star(term);
        match self.body(star, Kind::Star) {
            _ if term == EMPTY => EMPTY,
            Some(body) if !self.terms.is_nullable(term) => {
                self.unroll(body).unwrap_or_else(|| self.node(Kind::Plus, &[body]))
            }
            _ => star,
        }
    }

    /// (z* u)+ = (z|u)* u and (u z*)+ = u (u|z)*, for classes `u` and `z`. A class is read as one
    /// item, so both sides have two, and the right has the lower star height: `[ab]*a`, not `(b*a)+`.
    fn unroll(&mut self, body: TermId) -> Option<TermId> {
        let &[first, second] = self.factors(&body) else { return None };
        let is_first = self.terms.is_class(first);
        let (class, star) = if is_first { (first, second) } else { (second, first) };
        let inner = self.body(star, Kind::Star)?;
        if !self.terms.is_class(class) || !self.terms.is_class(inner) {
            return None;
        }
        let both = self.union(inner, class);
        let star = self.star(both);
        Some(self.node(Kind::Concat, &if is_first { [class, star] } else { [star, class] }))
    }

    pub(super) fn concat(&mut self, parts: &[TermId]) -> TermId {
        if parts.contains(&EMPTY) {
            return EMPTY;
        }
        let mut factors: Parts =
            parts.iter().flat_map(|part| self.factors(part)).copied().collect();
        let mut at = 0;
        while at < factors.len() {
            let is_loop = matches!(self.terms.kind(factors[at]), Kind::Star | Kind::Plus);
            if is_loop
                && let Some((start, end, merged)) =
                    self.with_depth_limit(|this| this.absorb(&factors, at))
            {
                factors.drain(start + 1..end);
                factors[start] = merged;
                at = start;
            } else {
                at += 1;
            }
        }
        self.node(Kind::Concat, &factors)
    }

    /// Merges the repetition at `at` with neighbouring factors. Returns the range of factors to
    /// replace, and their replacement.
    fn absorb(&mut self, factors: &[TermId], at: usize) -> Option<(usize, usize, TermId)> {
        let (own, before, after) = (factors[at], &factors[..at], &factors[at + 1..]);
        let body = self.terms.parts(own)[0];
        let is_star = self.terms.kind(own) == Kind::Star;
        self.work.charge(8 * self.branches(&body).len());
        let sides = [before.last().map(|&x| (x, at - 1)), after.first().map(|&x| (x, at))];
        for (other, start) in sides.into_iter().flatten() {
            // x* y = x* if y has the empty word and only words of x*.
            let inner = self.body(other, Kind::Star).unwrap_or(other);
            let is_own =
                |branch: &TermId| *branch == EPSILON || self.branches(&body).contains(branch);
            if self.terms.is_nullable(other) && self.branches(&inner).iter().all(is_own) {
                return Some((start, start + 2, own));
            }
            // y* (x y*)* = (x|y)* = (y* x)* y*
            let split = if start < at {
                self.factors(&body).split_last()
            } else {
                self.factors(&body).split_first()
            };
            if let Some((&end, rest)) = split
                && is_star
                && end == other
                && inner != other
            {
                let rest = self.concat(&Parts::from(rest));
                let both = self.union(inner, rest);
                return Some((start, start + 2, self.star(both)));
            }
        }
        if is_star && self.has_plus { self.fold_to_plus(body, before, after) } else { None }
    }

    /// v (u v | z)* u = (v z* u)+, which writes `u` and `v` once. Either may be empty. It puts
    /// the loop of `z` inside another, so it is done only if it saves weight, and
    /// never to a loop of a class.
    fn fold_to_plus(
        &mut self,
        body: TermId,
        before: &[TermId],
        after: &[TermId],
    ) -> Option<(usize, usize, TermId)> {
        let branches = self.branches(&body);
        // The best match: the weight saved, the branches `u v`, and the lengths of `v` and `u`.
        let mut best: Option<(u64, &[TermId], usize, usize)> = None;
        let mut offer = |rolled, v, u| {
            let saved = self.weight(rolled);
            if best.is_none_or(|best| saved > best.0) {
                best = Some((saved, rolled, v, u));
            }
        };
        for branch in branches {
            let factors = self.factors(branch);
            let u = common(factors.iter(), after.iter());
            if before.ends_with(&factors[u..]) {
                offer(std::slice::from_ref(branch), factors.len() - u, u);
            }
        }
        for (other, v) in [(before.last(), 1), (after.first(), 0)] {
            let rolled = other.map_or(&[][..], |other| self.branches(other));
            if rolled.len() > 1 && rolled.iter().all(|branch| branches.contains(branch)) {
                offer(rolled, v, 1 - v);
            }
        }
        let (_, rolled, v, u) = best?;
        let others: Parts = branches.iter().filter(|b| !rolled.contains(b)).copied().collect();
        let others = self.node(Kind::Union, &others);
        let saves = self.terms.weight(others) < self.terms.weight(body);
        if others != EMPTY && (!saves || self.terms.is_class(body)) {
            return None;
        }
        let at = before.len();
        let iteration = [&before[at - v..], &[self.star(others)], &after[..u]].concat();
        let iteration = self.concat(&iteration);
        Some((at - v, at + 1 + u, self.plus(iteration)))
    }

    pub(super) fn union(&mut self, a: TermId, b: TermId) -> TermId {
        let (a, b) = (a.min(b), a.max(b));
        if a == EMPTY || a == b {
            return b;
        }
        self.work.charge(TERM_WORK / 2);
        if let Some(&union) = self.unions.get(&(a, b)) {
            return union;
        }
        let (mut branches, mut pending) =
            (Parts::from(self.branches(&a)), Parts::from(self.branches(&b)));
        while let Some(branch) = pending.pop() {
            if branches.contains(&branch) {
                continue;
            }
            branches.push(branch);
            if let Some(merged) = self.with_depth_limit(|this| this.merge(&mut branches)) {
                pending.extend_from_slice(self.branches(&merged));
            }
        }
        branches.sort_unstable();
        if branches[0] == EPSILON {
            // (x+)? = x*
            if let Some(at) = branches.iter().position(|&x| self.terms.kind(x) == Kind::Plus) {
                let body = self.terms.parts(branches[at])[0];
                branches[at] = self.node(Kind::Star, &[body]);
                branches.sort_unstable();
            }
            if branches[1..].iter().any(|&x| self.terms.is_nullable(x)) {
                branches.remove(0);
            }
        }
        let union = self.node(Kind::Union, &branches);
        self.unions.insert((a, b), union);
        union
    }

    /// Finds the branches that share the longest prefix and suffix with the last one. Removes them,
    /// and returns them factored: `p x s | p y s` becomes `p (x|y) s`.
    fn merge(&mut self, branches: &mut Parts) -> Option<TermId> {
        let (&last, others) = branches.split_last()?;
        self.work.charge(8 * branches.len());
        let mut best: Option<(u64, Parts, TermId)> = None;
        let mut offer = |saved: u64, taken: &[TermId], with| {
            if saved > best.as_ref().map_or(0, |best| best.0) {
                best = Some((saved, taken.into(), with));
            }
        };
        for other in others {
            let (x, y) = (self.factors(&last), self.factors(other));
            let (prefix, suffix) = shared_ends(x, y);
            let saved =
                self.weight(&x[..prefix]).saturating_add(self.weight(&x[x.len() - suffix..]));
            offer(saved, &[*other], last);
        }
        // Several branches may together be the first or the last factor of another.
        for branch in branches.iter() {
            let [first, .., end] = self.factors(branch) else { continue };
            for group in [first, end].map(|factor| self.branches(factor)) {
                let is_there = |x: &TermId| branches.contains(x);
                if group.len() > 1 && group.iter().all(is_there) {
                    offer(self.weight(group), group, *branch);
                }
            }
        }
        let Some((_, taken, with)) = best else { return self.fold_to_star(branches) };
        branches.retain(|branch| *branch != with && !taken.contains(branch));
        let taken = self.node(Kind::Union, &taken);
        let (x, y) = (Parts::from(self.factors(&with)), Parts::from(self.factors(&taken)));
        let (prefix, suffix) = shared_ends(&x, &y);
        let [rest_x, rest_y] =
            [&x, &y].map(|all| self.node(Kind::Concat, &all[prefix..all.len() - suffix]));
        let middle = self.union(rest_x, rest_y);
        Some(self.concat(&[&x[..prefix], &[middle], &x[x.len() - suffix..]].concat()))
    }

    /// ε | x x* = x* = ε | x* x, for a syntax in which `x x*` is not `x+` already.
    fn fold_to_star(&mut self, branches: &mut Parts) -> Option<TermId> {
        if self.has_plus || !branches.contains(&EPSILON) {
            return None;
        }
        let (at, star) = branches.iter().enumerate().find_map(|(at, branch)| {
            let factors = self.factors(branch);
            let mut splits = [factors.split_first(), factors.split_last()].into_iter().flatten();
            let is_rest = |body: TermId, rest| self.factors(&body) == rest;
            let found = splits.find(|&(&star, rest)| {
                self.body(star, Kind::Star).is_some_and(|body| is_rest(body, rest))
            });
            found.map(|(&star, _)| (at, star))
        })?;
        branches.remove(at);
        Some(star)
    }
}

fn common<'a>(a: impl Iterator<Item = &'a TermId>, b: impl Iterator<Item = &'a TermId>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

/// The lengths of the common prefix, and of the common suffix of what it leaves.
fn shared_ends(x: &[TermId], y: &[TermId]) -> (usize, usize) {
    let prefix = common(x.iter(), y.iter());
    (prefix, common(x[prefix..].iter().rev(), y[prefix..].iter().rev()))
}
