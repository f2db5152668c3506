//! The literals of SMT-LIB's basic sorts, and the leaf `(Constant T)` that stands for them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use num_bigint::BigUint;
use tree_core::Symbol;
use tree_core::internal::Scanner;

/// How the name of a template starts.
const CONSTANT: &str = "Constant ";
/// What stands between a template's sort and the literals that it leaves out.
const EXCEPT: &str = " except ";
/// Among those, this stands for the numbers that are written with an operator: `(- 7)`, `(/ 1 2)`.
pub(super) const COMPOUNDS: &str = "(- _)";

/// The operators that version 2 of SyGuS renamed.
const RENAMED: [[&str; 2]; 5] = [
    ["int.to.str", "str.from_int"],
    ["str.to.int", "str.to_int"],
    ["str.to.re", "str.to_re"],
    ["str.in.re", "str.in_re"],
    ["re.nostr", "re.none"],
];

/// A sort whose literals are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Basic {
    Bool,
    Int,
    Real,
    String,
    BitVec(usize),
}

impl Basic {
    /// The sort with this normal form.
    pub(super) fn named(sort: &str) -> Option<Self> {
        Some(match sort {
            "Bool" => Self::Bool,
            "Int" => Self::Int,
            "Real" => Self::Real,
            "String" => Self::String,
            _ => Self::BitVec(sort.strip_prefix("(_ BitVec ")?.strip_suffix(')')?.parse().ok()?),
        })
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::BitVec(width) => format!("(_ BitVec {width})"),
            _ => format!("{self:?}"),
        }
    }

    /// The sort of a leaf that is a literal. A numeral is taken for an integer.
    pub(super) fn of_literal(name: &str) -> Option<Self> {
        let number = name.strip_prefix('-').unwrap_or(name);
        if is_numeral(number) {
            Some(Self::Int)
        } else if number.split_once('.').is_some_and(|(a, b)| is_numeral(a) && is_numeral(b)) {
            Some(Self::Real)
        } else if name == "true" || name == "false" {
            Some(Self::Bool)
        } else if name.len() > 1 && name.starts_with('"') && name.ends_with('"') {
            Some(Self::String)
        } else {
            bit_vector(name).map(|(_, width)| Self::BitVec(width))
        }
    }

    pub(super) fn has_literal(self, name: &str) -> bool {
        Self::of_literal(name)
            .is_some_and(|own| own == self || (own, self) == (Self::Int, Self::Real))
    }

    /// Whether some of its numbers are written with this operator.
    pub(super) fn has_operator(self, symbol: &Symbol) -> bool {
        matches!(
            (self, symbol.name(), symbol.rank().0),
            (Self::Int | Self::Real, "-", 1) | (Self::Real, "/", 2)
        )
    }

    /// Its literal with this number, in some order, if it has so many.
    fn literal(self, number: usize) -> Option<String> {
        match self {
            Self::Bool => ["false", "true"].get(number).map(|&name| name.to_owned()),
            Self::Int => Some(number.to_string()),
            Self::Real => Some(format!("{number}.0")),
            Self::String => Some(format!("\"{number}\"")),
            Self::BitVec(width) => {
                let fits = (usize::BITS - number.leading_zeros()) as usize <= width;
                fits.then(|| format!("(_ bv{number} {width})"))
            }
        }
    }
}

fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value and the width of `#x0F`, `#b1111` or `(_ bv15 4)`.
fn bit_vector(name: &str) -> Option<(BigUint, usize)> {
    let (digits, radix, width) = if let Some(digits) = name.strip_prefix("#x") {
        (digits, 16, 4 * digits.len())
    } else if let Some(digits) = name.strip_prefix("#b") {
        (digits, 2, digits.len())
    } else {
        let (digits, width) = name.strip_prefix("(_ bv")?.strip_suffix(')')?.split_once(' ')?;
        (digits, 10, width.parse().ok()?)
    };
    Some((BigUint::parse_bytes(digits.as_bytes(), radix)?, width))
}

/// The digits of version 1's `-7`, which version 2 writes `(- 7)`.
pub(super) fn negated(name: &str) -> Option<&str> {
    name.strip_prefix('-').filter(|_| Basic::Real.has_literal(name))
}

/// The name that version 2 has for an operator of version 1, if that is another.
pub(super) fn renamed(name: &str) -> Option<&'static str> {
    RENAMED.iter().find(|[old, _]| *old == name).map(|[_, new]| *new)
}

/// One name for all the spellings of an operator or a bit vector.
pub(super) fn canonical(name: &str) -> Cow<'_, str> {
    match bit_vector(name) {
        Some((value, width)) => format!("(_ bv{value} {width})").into(),
        None => renamed(name).unwrap_or(name).into(),
    }
}

/// A leaf that stands for the literals of a sort. Its name says which: `Constant Int`, or after an
/// operation perhaps `Constant Int except 0 7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Template {
    pub(super) sort: Basic,
    /// Literals by their [`canonical`] names, and perhaps [`COMPOUNDS`].
    pub(super) excluded: BTreeSet<String>,
}

impl Template {
    pub(super) fn of(symbol: &Symbol) -> Option<Self> {
        let rest = symbol.name().strip_prefix(CONSTANT).filter(|_| symbol.is_constant())?;
        let (sort, list) = rest.split_once(EXCEPT).unwrap_or((rest, ""));
        let mut template = Self::whole(Basic::named(sort)?);
        let (mut scanner, mut open) = (Scanner::new(list), None);
        while let Some(span) = scanner.sexpr_token().ok()? {
            match &list[span.range()] {
                "(" => open = Some(span.start()),
                ")" => _ = template.excluded.insert(list[open.take()?..span.end()].to_owned()),
                literal if open.is_none() => _ = template.excluded.insert(literal.to_owned()),
                _ => {}
            }
        }
        Some(template)
    }

    pub(super) fn whole(sort: Basic) -> Self {
        Self { sort, excluded: BTreeSet::new() }
    }

    pub(super) fn name(&self) -> String {
        let mut name = format!("{CONSTANT}{}", self.sort.name());
        for (at, literal) in self.excluded.iter().enumerate() {
            name += if at == 0 { EXCEPT } else { " " };
            name += literal;
        }
        name
    }

    /// A literal that it stands for. A finite sort may have none left.
    pub(super) fn member(&self) -> Option<String> {
        let mut literals = (0..).map_while(|number| self.sort.literal(number));
        literals.find(|literal| !self.excluded.contains(literal))
    }
}
