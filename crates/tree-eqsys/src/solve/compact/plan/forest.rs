//! A loop-nesting forest: each nested component gets one header, however many entries it has. Every
//! vertex then has one definition, so the work stays polynomial on components of any size.

use tree_core::internal::{Component, IdVec, Lists, Work, components};
use tree_core::{LimitError, Size};

use super::reducible::{Placed, nested_loops};
use super::types::{Definition, Plan, Region, Vertex};
use crate::analysis::component_of_each;
use crate::solve::grammar::{Grammar, Nonterminal};

/// The budget for comparing candidate headers. Once it is spent, the vertex of the highest degree
/// is taken. It is a tenth of a second, or for a large region enough to bisect it recursively.
const LOOKAHEAD_WORK: u64 = 50_000_000;
const LOOKAHEAD_WORK_PER_EDGE: u64 = 800;

/// The headers of a [`Region`], and what each one's definition binds and leaves free.
pub(in crate::solve::compact) struct Forest {
    /// Users come before what they use, and a header right after the rest of its component.
    order: Vec<Vertex>,
    position: IdVec<Vertex, usize>,
    /// Where the component that each vertex heads starts in `order`.
    start: IdVec<Vertex, usize>,
    /// Set for a vertex in a large reducible region: the header of its innermost loop, and the
    /// header of the whole region.
    nested: IdVec<Vertex, Option<(Vertex, Vertex)>>,
    /// [`inner`](Self::inner) and [`free`](Self::free), indexed by position in `order`.
    inner: Lists<usize, Vertex>,
    free: Lists<usize, Vertex>,
}

impl Forest {
    pub(in crate::solve::compact) fn new(
        region: &Region,
        work: &mut Work,
    ) -> Result<Self, LimitError> {
        Ok(Self::up_to(region, Size::SATURATED, work)?.expect("no size passes a saturated one"))
    }

    /// `None` as soon as the flat form is known to have more than `largest` nodes.
    pub(super) fn up_to(
        region: &Region,
        largest: Size,
        work: &mut Work,
    ) -> Result<Option<Self>, LimitError> {
        let Some(Nesting { placed, nested }) = nest(region, largest, work)? else {
            return Ok(None);
        };
        let (mut position, mut start) =
            (IdVec::from(vec![0; placed.len()]), IdVec::from(vec![0; placed.len()]));
        for (index, &(vertex, first)) in placed.iter().enumerate() {
            (position[vertex], start[vertex]) = (index, first);
        }
        let order = placed.iter().map(|&(vertex, _)| vertex).collect();
        let mut forest = Self {
            order,
            position,
            start,
            nested,
            inner: Lists::default(),
            free: Lists::default(),
        };
        let edges =
            region.successors.iter().flat_map(|(from, to)| to.iter().map(move |&to| (from, to)));
        let successors = Lists::group(
            placed.len(),
            edges.map(|(from, to)| (forest.counted_at(from, Some(to)), to)),
        );
        let mut seen = IdVec::from(vec![false; placed.len()]);
        for (vertex, _) in placed {
            let is_inside = |other| other != vertex && forest.contains(vertex, other);
            let mut reached = forest.reach(&successors[vertex], is_inside, &mut seen, work);
            work.spend(8 * reached.len())?;
            reached.retain(|&other| other != vertex);
            let (inner, free): (Vec<_>, Vec<_>) = reached.into_iter().partition(|&v| is_inside(v));
            forest.inner.push(inner);
            forest.free.push(free);
        }
        Ok(Some(forest))
    }

    /// The definition at which an occurrence of `used` in the right side of `user` is counted.
    /// `used` is `None` for a nonterminal outside the region.
    ///
    /// Normally this is `user` itself, and each enclosing scope passes the count outwards. That is
    /// quadratic for deeply nested loops. In a reducible region nothing is copied, so the
    /// occurrence goes straight to the definition that binds it, or else to the region's header.
    fn counted_at(&self, user: Vertex, used: Option<Vertex>) -> Vertex {
        let Some((_, top)) = self.nested[user] else { return user };
        match used.and_then(|used| Some((used, self.nested[used]?))) {
            Some((used, (_, own_top))) if own_top == top && self.contains(used, user) => used,
            Some((_, (parent, own_top))) if own_top == top => parent,
            _ => top,
        }
    }

    /// Whether `vertex` is inside a large reducible region, where [`free`](Self::free) is not
    /// computed.
    pub(in crate::solve::compact) fn is_nested(&self, vertex: Vertex) -> bool {
        self.nested[vertex].is_some()
    }

    /// The vertices that `from` needs, in the forest's order. A vertex that is `bound` also needs
    /// the free vertices of its definition.
    fn reach(
        &self,
        from: &[Vertex],
        bound: impl Fn(Vertex) -> bool,
        seen: &mut IdVec<Vertex, bool>,
        work: &mut Work,
    ) -> Vec<Vertex> {
        let mut reached = from.to_vec();
        reached.retain(|&vertex| !std::mem::replace(&mut seen[vertex], true));
        let mut next = 0;
        while let Some(&vertex) = reached.get(next) {
            next += 1;
            if bound(vertex) {
                let free = self.free(vertex);
                work.charge(free.len() / 2);
                reached.extend(free.iter().filter(|&&v| !std::mem::replace(&mut seen[v], true)));
            }
        }
        for &vertex in &reached {
            seen[vertex] = false;
        }
        reached.sort_unstable_by_key(|&vertex| self.position[vertex]);
        reached
    }

    /// Every vertex, each after those in its scope.
    pub(in crate::solve::compact) fn order(&self) -> &[Vertex] {
        &self.order
    }

    /// Whether `vertex` is in the component that `header` heads.
    pub(in crate::solve::compact) fn contains(&self, header: Vertex, vertex: Vertex) -> bool {
        (self.start[header]..=self.position[header]).contains(&self.position[vertex])
    }

    /// What is bound inside the closure of `vertex`, users first.
    pub(in crate::solve::compact) fn inner(&self, vertex: Vertex) -> &[Vertex] {
        &self.inner[self.position[vertex]]
    }

    /// What the definition of `vertex` uses from outside its own component.
    pub(in crate::solve::compact) fn free(&self, vertex: Vertex) -> &[Vertex] {
        &self.free[self.position[vertex]]
    }

    pub(super) fn plan(
        &self,
        grammar: &Grammar,
        members: &[Nonterminal],
        entries: &[Vertex],
    ) -> Plan {
        let definition = |&vertex: &Vertex| Definition::new(self.position[vertex]);
        let counted = |user: Vertex| {
            let at =
                move |n| self.counted_at(user, members.binary_search(&n).ok().map(Vertex::new));
            grammar.occurrences(members[user.index()]).map(move |n| (at(n), n))
        };
        let uses = Lists::group(members.len(), Vertex::range(members.len()).flat_map(counted));
        let mut plan = Plan::default();
        for &vertex in &self.order {
            plan.define(
                members[vertex.index()],
                uses[vertex].iter().copied(),
                self.inner(vertex).iter().map(definition),
            );
        }
        let mut seen = IdVec::from(vec![false; members.len()]);
        plan.inner.push(
            self.reach(entries, |_| true, &mut seen, &mut Work::of(0)).iter().map(definition),
        );
        plan
    }
}

struct Nesting {
    /// Each vertex in the forest's order, with the position at which its component starts.
    placed: Vec<(Vertex, usize)>,
    nested: IdVec<Vertex, Option<(Vertex, Vertex)>>,
}

/// A component that is left when a header is removed.
struct Part {
    members: Vec<Vertex>,
    /// Its region, if it has several members.
    region: Option<Region>,
    /// A member at which the header's closure enters it.
    entered_at: Vertex,
}

/// `None` once some component is written more than `largest` times in the flat form.
///
/// For that, each copy of a component is counted at one of its entries. A copy holds each part of
/// the component in its header's closure, and once more outside if it is entered in that part.
fn nest(region: &Region, largest: Size, work: &mut Work) -> Result<Option<Nesting>, LimitError> {
    enum Task {
        /// A component, with each member's name in the whole region.
        Split(Region, Vec<Vertex>),
        Place(Vertex, Option<usize>),
    }
    let (mut placed, mut nested) = (Vec::new(), IdVec::from(vec![None; region.successors.len()]));
    let lookahead_budget = LOOKAHEAD_WORK.max(LOOKAHEAD_WORK_PER_EDGE * region.size() as u64);
    let mut tasks =
        vec![Task::Split(region.clone(), Vertex::range(region.successors.len()).collect())];
    let mut copies = IdVec::<Vertex, Size>::from(vec![Size(0); region.successors.len()]);
    if let Some(&entry) = region.entries.first() {
        copies[entry] = Size(1);
    }
    while let Some(task) = tasks.pop() {
        let (region, names) = match task {
            Task::Split(region, names) => (region, names),
            Task::Place(vertex, start) => {
                placed.push((vertex, start.unwrap_or(placed.len())));
                continue;
            }
        };
        work.spend(10 * region.size())?;
        let all_copies: Size = names.iter().map(|&name| copies[name]).sum();
        if all_copies > largest {
            return Ok(None);
        }
        if let &[entry] = &region.entries[..]
            && let Some(loops) = nested_loops(&region.successors, entry)
        {
            let (offset, name) = (placed.len(), |vertex: Vertex| names[vertex.index()]);
            for Placed { vertex, start, parent } in loops {
                placed.push((name(vertex), start + offset));
                let parent = parent.filter(|_| names.len() > super::search::LARGEST);
                nested[name(vertex)] = parent.map(|parent| (name(parent), name(entry)));
            }
            continue;
        }
        let header = region.header(work.spent() <= lookahead_budget, work);
        tasks.push(Task::Place(names[header.index()], Some(placed.len())));
        for Part { members, region: part, entered_at } in region.without(header) {
            let entry = names[entered_at.index()];
            copies[entry] = copies[entry] + all_copies;
            let names: Vec<_> = members.iter().map(|member| names[member.index()]).collect();
            tasks.push(part.map_or(Task::Place(names[0], None), |part| Task::Split(part, names)));
        }
    }
    Ok(Some(Nesting { placed, nested }))
}

impl Region {
    fn size(&self) -> usize {
        4 * self.successors.len() + self.successors.items().len()
    }

    /// The components that are left without `header`, in solving order.
    fn components_without(&self, header: Vertex) -> Lists<Component, Vertex> {
        let cut = self.successors.iter().map(|(_, to)| to.iter().copied().filter(|&v| v != header));
        components(&cut.collect())
    }

    /// The components that are left without `header`.
    fn without(&self, header: Vertex) -> Vec<Part> {
        let components = self.components_without(header);
        let component_of = component_of_each(&components);
        let mut is_entry = IdVec::from(vec![false; self.successors.len()]);
        for &entry in &self.entries {
            is_entry[entry] = true;
        }
        let mut entered_at = IdVec::<Component, _>::from(vec![header; components.len()]);
        for (from, successors) in self.successors.iter() {
            for &to in successors.iter().filter(|&&to| component_of[to] != component_of[from]) {
                (is_entry[to], entered_at[component_of[to]]) = (true, to);
            }
        }
        let mut parts = Vec::new();
        for (component, members) in components.iter().filter(|(_, members)| members[0] != header) {
            let region = || Self::new(members, |v| &self.successors[v], |v| is_entry[v]);
            parts.push(Part {
                members: members.to_vec(),
                region: (members.len() > 1).then(region),
                entered_at: entered_at[component],
            });
        }
        parts
    }

    /// Chooses a header. A single entry is always best, since it copies nothing. Otherwise it is
    /// the candidate whose removal leaves the smallest components. The candidates are the vertices
    /// of the highest degree, and one from the middle layer of a breadth-first search.
    fn header(&self, looks_ahead: bool, work: &mut Work) -> Vertex {
        const BY_DEGREE: usize = 3;
        // In a denser region no single vertex separates anything, and looking ahead is wasted.
        const DENSEST: usize = 8;

        if let &[entry] = &self.entries[..] {
            return entry;
        }
        let mut incoming = IdVec::<Vertex, usize>::from(vec![0; self.successors.len()]);
        for &vertex in self.successors.items() {
            incoming[vertex] += 1;
        }
        let degree_product =
            |&vertex: &Vertex| (incoming[vertex] * self.successors[vertex].len(), incoming[vertex]);
        let mut candidates: Vec<_> = incoming.keys().collect();
        candidates.sort_by_key(|vertex| std::cmp::Reverse(degree_product(vertex)));
        if self.successors.items().len() > DENSEST * candidates.len() || !looks_ahead {
            return candidates[0];
        }
        candidates.truncate(BY_DEGREE);
        candidates.extend(self.middle_layer().into_iter().max_by_key(degree_product));
        work.charge(5 * candidates.len() * self.size());
        let remainder = |&header: &Vertex| -> usize {
            self.components_without(header).iter().map(|(_, members)| members.len().pow(2)).sum()
        };
        candidates.into_iter().min_by_key(remainder).expect("a region has a vertex")
    }

    /// The layer that holds the median of a breadth-first search from an end of the region. A
    /// header there bisects a two-way chain or ring, whose flat size would otherwise be
    /// exponential.
    fn middle_layer(&self) -> Vec<Vertex> {
        let search = |start: Vertex| {
            let mut depth = IdVec::<Vertex, Option<usize>>::from(vec![None; self.successors.len()]);
            depth[start] = Some(0);
            let mut order = vec![start];
            let mut next = 0;
            while let Some(&vertex) = order.get(next) {
                next += 1;
                for &successor in &self.successors[vertex] {
                    if depth[successor].is_none() {
                        depth[successor] = depth[vertex].map(|depth| depth + 1);
                        order.push(successor);
                    }
                }
            }
            (order, depth)
        };
        let (order, _) = search(Vertex::new(0));
        let (mut order, depth) = search(order[order.len() - 1]);
        let middle = depth[order[order.len() / 2]];
        order.retain(|&vertex| depth[vertex] == middle);
        order
    }
}
