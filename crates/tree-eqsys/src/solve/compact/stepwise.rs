//! Carries out a plan as steps on the equations. It reaches the expression that
//! [`flat`](super::flat) writes directly, but each step rewrites a whole equation.
//!
//! An equation grows with each step, so the steps together could be quadratic in size. Once an
//! equation is too long to read it is abandoned, and one last step gives the whole result.

use tree_core::internal::{IdVec, Work};
use tree_core::{LimitError, Size};
use tree_expr::{ExprId, VarId};

use super::flat::{self, Placeholders, bind};
use super::measure::{Entry, Half, Measured};
use super::plan::Definition;
use super::view::NamedGrammar;
use crate::solve::grammar::Grammar;
use crate::system::{Recorder, factorized};
use crate::{Form, Options, Solution, Step, StepKind, System, arden};

/// An equation is abandoned once it is larger than this divided by the number of variables.
const ALL_STEPS: usize = 2_000_000;
/// An equation of at most this size is never abandoned, however many variables there are.
const ALWAYS_SHOWN: usize = 200;
/// The bytes that a step keeps for each node of its equation.
const NODE_WORK: usize = 200;

/// An equation `variable = body + base` from whose body a scope is being eliminated.
struct Frame<'a> {
    variable: VarId,
    /// `None` for the outermost scope.
    entry: Option<Entry>,
    body: ExprId,
    base: ExprId,
    waiting: &'a [Entry],
    /// Whether it, or an equation that it needs, became too long to show.
    is_abandoned: bool,
}

struct Elimination<'a> {
    view: NamedGrammar,
    grammar: &'a Grammar,
    plan: &'a Measured,
    placeholders: &'a Placeholders,
    /// For each solved equation, the definition that was used, and the solution unless it was
    /// abandoned.
    solved: IdVec<VarId, Option<(Definition, Option<ExprId>)>>,
    longest: Size,
    recorder: Recorder,
    work: Work,
}

pub(super) fn write(
    mut view: NamedGrammar,
    grammar: &Grammar,
    plan: &Measured,
    placeholders: &Placeholders,
    options: &Options,
) -> Result<Solution, LimitError> {
    let root = VarId::new(0);
    let scope = plan.scope(plan.outermost());
    let mut equations: Vec<_> =
        view.right_sides.iter_enumerated().map(|(v, &expr)| (v, expr)).collect();
    // If nothing uses the root, its own equation receives the result. Otherwise a new one does.
    let (variable, body, waiting) = if grammar.uses()[Grammar::ROOT] == 0 {
        (root, view.right_sides[root], &scope[1..])
    } else {
        let arena = &mut view.arena;
        let goal = arena.variable(&view.spare_name);
        equations.insert(0, (goal, arena.var(root)));
        (goal, arena.var(root), scope)
    };
    let mut recorder = Recorder::new(true);
    recorder.record(StepKind::Start, equations);
    let base = view.arena.zero();
    let solved = IdVec::from(vec![None; view.right_sides.len()]);
    let work = Work::new(&options.limits);
    let longest = Size((ALL_STEPS / grammar.len()).max(ALWAYS_SHOWN) as u64);
    let mut run =
        Elimination { view, grammar, plan, placeholders, solved, longest, recorder, work };
    let result =
        run.eliminate(Frame { variable, entry: None, body, base, waiting, is_abandoned: false })?;
    let result = match result {
        Some(result) => result,
        None => {
            let whole =
                flat::write(&mut run.view.arena, grammar, plan, placeholders, &mut run.work)?;
            run.recorder.record(StepKind::Assemble(variable), [(variable, whole)]);
            whole
        }
    };
    let system = System::of_expression(&run.view.arena, result);
    let mut steps = run.recorder.finish(&run.view.arena);
    if let Some(steps) = &mut steps
        && variable != root
    {
        drop_alias(&mut steps.steps, variable, root);
    }
    Ok(Solution::new(system, Form::Flat, steps))
}

/// Drops the first equation, `alias = root`, if the steps solve the root once and then only copy its
/// solution to the alias. The later steps then go on in the root's own equation.
fn drop_alias(steps: &mut Vec<Step>, alias: VarId, root: VarId) {
    let Some(copy) = steps.iter().rposition(|step| step.kind.variable() == Some(root)) else {
        return;
    };
    if steps[copy].kind != StepKind::Substitute(root)
        || steps[copy - 1].kind != StepKind::Contract(root)
        || steps[1..].iter().position(|step| step.changed[0].variable == alias) != Some(copy - 1)
    {
        return;
    }
    steps.remove(copy);
    steps[0].changed.remove(0);
    for step in &mut steps[copy..] {
        if step.changed[0].variable == alias {
            step.changed[0].variable = root;
        }
        if step.kind == StepKind::Assemble(alias) {
            step.kind = StepKind::Assemble(root);
        }
    }
}

impl<'a> Elimination<'a> {
    /// The result, unless an equation was abandoned.
    fn eliminate(&mut self, outermost: Frame<'a>) -> Result<Option<ExprId>, LimitError> {
        let mut frames = vec![outermost];
        loop {
            self.work.spend(1)?;
            let frame = frames.last_mut().expect("the outermost frame returns");
            let Some(&entry) = frame.waiting.first() else {
                let Some(entry) = frame.entry else {
                    return Ok((!frame.is_abandoned).then_some(frame.body));
                };
                let solution = (!frame.is_abandoned).then(|| self.contract(entry, frame));
                self.solved[frame.variable] = Some((entry.definition, solution));
                frames.pop();
                continue;
            };
            let Some(variable) = self.view.variables[entry.nonterminal] else {
                frame.waiting = &frame.waiting[1..];
                continue;
            };
            let original = self.view.right_sides[variable];
            if self.solved[variable].take_if(|(by, _)| *by != entry.definition).is_some() {
                self.recorder.record(StepKind::Restore(variable), [(variable, original)]);
            }
            match self.solved[variable] {
                None if self.plan.is_loop(entry.definition) => {
                    frames.push(self.split(entry, variable))
                }
                solved => {
                    frame.waiting = &frame.waiting[1..];
                    let is_short = |expr| self.view.arena.size(expr) <= self.longest;
                    let definition = solved.map_or(Some(original), |(_, expr)| expr);
                    if let Some(definition) = definition
                        && is_short(definition)
                        && is_short(frame.body)
                        && !frame.is_abandoned
                    {
                        self.place(entry, variable, definition, frame)?;
                    } else {
                        frame.is_abandoned = true;
                    }
                }
            }
        }
    }

    fn split(&mut self, entry: Entry, variable: VarId) -> Frame<'a> {
        let [body, base] = [Half::Recursive, Half::Base]
            .map(|half| self.view.sum(self.plan.alternatives(self.grammar, entry, half)));
        let changed = [(variable, self.view.arena.sum_without_zero(body, base))];
        self.recorder.record(StepKind::Split { variable, recursive: body, rest: base }, changed);
        Frame {
            variable,
            entry: Some(entry),
            body,
            base,
            waiting: self.plan.scope(entry.definition),
            is_abandoned: false,
        }
    }

    /// Substitutes or binds `variable`, whose right side is `definition`, in the body of `frame`.
    fn place(
        &mut self,
        entry: Entry,
        variable: VarId,
        definition: ExprId,
        frame: &mut Frame<'_>,
    ) -> Result<(), LimitError> {
        let arena = &mut self.view.arena;
        self.work.spend(NODE_WORK * arena.postorder(&[frame.body]).len())?;
        let kind = match self.placeholders[entry.nonterminal] {
            Some(c) if !entry.is_inlined => {
                let leaf = arena.leaf(c);
                let user = arena.substitute(frame.body, variable, leaf);
                frame.body = bind(arena, user, c, definition);
                StepKind::Bind(variable, c)
            }
            _ => {
                frame.body = arena.substitute(frame.body, variable, definition);
                StepKind::Substitute(variable)
            }
        };
        self.recorder
            .record(kind, [(frame.variable, arena.sum_without_zero(frame.body, frame.base))]);
        Ok(())
    }

    fn contract(
        &mut self,
        entry: Entry,
        &Frame { variable, body, base, .. }: &Frame<'_>,
    ) -> ExprId {
        let c = self.placeholders[entry.nonterminal].expect("a loop has a placeholder");
        let arena = &mut self.view.arena;
        let (product, a) = factorized(arena, variable, (body, base), c);
        self.recorder.record(StepKind::Factorize(variable, c), [(variable, product)]);
        let solution = arden(arena, a, c, base);
        self.recorder.record(StepKind::Contract(variable), [(variable, solution)]);
        solution
    }
}
