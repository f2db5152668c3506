//! Shows how an automaton reads a tree or a word.

use tree_automata::{Matcher, Run, StateId};
use tree_core::internal::Quoted;
use tree_core::{Symbol, Term};
use tree_words::EpsilonNfa;

use super::{Kind, Language};
use crate::{Error, Tree};

impl Language {
    /// How the automaton reads a tree, as `kleene accepts --run` prints it.
    ///
    /// An accepted tree gives a line for each node with its state, and an accepted word its path.
    /// Both include moves on the empty word. A rejected word gives the states that it leads through,
    /// and a line that says where it gets stuck. A rejected tree gives nothing.
    pub fn run(&self, tree: &Tree) -> Result<Option<String>, Error> {
        let term: &Term = &*tree.to_term()?;
        let own = &*self.in_own_symbols(term);
        let accepted =
            self.with_matcher(|matcher| matcher.run(own).map(|run| self.accepting(&run, term)))?;
        if accepted.is_none()
            && let Some((automaton, tree)) = self.with_literals_of(tree)?
        {
            let (term, mut matcher) = (tree.to_term(&self.limits)?, Matcher::new(&automaton));
            return Ok(matcher.run(&term).map(|run| self.notation().display_run(&run).to_string()));
        }
        if accepted.is_some() || self.kind != Kind::Words {
            return Ok(accepted);
        }
        let (leaf, letters) = term.preorder().split_last().expect("a tree has a node");
        let is_word = letters.iter().all(|symbol| symbol.rank().0 == 1)
            && self.automaton()?.alphabet().find(leaf.name(), leaf.rank()).is_some();
        if !is_word {
            return Ok(None);
        }
        let nfa = self.epsilon_nfa()?;
        let names = own.preorder()[..letters.len()].iter().map(Symbol::name);
        Ok(Some(self.rejecting(&nfa, letters, &nfa.trace(names, &self.limits)?)))
    }

    /// The text of an accepting run on `term`.
    fn accepting(&self, run: &Run<'_>, term: &Term) -> String {
        let written = self.annotations.as_written.as_ref();
        let before: Vec<Vec<&str>> = written.map_or_else(Vec::new, |written| {
            let names = |path: Vec<_>| path.into_iter().map(|q| written.rules.state_name(q));
            written.states_before(run).into_iter().map(|path| names(path).collect()).collect()
        });
        let name = |symbol| self.notation().display_symbol(symbol);
        if self.kind == Kind::Trees {
            return match written {
                Some(_) => run.display_through(name, &before).to_string(),
                None => self.notation().display_run(run).to_string(),
            };
        }
        let mut path = String::new();
        for (at, ((_, state), symbol)) in run.nodes().zip(term.preorder()).enumerate() {
            path += &Quoted(state).to_string();
            // A word is read in the direction opposite to that of its tree's rules.
            for state in before.get(at).into_iter().flatten().rev() {
                path += &format!(" -ε-> {}", Quoted(state));
            }
            if !symbol.is_constant() {
                path += &format!(" -{}-> ", name(symbol));
            }
        }
        path
    }

    /// The text for a rejected word, which leads through `sets`.
    fn rejecting(&self, nfa: &EpsilonNfa, word: &[Symbol], sets: &[Vec<StateId>]) -> String {
        let sets = sets.strip_suffix(&[Vec::new()]).unwrap_or(sets);
        let Some(last) = sets.last() else { return "stuck: there is no initial state".to_owned() };
        let are_single = sets.iter().all(|set| set.len() == 1);
        let show = |set: &[StateId]| {
            let names: Vec<_> =
                set.iter().map(|&state| Quoted(nfa.states().name(state)).to_string()).collect();
            if are_single { names.concat() } else { format!("{{{}}}", names.join(", ")) }
        };
        let name = |symbol| self.notation().display_symbol(symbol);
        let mut path = show(&sets[0]);
        for (letter, set) in word.iter().zip(&sets[1..]) {
            path += &format!(" -{}-> {}", name(letter), show(set));
        }
        let (position, last) = (sets.len(), show(last));
        let reason = match word.get(position - 1).map(name) {
            Some(letter) if are_single => {
                format!("stuck at letter {position}: {last} has no transition on {letter}")
            }
            Some(letter) => {
                format!(
                    "stuck at letter {position}: no state of {last} has a transition on {letter}"
                )
            }
            None if are_single => format!("the word ends in {last}, which is not final"),
            None => format!("the word ends in {last}, and none of these is final"),
        };
        format!("{path}\n{reason}")
    }
}
