//! Writes names in LaTeX, escaped so that they cannot be read as commands.

use std::fmt::{self, Write};

/// The widest stretch of a long formula, in characters, that may have no place to break.
pub(super) const UNBROKEN: usize = 24;
/// A line break that TeX takes only if no comma or operator is near.
pub(super) const LAST_RESORT: &str = "\\penalty500 ";

/// Where a formula stands, which decides how a long one is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setting {
    /// In any math mode. TeX is told where it may break.
    Math,
    /// Between `$` and `$` in a paragraph. A very long one is split, or it would fill TeX's memory.
    Paragraph,
    /// In the second column of `aligned`, for MathJax and KaTeX, which never break lines.
    Aligned,
}

/// The printed width of a character. One that pdfLaTeX lacks is printed as its code, `[U+6728]`.
fn width(c: char) -> usize {
    if c.is_control() || c > 'ω' { 8 } else { 1 }
}

/// A name in mathematical notation. Displays as LaTeX for math mode.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum MathName<'a> {
    Symbol(&'a str),
    Variable(&'a str),
}

impl<'a> MathName<'a> {
    /// The letter, the index and the primes of a name such as `x12'`.
    pub fn indexed(self) -> Option<(char, &'a str, &'a str)> {
        let (Self::Symbol(name) | Self::Variable(name)) = self;
        let letter = name.chars().next().filter(char::is_ascii_alphabetic)?;
        let index = name[1..].trim_end_matches('\'');
        let primes = &name[1 + index.len()..];
        index.bytes().all(|byte| byte.is_ascii_digit()).then_some((letter, index, primes))
    }

    /// About how many characters wide it is set.
    pub fn width(self) -> usize {
        let (Self::Symbol(name) | Self::Variable(name)) = self;
        name.chars().map(width).sum::<usize>().max(1)
    }

    /// Displays the name with only the commands that MathJax and KaTeX also know.
    pub fn aligned(self) -> impl fmt::Display {
        fmt::from_fn(move |f| self.write([""; 3], Setting::Aligned, f))
    }

    /// Writes the name between `first` and `end`. TeX cannot break a line inside a group, so a long
    /// name is split into parts, and each later part goes between `later` and `end`.
    pub(super) fn write(
        self,
        [first, later, end]: [&str; 3],
        setting: Setting,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let (Self::Symbol(name) | Self::Variable(name)) = self;
        f.write_str(first)?;
        if let Some((letter, index, primes)) = self.indexed().filter(|_| name.len() <= UNBROKEN) {
            match self {
                Self::Variable(_) if letter.is_ascii_uppercase() => {
                    write!(f, "\\mathbb{{{letter}}}")?
                }
                _ => f.write_char(letter)?,
            }
            f.write_str(primes)?;
            if !index.is_empty() {
                write!(f, "_{{{index}}}")?;
            }
            return f.write_str(end);
        }
        let is_word = name.starts_with(char::is_alphabetic)
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        // As in the text syntax, quotes distinguish the symbol named 0 from the empty language.
        let mut rest = match name {
            "" => "\"\"",
            "0" => "\"0\"",
            _ => name,
        };
        loop {
            let mut taken = 0;
            let is_full = |c| {
                taken += width(c);
                taken > UNBROKEN && setting != Setting::Aligned
            };
            let part;
            (part, rest) = rest.split_at(rest.find(is_full).unwrap_or(rest.len()));
            match setting {
                _ if is_word => write!(f, "\\mathit{{{}}}{end}", part.replace('_', "\\_"))?,
                Setting::Aligned => write!(f, "\\mathtt{{{}}}{end}", portable(part))?,
                _ => write!(f, "\\texttt{{{}}}{end}", TextName(part))?,
            }
            if rest.is_empty() {
                return Ok(());
            }
            write!(f, "{LAST_RESORT}\n{later}")?;
        }
    }
}

impl fmt::Display for MathName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write([""; 3], Setting::Math, f)
    }
}

/// Text for math mode, with only the commands that MathJax and KaTeX share with LaTeX.
fn portable(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| match c {
            ' ' | '_' | '#' | '%' | '&' | '{' | '}' | '$' => write!(f, "\\{c}"),
            '\\' => f.write_str("{\\backslash}"),
            '^' => f.write_str("\\hat{\\ }"),
            '~' => f.write_str("{\\sim}"),
            _ if c.is_control() => write!(f, "[U{{+}}{:04X}]", u32::from(c)),
            _ if c.is_ascii_alphanumeric() => f.write_char(c),
            _ => write!(f, "\\text{{{c}}}"),
        })
    })
}

/// Displays any text for LaTeX's text mode, in a typewriter or T1 font, as itself.
#[derive(Clone, Copy, Debug)]
pub struct TextName<'a>(pub &'a str);

impl fmt::Display for TextName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            ' ' => f.write_str("\\ "),
            _ if c.is_control() => write!(f, "[U+{:04X}]", u32::from(c)),
            // The braces also keep `--`, `<<` and the like from forming ligatures.
            _ if c.is_ascii_punctuation() => write!(f, "{{\\symbol{{{}}}}}", u32::from(c)),
            _ => f.write_char(c),
        })
    }
}
