//! Tables of names, and how a name is written.

use std::fmt::{self, Write};
use std::hash::BuildHasher;
use std::ops::Index;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Id;

/// A set of names, numbered in the order in which they were added.
#[derive(Clone)]
pub struct Names<I> {
    /// The names end to end, and where each starts and ends.
    text: String,
    bounds: Vec<usize>,
    table: HashTable<(Key, I)>,
    hasher: DefaultHashBuilder,
}

/// The key of a name in the table: its bytes if there are at most seven, and otherwise its hash.
/// Most names are short, so a lookup rarely has to compare text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key([u8; 8]);

impl Key {
    const LONGEST_WHOLE: usize = 7;

    #[inline]
    fn of(name: &str, hasher: &DefaultHashBuilder) -> Self {
        let packed = match name.len() {
            0..=Self::LONGEST_WHOLE => {
                name.bytes().fold(1, |packed, byte| packed << 8 | u64::from(byte))
            }
            _ => hasher.hash_one(name) | 1 << 63,
        };
        Self(packed.to_ne_bytes())
    }

    #[inline]
    fn hash(self, hasher: &DefaultHashBuilder) -> u64 {
        hasher.hash_one(u64::from_ne_bytes(self.0))
    }
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Self {
            text: String::new(),
            bounds: vec![0],
            table: HashTable::new(),
            hasher: Default::default(),
        }
    }
}

impl<I: Id> Names<I> {
    /// The id of `name`, which is added if it is new.
    #[inline]
    pub fn insert(&mut self, name: &str) -> I {
        let key = Key::of(name, &self.hasher);
        self.find_by(key, name).unwrap_or_else(|| self.add(key, name))
    }

    #[inline(never)]
    fn add(&mut self, key: Key, name: &str) -> I {
        let id = I::from(self.len());
        self.text.push_str(name);
        self.bounds.push(self.text.len());
        self.table
            .insert_unique(key.hash(&self.hasher), (key, id), |(key, _)| key.hash(&self.hasher));
        id
    }

    /// Adds `name`, primed until it is new.
    pub fn insert_fresh(&mut self, name: &str) -> I {
        match self.find(name) {
            None => self.insert(name),
            Some(_) => self.insert(&primed(name, |name| self.find(name).is_some())),
        }
    }

    /// The id of `name`, if it was added.
    #[inline]
    pub fn find(&self, name: &str) -> Option<I> {
        self.find_by(Key::of(name, &self.hasher), name)
    }

    #[inline]
    fn find_by(&self, key: Key, name: &str) -> Option<I> {
        let matches = |&(other, id): &(Key, I)| {
            other == key && (name.len() <= Key::LONGEST_WHOLE || self[id] == *name)
        };
        self.table.find(key.hash(&self.hasher), matches).map(|&(_, id)| id)
    }

    /// The number of names.
    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<I: Id> Index<I> for Names<I> {
    type Output = str;

    #[inline]
    fn index(&self, id: I) -> &str {
        &self.text[self.bounds[id.into()]..self.bounds[id.into() + 1]]
    }
}

impl<I: Id> fmt::Debug for Names<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.len()).map(|index| &self[I::from(index)])).finish()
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
