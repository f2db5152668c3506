//! The main job: from a language to an expression, which is verified on request.

use std::cell::Cell;
use std::time::Instant;

use tree_automata::Difference;
use tree_automata::internal::{Route, Verdict, verify_through};
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, DiagnosticKind, Limit, LimitError, Setting};
use tree_eqsys::{Form, Method, Reason, Solution, SolveError, Steps};
use tree_words::{EpsilonNfa, Solved, WordAutomaton};

use super::{Language, note};
use crate::{Description, Error, ErrorKind, Notation, Resolution, SolveOptions, WordSolution};

/// A tree on which a result differs from the input, and the variable concerned if there are several.
type Fault = (Option<String>, Difference);

impl Language {
    /// A short rational expression for the language.
    ///
    /// ```
    /// use kleene::{Form, Language, SolveOptions};
    ///
    /// let even: Language = "Final States even
    ///     Transitions  z -> even  s(even) -> odd  s(odd) -> even".parse()?;
    /// let options = SolveOptions::default().verify(true);
    /// assert_eq!(even.expression(&options)?.to_string(), "s(s(x))*x .x z");
    /// assert_eq!(even.expression(&options.form(Form::Equations))?.result().size().0, 5);
    /// # Ok::<(), kleene::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the options contradict each other, or the verification fails.
    pub fn expression(&self, options: &SolveOptions) -> Result<Resolution, Error> {
        if self.has_classes() {
            return self.with_single_letters()?.expression(options);
        }
        let solver = self.solver(options)?;
        let (mut fates, between) = (Vec::new(), Cell::default());
        let solve = |report: &mut Report| {
            let conversion = self.named_description(&solver).expression(&solver);
            let conversion = conversion.map_err(|error| advise(error, solver.method))?;
            report.stats.push(("candidate", conversion.candidate.to_string()));
            if options.steps && conversion.automaton.is_some() {
                let solved =
                    note(format!("the steps solve the {} automaton", conversion.candidate));
                let hint = "{} solves the input as it is";
                report.notes.push(solved.with_hint(hint, [Setting::Effort("fast")]));
            } else if conversion.solution.steps().is_some_and(Steps::has_new_names) {
                let renamed = note("the steps give the input's variables new names");
                report
                    .notes
                    .push(renamed.with_hint("{} keeps their own", [Setting::Effort("fast")]));
            }
            fates.extend(conversion.fates.iter().map(|(name, fate)| format!("{name} {fate}")));
            let (solution, intermediates) = conversion.into_parts();
            between.set(intermediates);
            self.reported(solution, options, report)
        };
        let verify = |solution: &Solution| {
            let input = self.description().original();
            let verdict = verify_through(input, &between.take(), solution.system(), &self.limits)?;
            Ok(verdict.map(|difference| (None, difference)))
        };
        let mut resolution = self.resolve(options, solver.method, Notation::Term, solve, verify)?;
        if options.stats {
            resolution.stats.push(("why this candidate", fates.join("; ")));
        }
        Ok(resolution)
    }

    /// An expression for every variable of a system, or every state of an automaton.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression).
    pub fn solve(&self, options: &SolveOptions) -> Result<Resolution, Error> {
        if self.has_classes() {
            return self.with_single_letters()?.solve(options);
        }
        let solver = self.solver(options)?;
        let solve = |report: &mut Report| {
            let solution = self.description().solve(&solver);
            let solution = solution.map_err(|error| advise(error, solver.method))?;
            self.reported(solution, options, report)
        };
        let verify = |solution: &Solution| {
            let verdict = self.description().verdict_on_each(solution.system(), &self.limits)?;
            Ok(verdict.map(|(variable, difference)| (Some(variable), difference)))
        };
        self.resolve(options, solver.method, Notation::Term, solve, verify)
    }

    /// A short regular expression, for words or for any language whose trees are all unary.
    ///
    /// ```
    /// use kleene::{Format, Input, Language};
    ///
    /// let words = Language::read(Input::new("X = aX + b").format(Format::Textbook))?;
    /// assert_eq!(words.regex(&Default::default())?.to_string(), "a*b");
    /// # Ok::<(), kleene::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression), and if a tree of the language branches.
    pub fn regex(&self, options: &SolveOptions) -> Result<Resolution<WordSolution>, Error> {
        let solver = options.for_words(self.limits)?;
        let words = WordAutomaton::new(self.automaton()?, options.first_letter);
        let words = self.blame(words.map_err(|error| {
            error.with_hint("{} takes any trees", [Setting::Operation("expression")])
        }))?;
        // The equations and the classroom solution are those of the automaton as the student drew it.
        let is_classroom = (solver.method == Method::Paper || options.form == Form::Equations)
            && self.kind == super::Kind::Words
            && options.first_letter == tree_words::FirstLetter::Root;
        let drawn = is_classroom.then(|| EpsilonNfa::as_drawn(words.clone(), &self.annotations));
        let states = drawn.as_ref().map_or(&words, |drawn| drawn.states());
        let solver = solver.order(self.blame(states.elimination_order(&options.order))?);
        let solve = |report: &mut Report| {
            if words.leaves().len() > 1 {
                let reading = note(
                    "this is read as trees with several leaves, so each leaf but `nil` is a letter",
                );
                let syntaxes = [Setting::Format("regex"), Setting::Format("textbook")];
                report
                    .notes
                    .push(reading.with_hint("a regular expression needs {} or {}", syntaxes));
            }
            if options.form == Form::Equations {
                let equations = match &drawn {
                    Some(drawn) => drawn.equations(&self.limits)?,
                    None => words.equations(&self.limits)?,
                };
                report.stats.push(("size", equations.size().to_string()));
                return Ok(WordSolution::Equations(equations));
            }
            words.check_syntax(solver.syntax)?;
            let mut solved = match &drawn {
                Some(drawn) => drawn.classroom_solution(&solver),
                None => words.regex(&solver),
            };
            if options.first_letter == tree_words::FirstLetter::Root
                && let Ok(Some(typed)) = self.regular_expression_as_written()
            {
                solved = Solved::or_typed(solved, &typed, &solver);
            }
            let solved = solved.map_err(|error| advise_words(error, solver.method))?;
            report.notes.extend(solved.warnings.iter().cloned());
            report.stats.push(("width", solved.regex.width().to_string()));
            report.stats.push(("size", solved.regex.size().to_string()));
            Ok(WordSolution::Regex(solved))
        };
        let verify = |solution: &WordSolution| {
            let difference = match solution {
                WordSolution::Regex(solved) => solved.regex.verify(&words, &self.limits)?,
                WordSolution::Equations(equations) => equations.verify(&words, &self.limits)?,
            };
            Ok(Verdict { difference, route: Route::Inclusion }.map(|difference| (None, difference)))
        };
        self.resolve(options, solver.method, Notation::Word, solve, verify)
    }

    /// Solves, and then verifies if the options ask for it. A fault is shown in `notation`.
    fn resolve<T>(
        &self,
        options: &SolveOptions,
        method: Method,
        notation: Notation,
        solve: impl FnOnce(&mut Report) -> Result<T, Error>,
        verify: impl FnOnce(&T) -> Result<Verdict<Fault>, Error>,
    ) -> Result<Resolution<T>, Error> {
        let mut report = Report::new(self.description(), options.stats);
        let result = self.blame(solve(&mut report))?;
        report.lap("solving");
        if options.verify {
            let route = self.blame(confirm(verify(&result), notation))?;
            report.lap("verifying");
            report.reasons.push(("verified by", route.to_string()));
        }
        let Report { notes, mut stats, reasons, .. } = report;
        stats.extend(reasons);
        if !options.stats {
            stats.clear();
        }
        Ok(Resolution { result, method, is_verified: options.verify, notes, stats })
    }

    /// Adds the notes and statistics of a solution for trees to `report`. If the options ask for
    /// origins, the solution is returned with those comments.
    fn reported(
        &self,
        solution: Solution,
        options: &SolveOptions,
        report: &mut Report,
    ) -> Result<Solution, Error> {
        if options.method == Some(Method::Paper) && options.form == Form::Equations {
            let unused = Diagnostic::new("equations are not solved, so the method has no effect");
            report.notes.push(unused.with_kind(DiagnosticKind::NoEffect).with_hint(
                "{} gives the input's own equations, with summands merged",
                [Setting::Effort("fast")],
            ));
        }
        if let Description::System(system) = self.description()
            && let Some(cycle) = system.unguarded_cycle()
        {
            report.notes.push(note(cycle.to_string()));
        }
        if let reason @ (Reason::TooLong { .. } | Reason::OutOfWork { .. }) = solution.reason() {
            let shared = note(format!("{reason}, so this is the shared form"));
            report
                .notes
                .push(shared.with_hint("{} asks for one expression", [Setting::Form("flat")]));
        }
        report.stats.push(("form", solution.form().to_string()));
        report.stats.push(("size", solution.size().to_string()));
        report.reasons.push(("why this form", solution.reason().to_string()));
        if options.origins { self.with_origins(solution) } else { Ok(solution) }
    }
}

/// What a resolution tells the user besides its result.
struct Report {
    notes: Vec<Diagnostic>,
    stats: Vec<(&'static str, String)>,
    /// The last lines of the statistics.
    reasons: Vec<(&'static str, String)>,
    /// When the running phase began. The clock is read only on request, since some targets have none.
    since: Option<Instant>,
}

impl Report {
    fn new(input: &Description, is_timed: bool) -> Self {
        let input = match input {
            Description::Automaton(a) => {
                format!("{} states, {} rules", a.states().len(), a.rules().len())
            }
            Description::System(system) => {
                format!("{} equations, size {}", system.variables().len(), system.size())
            }
        };
        let since = is_timed.then(Instant::now);
        Self { notes: Vec::new(), stats: vec![("input", input)], reasons: Vec::new(), since }
    }

    fn lap(&mut self, phase: &'static str) {
        if let Some(since) = &mut self.since {
            let time = std::mem::replace(since, Instant::now()).elapsed();
            self.stats.push((phase, format!("{:.1} ms", time.as_secs_f64() * 1e3)));
        }
    }
}

/// Fails unless a verification ended and found no fault. Returns the route that decided.
fn confirm(verdict: Result<Verdict<Fault>, Error>, notation: Notation) -> Result<Route, Error> {
    let stopped = "it was the verification that stopped; without {} there is a result";
    let verdict = verdict.map_err(|e| e.with_hint(stopped, [Setting::Verify]))?;
    let Some((variable, difference)) = verdict.difference else { return Ok(verdict.route) };
    let part = variable.map(|name| format!(" for {}", Excerpt(&name))).unwrap_or_default();
    let (has, tree) = match &difference {
        Difference::OnlyFirst(tree) => ("lacks the", notation.display(tree)),
        Difference::OnlySecond(tree) => ("has the extra", notation.display(tree)),
    };
    let member = if notation == Notation::Word { "word" } else { "tree" };
    let cause = format!("verification failed: the result{part} {has} {member} {tree}");
    let advice = "this is a bug in kleene; please report it with the input";
    Err(Error::new(ErrorKind::Unverified, Diagnostic::new(cause).with_help(advice)))
}

/// The error, with the other ways to a result where there are any.
pub(super) fn advise(error: SolveError, method: Method) -> Error {
    let mut error = Error::from(error);
    let ErrorKind::Limit(LimitError { limit, .. }) = error.kind() else { return error };
    if limit == Limit::Size {
        error = error.with_hint("{} writes each part once", [Setting::Form("shared")]);
    }
    if method == Method::Paper {
        let hint = "the paper's method copies each solved equation; {} does not";
        error = error.with_hint(hint, [Setting::Method("compact")]);
    }
    error
}

/// As [`advise`], for a regular expression.
fn advise_words(cause: LimitError, method: Method) -> Error {
    let mut error = Error::from(cause);
    if method == Method::Paper {
        error = error.with_hint("{} finds far shorter results", [Setting::Method("compact")]);
    }
    if matches!(cause.limit, Limit::Size | Limit::Work) {
        let hint = "{} is never larger than the automaton";
        error = error.with_hint(hint, [Setting::Form("equations")]);
    }
    error
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_result_is_an_error_with_the_tree() {
        let input: Language = "a + f(b)".parse().unwrap();
        let verify = |result: &tree_eqsys::System| {
            Ok(verify_through(
                input.description().original(),
                &Default::default(),
                result,
                input.limits(),
            )?
            .map(|found| (None, found)))
        };
        let options = SolveOptions::default().verify(true);
        let wrong = |_: &mut Report| Ok("a".parse().unwrap());
        let outcome = input.resolve(&options, Method::Compact, Notation::Term, wrong, verify);
        let error = outcome.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unverified);
        assert_eq!(error.to_string(), "verification failed: the result lacks the tree f(b)");
    }
}
