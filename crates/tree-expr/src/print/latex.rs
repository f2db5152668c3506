//! LaTeX, in the paper's notation.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::latex_names::{LAST_RESORT, MathName, Setting, UNBROKEN};
use super::pieces::{Piece, Pieces};
use crate::{Arena, ExprId};

/// Widths are estimated in characters. A formula up to this wide fits a line of any page.
const LINE: usize = 60;

/// Displays an expression as LaTeX for math mode. See [`Arena::latex`].
#[derive(Clone, Copy, Debug)]
pub struct Latex<'a> {
    arena: &'a Arena,
    expr: ExprId,
    setting: Setting,
}

impl Arena {
    /// Displays `expr` for LaTeX's math mode, with `amsmath` and `amssymb`. Names stay text. In
    /// running text, TeX can break it over lines whatever its shape.
    ///
    /// # Panics
    ///
    /// If `expr` is of another arena.
    pub fn latex(&self, expr: ExprId) -> Latex<'_> {
        Latex { arena: self, expr: self.own(expr), setting: Setting::Math }
    }
}

impl<'a> Latex<'a> {
    /// Breaks the formula for use between `$` and `$` in a paragraph.
    #[doc(hidden)]
    #[must_use]
    pub fn in_paragraph(self) -> Self {
        Self { setting: Setting::Paragraph, ..self }
    }

    /// Breaks the formula for use in the second column of `aligned`.
    #[doc(hidden)]
    #[must_use]
    pub fn aligned(self) -> Self {
        Self { setting: Setting::Aligned, ..self }
    }

    fn name(&self, piece: Piece) -> Option<MathName<'a>> {
        match piece {
            Piece::Var(variable) => Some(MathName::Variable(self.arena.variable_name(variable))),
            Piece::Symbol(id) | Piece::Product(id) | Piece::Closure(id) => {
                Some(MathName::Symbol(self.arena.alphabet()[id].name()))
            }
            _ => None,
        }
    }

    fn width(&self, piece: Piece) -> usize {
        let space = if matches!(piece, Piece::Plus | Piece::Product(_)) { 2 } else { 0 };
        space + self.name(piece).map_or(1, MathName::width)
    }

    fn write_piece(
        &self,
        piece: Piece,
        previous: Piece,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let Some(name) = self.name(piece) else {
            return f.write_str(match piece {
                Piece::Open => "(",
                Piece::Close => ")",
                Piece::Comma => ",",
                Piece::Plus => " + ",
                _ => "0",
            });
        };
        let (first, later, end) = match piece {
            Piece::Product(_) => (" \\cdot_{", "{}_{", "} "),
            // Only `)` is sure to have no superscript yet. Anything else may have a prime or a
            // closure, so the star goes on an empty group.
            Piece::Closure(_) if previous == Piece::Close => ("^{*_{", "{}^{{}_{", "}}"),
            Piece::Closure(_) => ("{}^{*_{", "{}^{{}_{", "}}"),
            _ => ("", "", ""),
        };
        name.write([first, later, end], self.setting, f)
    }
}

impl fmt::Display for Latex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // TeX reads a line into a buffer of fixed size, and holds a whole paragraph in memory.
        const SOURCE_LINE: usize = 400;
        const PARAGRAPH: usize = 20_000;
        let pieces = || Pieces::new(self.arena, self.expr);
        let is_long = pieces().take(LINE + 1).map(|piece| self.width(piece)).sum::<usize>() > LINE;
        // The width written since the last possible break, since the start of the source line, and
        // since the start of the paragraph.
        let (mut run, mut source, mut paragraph) = (0, 0, 0);
        let (mut previous, mut depth) = (Piece::Open, 0usize);
        for piece in pieces() {
            let at_operator =
                matches!(piece, Piece::Plus | Piece::Product(_)) || previous == Piece::Comma;
            let at_name_or_bracket =
                matches!(piece, Piece::Symbol(_) | Piece::Var(_) | Piece::Close);
            if self.setting == Setting::Aligned {
                let slack = if at_operator { depth.min(UNBROKEN / 2) } else { UNBROKEN };
                if run > LINE + slack && (at_operator || at_name_or_bracket) {
                    f.write_str(" \\\\\n&\\quad ")?;
                    run = 0;
                }
            } else if at_operator && (is_long || previous == Piece::Comma) {
                // TeX should prefer a break inside fewer brackets.
                match depth.min(10) * 20 * usize::from(is_long) {
                    0 => f.write_str("\\allowbreak ")?,
                    penalty => write!(f, "\\penalty{penalty} ")?,
                }
                run = 0;
            } else if is_long && run >= if at_name_or_bracket { UNBROKEN / 2 } else { 2 * UNBROKEN }
            {
                f.write_str(LAST_RESORT)?;
                run = 0;
            }
            if run == 0 && self.setting == Setting::Paragraph && paragraph > PARAGRAPH {
                f.write_str("$\\par\\noindent${}")?;
                paragraph = 0;
            }
            if source > SOURCE_LINE {
                f.write_char('\n')?;
                source = 0;
            }
            self.write_piece(piece, previous, f)?;
            let width = self.width(piece);
            (run, source, paragraph) = (run + width, source + width, paragraph + width);
            depth = depth + usize::from(piece == Piece::Open) - usize::from(piece == Piece::Close);
            previous = piece;
        }
        Ok(())
    }
}

/// A whole document around `body`. `setup` goes in the preamble.
///
/// pdfLaTeX stops at a character that its fonts lack, so each one outside ASCII gets a fallback:
/// its name in math mode if it is a Greek letter, and its code point otherwise.
pub fn latex_document(setup: &str, body: &dyn fmt::Display) -> impl fmt::Display {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu \
                         xi - pi rho varsigma sigma tau upsilon varphi chi psi omega";
    struct NonAscii(BTreeSet<char>);
    impl Write for NonAscii {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.extend(text.chars().filter(|c| !c.is_ascii()));
            Ok(())
        }
    }
    fmt::from_fn(move |f| {
        f.write_str(
            "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage{lmodern}\n\
             \\usepackage{amsmath,amssymb}\n\\usepackage[margin=2cm]{geometry}\n",
        )?;
        let mut non_ascii = NonAscii(BTreeSet::new());
        write!(non_ascii, "{body}")?;
        for c in non_ascii.0 {
            let code = u32::from(c);
            let greek = code.checked_sub('α'.into()).and_then(|n| GREEK.split(' ').nth(n as usize));
            let fallback = match greek {
                Some(name) if name != "-" => format!("\\ensuremath{{\\{name}}}"),
                _ => format!("[U+{code:04X}]"),
            };
            writeln!(
                f,
                "\\ifdefined\\DeclareUnicodeCharacter\\ifcsname u8:\\detokenize{{{c}}}\\endcsname\\else\
                 \\DeclareUnicodeCharacter{{{code:04X}}}{{{fallback}}}\\fi\\fi"
            )?;
        }
        writeln!(f, "{setup}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}")
    })
}
