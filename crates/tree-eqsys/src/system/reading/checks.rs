//! The parts of an expression or a system that can have no effect.

use hashbrown::HashSet;
use tree_core::internal::lint::{Outline, Place, Vocabulary, doubtful, few, no_effect};
use tree_core::internal::{Excerpt, IdVec};
use tree_core::{Diagnostic, Setting, Span, SymbolId};
use tree_expr::internal::Places;
use tree_expr::{ExprId, Node, VarId};

use crate::System;

const VARIABLES: Vocabulary = Vocabulary {
    node: "variable",
    root: "variable",
    rule: "equation",
    as_symbol: "put it in double quotes",
    capitals_mark_nodes: false,
    is_words: false,
};

/// A bit set of the constants that products and closures replace. The 64th and all later ones share
/// the last bit.
type Mask = u64;
const SHARED_BIT: Mask = 1 << (Mask::BITS - 1);

impl System {
    pub(super) fn warnings(&self, places: &Places) -> Vec<Diagnostic> {
        let mut bits = IdVec::<SymbolId, Mask>::from(vec![0; self.arena.alphabet().len()]);
        let mut next = 1;
        for (_, c, ..) in self.operators(places) {
            if bits[c] == 0 {
                (bits[c], next) = (next, next.max(next << 1));
            }
        }
        let mut warnings = self.shared_checks(places, &bits);

        warnings.extend(self.doubtful_sums(places));
        let (used, unused) = self.zero_variables();
        // An unused `X = 0`, as `solve` prints it, shows that `0` is meant as the empty language.
        let strays = if unused.is_empty() { places.stray_zeros() } else { &[] };
        let zeros = strays
            .iter()
            .map(|&span| (span, "`0` is the empty language, so it gives no tree here".to_owned()));
        let variables = used.into_iter().map(|variable| {
            let name = Excerpt(self.name(variable));
            (
                places.definition(variable),
                format!("the variable {name} has no tree, since `0` is the empty language"),
            )
        });
        warnings.extend(few(zeros.chain(variables), |(span, message)| {
            let warning =
                no_effect(message).at(span, "").with_help("the symbol named 0 is written `\"0\"`");
            advise_words(warning, self.highest_rank() == 0)
        }));
        if next > 1 {
            warnings.extend(self.useless_operators(places, &bits));
        }
        warnings
    }

    /// The summands that add no tree, and the sums in which `+` may be meant as a symbol.
    fn doubtful_sums(&self, places: &Places) -> Vec<Diagnostic> {
        const AS_SYMBOL: &str = "`+` is union; a symbol named + is written `\"+\"(E, F)`";
        let mut warnings = few(places.mixed_sums(), |&[plus, bar]| {
            doubtful("`+` and `|` are both read as union, so this `+` separates two alternatives")
                .at(plus, "")
                .at(bar, "")
                .with_help(format!("{AS_SYMBOL}\nif union is meant, write it with one sign"))
        });
        warnings.extend(few(places.own_summands(), |&(variable, span)| {
            let name = Excerpt(self.name(variable));
            no_effect(format!("the summand {name} adds no tree to its own equation"))
                .at(span, "")
                .with_help(AS_SYMBOL)
        }));
        warnings.extend(few(places.repeated_summands(), |&[again, first]| {
            no_effect("this summand repeats an earlier one, so it has no effect")
                .at(again, "")
                .at(first, "the earlier one")
                .with_help(AS_SYMBOL)
        }));
        warnings
    }

    /// The variables whose right side is `0`: those that some equation uses, and the others.
    pub(super) fn zero_variables(&self) -> (Vec<VarId>, Vec<VarId>) {
        let is_zero = |&variable: &VarId| self.arena.node(self.right_side(variable)) == Node::Zero;
        let zeros: Vec<_> = self.variables().filter(is_zero).collect();
        if zeros.is_empty() {
            return Default::default();
        }
        let graph = self.dependency_graph();
        let used: HashSet<_> = self.variables().flat_map(|variable| graph.uses(variable)).collect();
        zeros.into_iter().partition(|variable| used.contains(variable))
    }

    fn highest_rank(&self) -> usize {
        self.arena.alphabet().iter().map(|(_, symbol)| symbol.rank().0).max().unwrap_or(0)
    }

    /// Each product and closure as it is written: its operand, its constant, itself and its place.
    fn operators(&self, places: &Places) -> impl Iterator<Item = (ExprId, SymbolId, ExprId, Span)> {
        places.operators().filter_map(|(expr, span)| match self.arena.node(expr) {
            Node::Product(operand, c, _) | Node::Closure(operand, c) => {
                Some((operand, c, expr, span))
            }
            _ => None,
        })
    }

    /// The checks that all formats share. The outline has a node for each node of the arena,
    /// followed by one for each variable.
    fn shared_checks(&self, places: &Places, bits: &IdVec<SymbolId, Mask>) -> Vec<Diagnostic> {
        if self.right_sides.is_empty() {
            return Vec::new();
        }
        let (arena, first) = (&self.arena, self.arena.node_count());
        let own: IdVec<VarId, _> =
            self.variables().map(|v| ExprId::new(first + v.index())).collect();
        let variable = |node: ExprId| node.index().checked_sub(first).map(VarId::new);
        // A `0` is written on purpose or has its own warning, so here it counts as a tree. A product
        // may not need its right operand.
        let rules = ExprId::range(first).flat_map(|expr| {
            let children = arena.children(expr);
            let (one, other): (&[_], _) = match arena.node(expr) {
                Node::Var(v) => (std::slice::from_ref(&own[v]), None),
                Node::Sum(..) => (&children[..1], Some(&children[1..])),
                Node::Product(..) => (&children[..1], None),
                Node::Closure(..) => (&[], None),
                Node::Zero | Node::Apply(..) => (children, None),
            };
            [one].into_iter().chain(other).map(move |children| (expr, children))
        });
        let equations = own.iter().zip(&self.right_sides);
        let root = match arena.node(self.goal) {
            Node::Var(v) => own[v],
            _ => self.goal,
        };
        let bare: Vec<_> = places.bare_constants().filter(|&(c, _)| bits[c] == 0).collect();
        let outline = Outline {
            vocabulary: VARIABLES,
            len: first + own.len(),
            rules: rules.chain(equations.map(|(&own, side)| (own, std::slice::from_ref(side)))),
            roots: &[root],
            all_have_trees: false,
            undeclared: &[],
            name: &|node| variable(node).map(|v| self.name(v)),
            is_defined: &|name| self.variable(name).is_some(),
            alphabet: arena.alphabet(),
            bare: &bare,
            alternatives: &|| self.alternatives().map(|(c, v)| (c, own[v].index())).collect(),
            place: &|(Place::Use(node) | Place::Rule(node))| {
                variable(node).map(|v| places.definition(v))
            },
        };
        outline.warnings()
    }

    /// Each constant that is in a right side and not below a symbol, with the variable of that
    /// equation.
    fn alternatives(&self) -> impl Iterator<Item = (SymbolId, VarId)> {
        self.variables().flat_map(|variable| {
            let (mut stack, mut found) = (vec![self.right_side(variable)], HashSet::new());
            while let Some(expr) = stack.pop() {
                match self.arena.node(expr) {
                    Node::Apply(c, []) => {
                        found.insert(c);
                    }
                    Node::Apply(..) => {}
                    _ => stack.extend(self.arena.children(expr)),
                }
            }
            found.into_iter().map(move |c| (c, variable))
        })
    }

    /// For each node, which constants of operators may be leaves of its trees. It may overestimate.
    fn possible_leaves(&self, bits: &IdVec<SymbolId, Mask>) -> IdVec<ExprId, Option<Mask>> {
        let (arena, nodes) = (&self.arena, ExprId::range(self.arena.node_count()));
        let own = |expr| match arena.node(expr) {
            Node::Apply(c, _) | Node::Closure(_, c) => bits[c],
            _ => 0,
        };
        // On a cycle, assume that a node may have any of the leaves.
        let anywhere = nodes.clone().fold(0, |mask, expr| mask | own(expr));
        let operands = |expr| match arena.node(expr) {
            Node::Var(variable) => std::slice::from_ref(&self.right_sides[variable]),
            _ => arena.children(expr),
        };
        let mut masks = IdVec::<ExprId, _>::from(vec![None; arena.node_count()]);
        let mut stack = Vec::new();
        for root in nodes {
            stack.push((root, false));
            while let Some((expr, is_ready)) = stack.pop() {
                let mask = |expr: ExprId| masks[expr].unwrap_or(anywhere);
                if is_ready {
                    masks[expr] = Some(match arena.node(expr) {
                        Node::Product(left, c, right) => {
                            mask(left) & (!bits[c] | SHARED_BIT) | mask(right)
                        }
                        _ => operands(expr)
                            .iter()
                            .fold(own(expr), |all, &operand| all | mask(operand)),
                    });
                } else if masks[expr].is_none() {
                    masks[expr] = Some(anywhere);
                    stack.push((expr, true));
                    stack.extend(
                        operands(expr).iter().filter(|&&e| masks[e].is_none()).map(|&e| (e, false)),
                    );
                }
            }
        }
        masks
    }

    /// The products and closures that have no leaf to replace.
    fn useless_operators(&self, places: &Places, bits: &IdVec<SymbolId, Mask>) -> Vec<Diagnostic> {
        let (arena, leaves) = (&self.arena, self.possible_leaves(bits));
        let is_product = |(expr, _)| matches!(arena.node(expr), Node::Product(..));
        // If every symbol is a constant, a closure has nothing to repeat.
        let (rank, has_product) = (self.highest_rank(), places.operators().any(is_product));
        let is_flat = rank == 0 && !has_product;
        let is_absent = |operand: ExprId, c: SymbolId| leaves[operand].unwrap_or(0) & bits[c] == 0;
        let useless = self.operators(places).filter(|&(operand, c, ..)| {
            arena.node(operand) != Node::Zero && (is_flat || is_absent(operand, c))
        });
        few(useless, |(operand, c, expr, span)| {
            let name = Excerpt(arena.alphabet()[c].name());
            let message = match is_product((expr, span)) {
                true => format!(
                    "{name} is not in the left operand of this product, so nothing is replaced"
                ),
                false if is_absent(operand, c) => {
                    format!("{name} is not in the operand of this closure, so nothing repeats")
                }
                false => format!(
                    "{name} is not the child of any symbol in this closure, so nothing repeats"
                ),
            };
            let constants =
                arena.postorder(&[operand]).into_iter().filter_map(|e| match arena.node(e) {
                    Node::Apply(other, []) if other != c => {
                        Some(Excerpt(arena.alphabet()[other].name()).to_string())
                    }
                    _ => None,
                });
            let help = match &constants.take(MOST_SUGGESTED).collect::<Vec<_>>()[..] {
                [] => "the name after `.` or `*` is the leaf to replace".to_owned(),
                names => format!("name the leaf to replace, such as {}", names.join(" or ")),
            };
            advise_words(no_effect(message).at(span, "").with_help(help), rank <= 1 && !has_product)
        })
    }
}

/// The help suggests at most this many leaves of an operand.
const MOST_SUGGESTED: usize = 3;

/// Points to the formats for words, if the text `looks_like_words`.
pub(super) fn advise_words(diagnostic: Diagnostic, looks_like_words: bool) -> Diagnostic {
    if !looks_like_words {
        return diagnostic;
    }
    let hint =
        "if this is a regular expression for words, read it with {}, or with {} if `+` is union";
    diagnostic.with_hint(hint, [Setting::Format("regex"), Setting::Format("textbook")])
}
