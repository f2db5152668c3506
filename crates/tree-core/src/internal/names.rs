//! Tables of names, and how a name is written.

use std::fmt::{self, Write};
use std::ops::Index;

use super::{Id, Interner};

/// A set of names, numbered in the order in which they were added.
#[derive(Clone, Debug)]
pub struct Names<I>(Interner<I, u8>);

impl<I> Default for Names<I> {
    fn default() -> Self {
        Self(Interner::default())
    }
}

impl<I: Id> Names<I> {
    /// The id of `name`, which is added if it is new.
    #[inline]
    pub fn insert(&mut self, name: &str) -> I {
        self.0.insert(name.as_bytes()).0
    }

    /// Adds `name`, primed until it is new.
    pub fn insert_fresh(&mut self, name: &str) -> I {
        match self.0.insert(name.as_bytes()) {
            (id, true) => id,
            _ => self.insert(&primed(name, |name| self.find(name).is_some())),
        }
    }

    /// The id of `name`, if it was added.
    #[inline]
    pub fn find(&self, name: &str) -> Option<I> {
        self.0.find(name.as_bytes())
    }

    /// The number of names.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<I: Id> Index<I> for Names<I> {
    type Output = str;

    fn index(&self, id: I) -> &str {
        str::from_utf8(&self.0[id]).expect("only text is added")
    }
}

/// `name` with as few primes as make it not `taken`.
pub fn primed(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while taken(&name) {
        name.push('\'');
    }
    name
}

/// Writes a name in the expression syntax, in double quotes where it needs them.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        if !matches!(self.0, "" | "0") && self.0.chars().all(plain) {
            return f.write_str(self.0);
        }
        f.write_char('"')?;
        for c in self.0.chars() {
            if c == '"' || c == '\\' {
                f.write_char('\\')?;
            }
            f.write_char(c)?;
        }
        f.write_char('"')
    }
}

/// Writes a piece of input for a message: in backticks, cut short, with control characters escaped.
pub struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 40;
        f.write_char('`')?;
        for (position, c) in self.0.chars().enumerate().take(LONGEST + 1) {
            match c {
                _ if position == LONGEST => f.write_char('…')?,
                _ if c.is_control() => write!(f, "{}", c.escape_default())?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('`')
    }
}
