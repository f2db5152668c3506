//! The wire formats of systems and steps.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tree_core::internal::wire::{Kind, Version, WireSymbol};
use tree_expr::VarId;
use tree_expr::internal::{NodeTable, WireNode};

use crate::{StepKind, Steps, System};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WireSystem<'a> {
    kind: Kind,
    version: Version,
    symbols: Vec<WireSymbol<'a>>,
    variables: Vec<Cow<'a, str>>,
    nodes: Vec<WireNode>,
    right_sides: Vec<usize>,
    goal: usize,
}

impl Serialize for System {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let NodeTable { symbols, nodes, roots: mut right_sides } =
            NodeTable::write(&self.arena, &self.roots());
        let goal = right_sides.pop().expect("the goal is the last root");
        let variables = self.variables().map(|variable| self.name(variable).into()).collect();
        let (kind, version) = (Kind::System, Version);
        WireSystem { kind, version, symbols, variables, nodes, right_sides, goal }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for System {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WireSystem { kind, symbols, variables, nodes, right_sides: mut roots, goal, .. } =
            WireSystem::deserialize(deserializer)?;
        kind.expect(Kind::System)?;
        roots.push(goal);
        let table = NodeTable { symbols, nodes, roots };
        let (arena, mut right_sides) = table.read(&variables).map_err(D::Error::custom)?;
        let goal = right_sides.pop().expect("the goal is the last root");
        Self::new(arena, right_sides, goal).map_err(D::Error::custom)
    }
}

#[derive(Serialize)]
struct WireSteps<'a> {
    kind: Kind,
    version: Version,
    symbols: Vec<WireSymbol<'a>>,
    variables: Vec<&'a str>,
    nodes: Vec<WireNode>,
    steps: Vec<WireStep<'a>>,
}

#[derive(Serialize)]
struct WireStep<'a> {
    step: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    variable: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constant: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recursive: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rest: Option<usize>,
    changed: Vec<WireEquation<'a>>,
}

#[derive(Serialize)]
struct WireEquation<'a> {
    variable: &'a str,
    right_side: Option<usize>,
}

impl Serialize for Steps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let arena = &self.arena;
        let NodeTable { symbols, nodes, roots } =
            NodeTable::write(arena, &self.expressions().collect::<Vec<_>>());
        let mut roots = roots.into_iter();
        let steps = self.iter().map(|step| {
            let is_split = matches!(step.kind, StepKind::Split { .. });
            let mut half = || if is_split { roots.next() } else { None };
            WireStep {
                step: step.kind.name(),
                variable: step.kind.variable().map(|variable| arena.variable_name(variable)),
                constant: step.kind.constant().map(|c| arena.alphabet()[c].name()),
                recursive: half(),
                rest: half(),
                changed: Vec::from_iter(step.changed.iter().map(|equation| WireEquation {
                    variable: arena.variable_name(equation.variable),
                    right_side: roots.next(),
                })),
            }
        });
        let steps = steps.collect();
        let variables =
            VarId::range(arena.variable_count()).map(|v| arena.variable_name(v)).collect();
        WireSteps { kind: Kind::Steps, version: Version, symbols, variables, nodes, steps }
            .serialize(serializer)
    }
}
