//! Families of automata whose answers grow linearly, most of them as Timbuk text.

/// Rules that are written once, and rules that are written for each step.
///
/// In them `{i}` is the step, `{j}` the next one, and `{n}` the number of steps.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub(super) name: &'static str,
    finals: &'static str,
    once: &'static str,
    each: &'static str,
}

const fn family(
    name: &'static str,
    finals: &'static str,
    once: &'static str,
    each: &'static str,
) -> Family {
    Family { name, finals, once, each }
}

#[rustfmt::skip]
pub(super) const FAMILIES: [Family; 21] = [
    family("loops",   "q{n}", "e -> q0", "a(q{i}) -> q{j}  b(q{j}) -> q{j}"),
    family("reset",   "q{n}", "e -> q0", "a(q{i}) -> q{j}  b(q{i}) -> q0"),
    family("fork",    "q{n}", "e -> q0  e -> p  c(p) -> q1", "a(q{i}) -> q{j}"),
    family("lists",   "top",  "nil -> z", "v{i} -> p{i}  cons(p{i},z) -> l{i}  cons(p{i},l{i}) -> l{i}  box(l{i}) -> top"),
    family("comb",    "q{n}", "e -> q0  a -> p  b -> p", "f(p,q{i}) -> q{j}"),
    family("wide",    "q{n}", "e -> q0", "s{i}(q{i}) -> q{j}"),
    family("star",    "top",  "", "c -> p{i}  c{i} -> p{i}  g{i}(p{i}) -> top"),
    family("finals",  "q{j}", "e -> q0", "a(q{i}) -> q{j}"),
    family("rank",    "q{n}", "e -> q0  a -> p  a -> r  b -> r", "w(p,p,r,p,r,q{i}) -> q{j}"),
    family("cycle",   "q0",   "e -> q0  a(q{n}) -> q0", "a(q{i}) -> q{j}"),
    family("islands", "q{n}", "e -> q0", "a(q{i}) -> p{i}  b(p{i}) -> q{i}  c(p{i}) -> q{j}"),
    family("twins",   "q{n}", "e -> q0  e -> r0  b(r{n}) -> q{n}", "a(q{i}) -> q{j}  a(r{i}) -> r{j}"),
    family("pairs",   "top",  "c0 -> p0", "c{j} -> p{j}  f(p{i},p{j}) -> top"),
    family("search",  "q{n}", "e -> u  a(u) -> u  b(u) -> u  b(u) -> q0", "a(q{i}) -> q{j}"),
    family("zigzag",  "q{n}", "e -> q0  a -> p", "f(p,q{i}) -> r{i}  f(r{i},p) -> q{j}"),
    family("stay",    "q{n}", "e -> q0", "a(q{i}) -> q{i}  a(q{i}) -> q{j}"),
    family("stay2",   "q{n}", "e -> q0  a -> p", "f(p,q{i}) -> q{i}  f(p,q{i}) -> q{j}"),
    family("entries", "q{n}", "", "e -> q{i}  a(q{i}) -> q{j}"),
    family("skips",   "q{n}", "e -> q0", "q{i} -> q{j}  a(q{i}) -> q{j}"),
    family("chain",   "q{n}", "e -> q0  a(q{n}) -> q0", "q{i} -> q{j}"),
    family("levels",  "q{n}", "e -> q0", "q{i} -> q{j}  op{j}(q{j},q{i}) -> q{j}"),
];

/// A text for `n` steps.
type Text = fn(usize) -> String;

/// The families in other formats: each has its name, the extension of its file, and its text.
pub(super) const OTHER_FORMATS: [(&str, &str, Text); 8] = [
    ("optional", "regex", |n| format!("(a?){{{n}}}")),
    ("choices", "regex", |n| format!("(a|b?){{{n}}}")),
    ("stars", "regex", |n| format!("(a*){{{n}}}")),
    ("range", "regex", |n| format!("a{{1,{n}}}")),
    ("tails", "regex", |n| format!("(ab?){{1,{n}}}")),
    ("strides", "regex", |n| format!("(a|aa){{{n}}}")),
    ("precedence", "rte", |n| precedence(n, "a")),
    ("brackets", "rte", |n| precedence(n, "a + brackets(X0)")),
];

/// A grammar with `n` levels of operators above these `atoms`.
fn precedence(n: usize, atoms: &str) -> String {
    let level = |i: usize| format!("X{i} = X{0} + op{i}(X{i}, X{0})\n", i + 1);
    (0..n).map(level).collect::<String>() + &format!("X{n} = {atoms}\n")
}

impl Family {
    /// Whether the order of children matters.
    pub(super) fn has_mirror(&self) -> bool {
        self.each.contains(',')
    }

    /// The automaton of `n` steps, with the children of each rule reversed if `is_mirrored`.
    pub(super) fn text(&self, n: usize, is_mirrored: bool) -> String {
        let written = |template: &str| {
            let word =
                |word: &str| match word.strip_suffix(')').and_then(|word| word.split_once('(')) {
                    Some((symbol, children)) if is_mirrored => {
                        format!("{symbol}({})", children.rsplit(',').collect::<Vec<_>>().join(","))
                    }
                    _ => word.to_owned(),
                };
            let rule = |rule: &str| rule.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n";
            template.split("  ").map(rule).collect::<String>().replace("{n}", &n.to_string())
        };
        let repeated = |template: &str| -> String {
            let text = written(template);
            let step =
                |i: usize| text.replace("{i}", &i.to_string()).replace("{j}", &(i + 1).to_string());
            (0..if template.contains("{j}") || template.contains("{i}") { n } else { 1 })
                .map(step)
                .collect()
        };
        let [finals, once, each] = [self.finals, self.once, self.each].map(repeated);
        format!("Final States {}\nTransitions\n{once}{each}", finals.replace('\n', " "))
    }
}
