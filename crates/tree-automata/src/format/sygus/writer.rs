//! Writes a problem in version 2, with an automaton in place of the grammar of its function.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};
use tree_core::internal::lint::{note, unsupported};
use tree_core::internal::sexpr::is_simple;
use tree_core::internal::{Excerpt, IdVec, Interner, Work};
use tree_core::{Diagnostic, DiagnosticKind, LimitError, Parsed, Symbol};

use super::grammar::Grammar;
use super::literals::Template;
use super::problem::{Function, Problem};
use super::sexpr::{Forest, Sexpr};
use super::theory::Theory;
use super::typing::Typing;
use super::upgrade::{edited, upgraded};
use crate::format::reading::Places;
use crate::{Automaton, ReadOptions, StateId, WriteError, WriteOptions};

/// A byte of a term costs this much work, since the terms are held until the end.
const BYTE_COST: usize = 4;

/// A state with only one term gets no nonterminal, if the term has at most this many bytes.
const LONGEST_INLINED: usize = 80;

/// A nonterminal: its name, its sort and its terms.
type Group<'a> = (String, &'a str, Vec<String>);

pub(super) fn write(
    automaton: &Automaton,
    options: &WriteOptions<'_>,
) -> Result<Parsed<String>, WriteError> {
    if options.problems.is_empty() {
        let error = unsupported("SyGuS is written only for a language that was read from SyGuS");
        return Err(error.with_help("an automaton alone has no sorts").into());
    }
    check_templates(automaton)?;
    let limits = &options.limits;
    let forests = options.problems.iter().map(|(text, _)| Forest::read(text, limits));
    let forests = forests.collect::<Result<Vec<_>, _>>()?;
    let problems = forests.iter().zip(&options.problems).map(|(forest, (_, function))| {
        let automaton = function.map(str::to_owned);
        Problem::new(forest, &ReadOptions { automaton, limits: *limits, ..Default::default() })
    });
    let problems = problems.collect::<Result<Vec<_>, _>>()?;
    // A grammar over other parameters cannot be used for the first problem's function.
    let parameters = problems[0].chosen.parameters.spelling();
    let (mut grammars, mut spellings, mut sort) = (Vec::new(), HashMap::new(), None);
    for (forest, problem) in forests.iter().zip(&problems) {
        if problem.chosen.parameters.spelling() != parameters {
            continue;
        }
        let mut grammar = Grammar::new(problem, limits, Places::Dropped)?;
        let read = grammar.builder.build(limits)?;
        spellings.extend(read.alphabet.iter().map(|(_, f)| f.clone()).zip(grammar.spellings));
        sort = sort.or(grammar.sorts[grammar.start].clone());
        Theory::new(forest, problem, limits)?.complete(&read, &mut grammar.sorts);
        grammars.push((read, grammar.sorts));
    }
    let (sort, mut work) = (sort.unwrap_or_default(), Work::new(limits));
    let typing = Typing::new(automaton, &grammars, &mut work)?;
    let (product, pairs) =
        typing.split(automaton, typing.sorts.find(&sort).unwrap_or(0), &mut work)?;
    if let Some(tree) = automaton.inclusion_counterexample(&product, limits)? {
        let tree = tree.to_string();
        let message = format!(
            "the tree {} does not have the sort {} in the input's grammar",
            Excerpt(&tree),
            Excerpt(&sort)
        );
        return Err(unsupported(message)
            .with_help("only terms of the function's sort are written as SyGuS")
            .into());
    }
    let mut taken: HashSet<_> =
        automaton.alphabet.iter().map(|(_, f)| f.name().to_owned()).collect();
    taken.extend(problems[0].chosen.parameters.tokens().map(str::to_owned));
    let mut writer = Writer { automaton, product, pairs, typing: &typing, spellings, taken };
    let groups = writer.groups(&sort, &mut work)?;
    let mut written = upgraded(&spliced(&forests[0], &problems[0], &groups), limits)?;
    if groups[0].2 == [groups[0].0.clone()] {
        let message = "the language is empty, and a solver will refuse a grammar with no term";
        written.warnings.push(Diagnostic::new(message).with_kind(DiagnosticKind::Unportable));
    }
    if problems[0].chosen.declarations.is_none() {
        written.warnings.push(note("this problem of version 1 is written in version 2"));
    }
    Ok(written)
}

/// Fails if an accepted tree has a leaf for only some literals of a sort.
fn check_templates(automaton: &Automaton) -> Result<(), Diagnostic> {
    let useful = automaton.trimmed();
    for rule in useful.rules() {
        let symbol = &useful.alphabet[rule.symbol];
        if Template::of(symbol).is_some_and(|template| !template.excluded.is_empty()) {
            let message = format!("SyGuS has no term for {}", Excerpt(symbol.name()));
            return Err(unsupported(message).with_help("`(Constant T)` cannot leave out a literal"));
        }
    }
    Ok(())
}

struct Writer<'a> {
    automaton: &'a Automaton,
    product: Automaton,
    /// The state of `automaton` and the class that each state of `product` stands for.
    pairs: Interner<StateId, usize>,
    typing: &'a Typing,
    spellings: HashMap<Symbol, String>,
    /// The names that no new nonterminal may have.
    taken: HashSet<String>,
}

impl<'a> Writer<'a> {
    /// An unused name similar to `wanted`, in bars if it needs them.
    fn name(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace(['|', '\\', '\r', '"'], "_");
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '<') {
            name.insert(0, 'N');
        }
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        if is_simple(&name) { name } else { format!("|{name}|") }
    }

    /// The term of each state of a trimmed automaton that has just one, and a short one. Some
    /// operators, such as `re.range`, take only constants as their arguments.
    fn single_terms(&self, useful: &Automaton) -> IdVec<StateId, Option<String>> {
        let (by_target, users) = (useful.rules_by_target(), useful.rules_by_child());
        let mut terms: IdVec<StateId, Option<String>> = vec![None; useful.state_count()].into();
        let mut missing: IdVec<_, _> = useful.rules().map(|rule| rule.children.len()).collect();
        let mut ready: Vec<_> = useful.heads.keys().filter(|&id| missing[id] == 0).collect();
        while let Some(rule) = ready.pop().map(|id| useful.rule(id)) {
            let mut term = self.spellings[&useful.alphabet[rule.symbol]].clone();
            // `(Constant T)` must be a whole production.
            if by_target[rule.target].len() > 1 || term.starts_with("(Constant ") {
                continue;
            }
            if !rule.children.is_empty() {
                let arguments = rule.children.iter().filter_map(|&child| terms[child].as_deref());
                term = format!("({term} {})", arguments.collect::<Vec<_>>().join(" "));
            }
            if term.len() <= LONGEST_INLINED {
                terms[rule.target] = Some(term);
                for &user in &users[rule.target] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        terms
    }

    /// The nonterminals, the start first.
    fn groups(&mut self, sort: &'a str, work: &mut Work) -> Result<Vec<Group<'a>>, LimitError> {
        let (by_target, sorts) = (self.product.rules_by_target(), &self.typing.sorts);
        let useful = self.product.trim();
        let states = useful.states().filter_map(|q| self.product.state(useful.state_name(q)));
        // What stands for each state as an argument: its name, or each of its terms.
        let mut uses =
            IdVec::<StateId, Vec<String>>::from(vec![Vec::new(); self.product.state_count()]);
        let (mut sorted, mut nested) = (Vec::new(), Vec::new());
        for (state, term) in states.zip(self.single_terms(&useful)) {
            match term {
                Some(term) if !self.product.is_final(state) => uses[state].push(term),
                _ if self.pairs[state][1] < sorts.len() => sorted.push(state),
                _ => nested.push(state),
            }
        }
        sorted.sort_by_key(|&state| (!self.product.is_final(state), self.pairs[state][0]));
        nested.sort_by_key(|&state| self.pairs[state][1]);
        for &state in &sorted {
            let automaton = self.automaton;
            uses[state].push(self.name(automaton.state_name(StateId::new(self.pairs[state][0]))));
        }
        let mut groups = Vec::new();
        let finals = sorted.iter().filter(|&&state| self.product.is_final(state));
        let finals: Vec<_> = finals.map(|&state| uses[state][0].clone()).collect();
        if finals.len() != 1 {
            let start = self.name("Start");
            groups.push((
                start.clone(),
                sort,
                if finals.is_empty() { vec![start] } else { finals },
            ));
        }
        for state in nested.into_iter().chain(sorted) {
            let mut terms = Vec::new();
            for rule in by_target[state].iter().map(|&id| self.product.rule(id)) {
                let symbol = &self.spellings[&self.product.alphabet[rule.symbol]];
                let arguments = rule.children.iter().map(|&child| &uses[child][..]);
                terms.append(&mut applications(symbol, arguments, work)?);
            }
            match self.pairs[state][1] {
                class if class < sorts.len() => {
                    groups.push((uses[state][0].clone(), &sorts[class], terms))
                }
                _ => uses[state] = terms,
            }
        }
        Ok(groups)
    }
}

/// `symbol` applied to each choice of one term for each argument.
fn applications<'a>(
    symbol: &str,
    arguments: impl ExactSizeIterator<Item = &'a [String]> + Clone,
    work: &mut Work,
) -> Result<Vec<String>, LimitError> {
    if arguments.len() == 0 || arguments.clone().any(<[_]>::is_empty) {
        return Ok(Vec::from_iter((arguments.len() == 0).then(|| symbol.to_owned())));
    }
    let mut starts = vec![format!("({symbol}")];
    for choices in arguments {
        let pairs = starts.iter().flat_map(|start| choices.iter().map(move |term| (start, term)));
        let longer = pairs.map(|(start, term)| {
            work.spend(BYTE_COST * (size_of::<String>() + start.len() + term.len()))?;
            Ok(format!("{start} {term}"))
        });
        starts = longer.collect::<Result<_, LimitError>>()?;
    }
    Ok(starts.into_iter().map(|start| start + ")").collect())
}

fn grammar_text(groups: &[(String, impl AsRef<str>, Vec<String>)]) -> String {
    let declarations = groups.iter().map(|(name, sort, _)| format!("({name} {})", sort.as_ref()));
    let mut text = format!("\n  ({})\n  (", declarations.collect::<Vec<_>>().join(" "));
    for (position, (name, sort, terms)) in groups.iter().enumerate() {
        let indent = if position == 0 { "" } else { "\n   " };
        let _ = write!(text, "{indent}({name} {} ({}))", sort.as_ref(), terms.join(" "));
    }
    text + ")"
}

/// The grammar of a version 1 function in the form of version 2, with `Start` first.
fn converted(function: Function<'_>) -> Option<String> {
    let groups = function.rules.filter(|_| function.declarations.is_none())?.items().map(|group| {
        let [name, sort, terms] = group.tuple("").ok()?;
        Some((name.spelling(), sort.spelling(), terms.items().map(Sexpr::spelling).collect()))
    });
    let mut groups = groups.collect::<Option<Vec<_>>>()?;
    groups.sort_by_key(|(name, ..)| name != "Start");
    Some(grammar_text(&groups))
}

/// The problem's text with `groups` as the grammar of its function, and with the other grammars and
/// the sorts in the shape of version 2.
fn spliced(forest: &Forest<'_>, problem: &Problem<'_>, groups: &[Group<'_>]) -> String {
    let grammars = problem.functions.iter().filter_map(|&function| {
        let is_chosen = function.name.span() == problem.chosen.name.span();
        let text = if is_chosen { grammar_text(groups) } else { converted(function)? };
        Some((function.grammar_span()?, text))
    });
    let sorts = forest.old_bit_vectors().map(|span| (span, "_ BitVec".to_owned()));
    edited(forest.text, grammars.chain(sorts).collect()).trim_end().replace("\r\n", "\n") + "\n"
}
