//! Lists of equations and of numbered steps, in the same layout for trees and for words.

use std::fmt::{self, Display, Formatter};

use super::latex_names::MathName;

/// An equation for LaTeX: its variable, if it has one, and its right side in math mode.
pub type Row<'a, R> = (Option<MathName<'a>>, R);

/// Writes numbered captions, each with its equations below. Every line starts with `margin`, and
/// the last has no line break.
pub fn text_steps(
    f: &mut Formatter<'_>,
    margin: &str,
    steps: impl Iterator<Item = (impl Display, impl Iterator<Item = impl Display>)>,
) -> fmt::Result {
    for (number, (caption, equations)) in (1..).zip(steps) {
        if number > 1 {
            f.write_str("\n")?;
        }
        write!(f, "{margin}{number}. {caption}")?;
        for equation in equations {
            write!(f, "\n{margin}     {equation}")?;
        }
    }
    Ok(())
}

/// Writes a LaTeX list with an item for each caption and its equations.
pub fn latex_steps<'a, R: Display>(
    f: &mut Formatter<'_>,
    steps: impl Iterator<Item = (impl Display, Vec<Row<'a, R>>)>,
) -> fmt::Result {
    f.write_str("\\begin{enumerate}\\raggedright\n")?;
    for (caption, rows) in steps {
        writeln!(f, "\\item {caption}:\\par\\nopagebreak")?;
        latex_equations(f, &rows)?;
    }
    f.write_str("\\end{enumerate}\n")
}

/// Writes each equation as a LaTeX paragraph, so that TeX can break it over lines and pages. The
/// `=` signs are in one column, and continuation lines start to the right of it.
pub fn latex_equations(f: &mut Formatter<'_>, rows: &[Row<'_, impl Display>]) -> fmt::Result {
    /// A wider name is not aligned, since it would leave the right sides too little room.
    const WIDEST_ALIGNED: usize = 20;
    let is_aligned = |name: &MathName<'_>| name.width() <= WIDEST_ALIGNED;
    let names = rows.iter().filter_map(|row| row.0).filter(is_aligned);
    match names.max_by_key(|name| name.width()) {
        Some(widest) => {
            writeln!(f, "{{\\raggedright\\settowidth{{\\leftskip}}{{${widest} = {{}}$}}%")?
        }
        None => f.write_str("{\\raggedright\\hangindent=2em")?,
    }
    for (position, (name, right_side)) in rows.iter().enumerate() {
        if position > 0 {
            f.write_str("\n")?;
        }
        match name {
            Some(name) if is_aligned(name) => write!(f, "\\noindent\\llap{{${name} = {{}}$}}$")?,
            Some(name) => write!(f, "\\noindent\\hskip-\\leftskip${name} = ")?,
            None => f.write_str("\\noindent $")?,
        }
        write!(f, "{right_side}$\\par")?;
    }
    f.write_str("}\n")
}
