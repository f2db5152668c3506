//! The position, continuation, follow and equation automata, against their definitions.

mod common;
#[path = "../../tree-expr/tests/common/mod.rs"]
mod expressions;
#[path = "constructions/verification.rs"]
mod verification;

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tree_automata::{Automaton, Construction};
use tree_expr::{Arena, ExprId, Expression, Node};

/// A symbol with the number of its occurrence. A constant has 0, as has any symbol once unmarked.
type Marked = (String, usize);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum E {
    Apply(Marked, Vec<E>),
    Sum(Box<E>, Box<E>),
    Product(Box<E>, Marked, Box<E>),
    Closure(Box<E>, Marked),
}

/// `set` with `more` in place of `c`, if it has `c`.
fn replaced(mut set: BTreeSet<Marked>, c: &Marked, more: BTreeSet<Marked>) -> BTreeSet<Marked> {
    if set.remove(c) {
        set.extend(more);
    }
    set
}

impl E {
    fn numbered(arena: &Arena, expr: ExprId, count: &mut usize) -> Self {
        let constant = |c| (arena.alphabet()[c].name().to_owned(), 0);
        let node = arena.node(expr);
        *count += usize::from(matches!(node, Node::Apply(_, [_, ..])));
        let number = *count;
        let mut of = |child| Box::new(Self::numbered(arena, child, count));
        match node {
            Node::Apply(c, []) => Self::Apply(constant(c), Vec::new()),
            Node::Apply(f, children) => {
                Self::Apply((constant(f).0, number), children.iter().map(|&e| *of(e)).collect())
            }
            Node::Sum(left, right) => Self::Sum(of(left), of(right)),
            Node::Product(left, c, right) => Self::Product(of(left), constant(c), of(right)),
            Node::Closure(body, c) => Self::Closure(of(body), constant(c)),
            Node::Zero | Node::Var(_) => unreachable!("the definitions have neither"),
        }
    }

    fn unmarked(&self) -> Self {
        let of = |e: &Self| Box::new(e.unmarked());
        match self {
            Self::Apply((f, _), children) => {
                Self::Apply((f.clone(), 0), children.iter().map(Self::unmarked).collect())
            }
            Self::Sum(left, right) => Self::Sum(of(left), of(right)),
            Self::Product(left, c, right) => Self::Product(of(left), c.clone(), of(right)),
            Self::Closure(body, c) => Self::Closure(of(body), c.clone()),
        }
    }

    fn then(self, c: &Marked, right: &Self) -> Self {
        Self::Product(Box::new(self), c.clone(), Box::new(right.clone()))
    }

    /// The roots of the trees.
    fn first(&self) -> BTreeSet<Marked> {
        match self {
            Self::Apply(f, _) => [f.clone()].into(),
            Self::Sum(left, right) => &left.first() | &right.first(),
            Self::Product(left, c, right) => replaced(left.first(), c, right.first()),
            Self::Closure(body, c) => &body.first() | &[c.clone()].into(),
        }
    }

    /// What can be child `k` of `f`, if `f` is written here.
    fn follow(&self, f: &Marked, k: usize) -> Option<BTreeSet<Marked>> {
        match self {
            Self::Apply(g, children) if g == f => Some(children[k].first()),
            Self::Apply(_, children) => children.iter().find_map(|child| child.follow(f, k)),
            Self::Sum(left, right) => left.follow(f, k).or_else(|| right.follow(f, k)),
            Self::Product(left, c, right) => left
                .follow(f, k)
                .map(|set| replaced(set, c, right.first()))
                .or_else(|| right.follow(f, k)),
            Self::Closure(body, c) => body.follow(f, k).map(|set| replaced(set, c, self.first())),
        }
    }

    /// The continuation of argument `k` of `f`, if `f` is written here.
    fn continuation(&self, f: &Marked, k: usize) -> Option<Self> {
        let of = |e: &Self| e.continuation(f, k);
        match self {
            Self::Apply(g, children) if g == f => Some(children[k].clone()),
            Self::Apply(_, children) => children.iter().find_map(of),
            Self::Sum(left, right) => of(left).or_else(|| of(right)),
            Self::Product(left, c, right) => {
                of(left).map(|e| e.then(c, right)).or_else(|| of(right))
            }
            Self::Closure(body, c) => of(body).map(|e| e.then(c, self)),
        }
    }

    /// The partial derivatives by every symbol; by a constant, the empty tuple.
    fn derivatives(&self) -> BTreeSet<(Marked, Vec<Self>)> {
        let under = |e: &Self, c: &Marked, right: &Self| -> BTreeSet<_> {
            let then = |tuple: Vec<Self>| tuple.into_iter().map(|e| e.then(c, right)).collect();
            let kept = e.derivatives().into_iter().filter(|(f, _)| f != c);
            kept.map(|(f, tuple)| (f, then(tuple))).collect()
        };
        match self {
            Self::Apply(f, children) => [(f.clone(), children.clone())].into(),
            Self::Sum(left, right) => &left.derivatives() | &right.derivatives(),
            Self::Product(left, c, right) if left.first().contains(c) => {
                &under(left, c, right) | &right.derivatives()
            }
            Self::Product(left, c, right) => under(left, c, right),
            Self::Closure(body, c) => &under(body, c, self) | &[(c.clone(), Vec::new())].into(),
        }
    }
}

/// Rules, as a symbol and then the target and the children. The final state is the default one.
type Rules<Q> = BTreeSet<(String, Vec<Q>)>;

/// An argument of an occurrence, or the root.
type Position = Option<(Marked, usize)>;

/// The rules that `root` leads to.
fn explore<Q: Clone + Ord>(root: Q, sides: impl Fn(&Q) -> Vec<(String, Vec<Q>)>) -> Rules<Q> {
    let (mut rules, mut seen, mut stack) = (Rules::new(), BTreeSet::new(), vec![root]);
    while let Some(target) = stack.pop() {
        if seen.insert(target.clone()) {
            for (symbol, children) in sides(&target) {
                rules.insert((symbol, [vec![target.clone()], children.clone()].concat()));
                stack.extend(children);
            }
        }
    }
    rules
}

fn mapped<P, Q: Ord>(rules: &Rules<P>, image: impl Fn(&P) -> Q) -> Rules<Q> {
    rules.iter().map(|(f, states)| (f.clone(), states.iter().map(&image).collect())).collect()
}

/// Whether `automaton` is `rules` with other names for the states, of which `root` is the final one.
fn is_isomorphic<Q: Clone + Ord>(automaton: &Automaton, rules: &Rules<Q>, root: Q) -> bool {
    let states: BTreeSet<&Q> = rules.iter().flat_map(|(_, states)| states).collect();
    let fits = |images: &[&Q]| {
        automaton.rules().all(|rule| {
            let own = [rule.target].into_iter().chain(rule.children.iter().copied());
            let own: Option<Vec<Q>> =
                own.map(|q| images.get(q.index()).map(|&q| q.clone())).collect();
            own.is_none_or(|own| {
                rules.contains(&(automaton.alphabet()[rule.symbol].name().into(), own))
            })
        })
    };
    let counts = (automaton.states().len(), automaton.rules().len());
    let mut tries = vec![vec![&root]];
    while let Some(images) = tries.pop() {
        if fits(&images) && images.len() == states.len() {
            return counts == (states.len(), rules.len())
                && automaton.final_states().map(|q| q.index()).eq([0]);
        } else if fits(&images) {
            let unused = states.iter().filter(|state| !images.contains(state));
            tries.extend(unused.map(|&state| [&images[..], &[state]].concat()));
        }
    }
    false
}

fn build(text: &str, construction: Construction) -> Automaton {
    Automaton::from_system(&text.parse().unwrap(), construction, &common::limits()).unwrap()
}

proptest! {
    #[test]
    fn the_new_constructions_have_the_expressions_trees(text in expressions::expression()) {
        let (trees, direct) = (text.parse::<Expression>().unwrap().language_up_to(6), build(&text, Construction::Direct));
        for a in [Construction::Follow, Construction::Continuation].map(|c| build(&text, c)) {
            prop_assert_eq!(&common::language_up_to(&a, 6), &trees, "{}", a);
            prop_assert!(a.is_equivalent(&direct, &common::limits()).unwrap(), "{}", a);
        }
    }

    #[test]
    fn the_isomorphism_and_both_quotients_hold(text in expressions::expression_over(&["a", "b", "c", "c", "d"], 5)) {
        let expression: Expression = text.parse().unwrap();
        let e = E::numbered(expression.arena(), expression.root(), &mut 0);
        let follow = |p: &Position| p.as_ref().map_or(e.first(), |(f, k)| e.follow(f, *k).unwrap());
        let continuation = |p: &Position| p.as_ref().map_or(e.clone(), |(f, k)| e.continuation(f, *k).unwrap());
        let ranks = BTreeMap::from([("f", 2), ("g", 1)]);
        let side = |f: &Marked| {
            let rank = ranks.get(&*f.0).copied().unwrap_or(0);
            (f.0.clone(), Vec::from_iter((0..rank).map(|k| Some((f.clone(), k)))))
        };

        let positions = explore(None, |p| follow(p).iter().map(side).collect());
        let continuations = explore((None, e.clone()), |(_, below): &(Position, E)| {
            let pair = |(f, tuple): (Marked, Vec<E>)| (f.0.clone(), side(&f).1.into_iter().zip(tuple).collect());
            below.derivatives().into_iter().map(pair).collect()
        });
        let follows = explore(e.first(), |set| {
            set.iter().map(side).map(|(f, children)| (f, children.iter().map(follow).collect())).collect()
        });
        let equations = explore(e.unmarked(), |e| e.derivatives().into_iter().map(|(f, tuple)| (f.0, tuple)).collect());

        prop_assert_eq!(&mapped(&positions, |p| (p.clone(), continuation(p))), &continuations);
        prop_assert_eq!(&mapped(&positions, follow), &follows);
        prop_assert_eq!(&mapped(&continuations, |(_, below)| below.unmarked()), &equations);

        prop_assert!(is_isomorphic(&build(&text, Construction::Position), &positions, None));
        prop_assert!(is_isomorphic(&build(&text, Construction::Continuation), &continuations, (None, e.clone())));
        prop_assert!(is_isomorphic(&build(&text, Construction::Follow), &follows, e.first()));
        prop_assert!(is_isomorphic(&build(&text, Construction::Equation), &equations, e.unmarked()));
    }
}

#[test]
fn neither_quotient_is_always_the_smaller() {
    let states = |text| {
        [Construction::Position, Construction::Follow, Construction::Equation]
            .map(|c| build(text, c).states().len())
    };
    assert_eq!(states("f(g(a), g(a))"), [5, 4, 3]);
    assert_eq!(states("(g(c)*c + h(c))*c"), [3, 1, 3]);
}

#[test]
fn a_continuation_is_named_after_its_position() {
    let automaton = build("f(root, g(a)) + g(b)", Construction::Continuation);
    let names = Vec::from_iter(automaton.states().map(|state| automaton.state_name(state)));
    assert_eq!(names, ["root'", "f_1_1", "f_1_2", "g_3_1", "g_2_1"]);
}
