//! Formulas in MathML.
//!
//! Each use of a name has the attribute `data-name`, and its definition has `data-defines` with the
//! same value. The page's script highlights them together.

use std::fmt::{self, Display};

use tree_core::Size;
use tree_expr::internal::MathName;

use super::formula::{Mark, Token, binders};
use crate::figure::text::is_word;
use crate::svg::escaped;

/// A name, in the paper's style if it is a letter with an index, and as text otherwise.
fn name(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let Some((letter, index, primes)) = MathName::Symbol(text).indexed() else {
            let looks_like_sign =
                matches!(text, "" | "0") || text.contains(['+', '*', '(', ')', ',']);
            let quote = if looks_like_sign { "&quot;" } else { "" };
            let class = if is_word(text) { " class=word" } else { "" };
            return write!(f, "<mi mathvariant=normal{class}>{quote}{}{quote}</mi>", escaped(text));
        };
        let letter = match index {
            "" => format!("<mi>{letter}</mi>"),
            _ => format!("<msub><mi>{letter}</mi><mn>{index}</mn></msub>"),
        };
        match primes.len() {
            0 => f.write_str(&letter),
            primes => write!(f, "<mrow>{letter}<mtext>{}</mtext></mrow>", "′".repeat(primes)),
        }
    })
}

/// The attribute value that links the uses of a name to its definition: the row and position of the
/// product that binds it, or else the name itself.
fn link(name: &str, binder: Option<(usize, usize)>) -> impl Display {
    fmt::from_fn(move |f| match binder {
        Some((row, at)) => write!(f, "\"{row}.{at}\""),
        None => write!(f, "\":{}\"", escaped(name)),
    })
}

fn token(token: Token<'_>, binder: Option<(usize, usize)>) -> impl Display {
    fmt::from_fn(move |f| match token {
        Token::Plain(c) => write!(f, "<mn>{}</mn>", escaped(&c.to_string())),
        Token::Letter(text) => match text.as_bytes() {
            [letter] if letter.is_ascii_alphanumeric() => write!(f, "<mi>{text}</mi>"),
            // The frame shows that this is one letter, and not a word or an operator.
            _ => write!(f, "<mtext class=letter>{}</mtext>", escaped(text)),
        },
        Token::Repeat(c) => write!(f, "<msup><mspace height=.6em /><mtext>{c}</mtext></msup>"),
        Token::Symbol(text) => name(text).fmt(f),
        Token::Variable(x) => {
            write!(f, "<mrow class=variable data-name={}>{}</mrow>", link(x, None), name(x))
        }
        Token::Placeholder(c) => {
            write!(f, "<mrow class=placeholder data-name={}>{}</mrow>", link(c, binder), name(c))
        }
        Token::Open => f.write_str("<mo stretchy=false>(</mo>"),
        Token::Close => f.write_str("<mo stretchy=false>)</mo>"),
        Token::Comma => f.write_str("<mo>,</mo>"),
        Token::Plus => f.write_str("<mo form=infix>+</mo>"),
        Token::Product(c) => write!(
            f,
            "<msub class=product data-name={}><mtext>·</mtext>{}</msub>",
            link(c, binder),
            name(c)
        ),
        Token::Closure(c) => write!(
            f,
            "<msup class=closure data-name={}><mspace height=.7em /><msub><mtext>∗</mtext>{}</msub></msup>",
            link(c, binder),
            name(c)
        ),
    })
}

/// One token in running text.
pub(super) fn inline(one: Token<'_>) -> impl Display {
    fmt::from_fn(move |f| write!(f, "<math>{}</math>", token(one, None)))
}

/// An element of a formula that is still open.
#[derive(Clone, Copy)]
enum Open {
    /// The right operand of a product, which stands inside this many brackets.
    Operand(usize),
    Mark,
}

/// Writes `tokens`, and highlights each run of equal `marks` as one. Tokens past the end of `marks`
/// have none. `row` must differ between the formulas of one step or list of equations.
///
/// Browsers do not break a line inside `<math>`, so a formula is split into short ones.
pub(super) fn formula(tokens: &[Token<'_>], marks: &[Mark], row: usize) -> impl Display {
    const LONGEST_RUN: usize = 8;
    let binders = binders(tokens);
    let mark = move |at: usize| marks.get(at).copied().unwrap_or(Mark::None);
    fmt::from_fn(move |f| {
        let (mut run, mut depth) = (0, 0);
        // Each open element, with whether it has ended and only waits for those inside it.
        let mut open: Vec<(Open, bool)> = Vec::new();
        for (at, &this) in tokens.iter().enumerate() {
            let (binder, next) = (binders[at].map(|binder| (row, binder)), tokens.get(at + 1));
            match this {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Product(c) => {
                    write!(f, "<span data-defines={}>", link(c, binder))?;
                    open.push((Open::Operand(depth), false));
                }
                _ => {}
            }
            if mark(at) != Mark::None && (at == 0 || mark(at - 1) != mark(at)) {
                f.write_str(match mark(at) {
                    Mark::A => "<mark data-part=A>",
                    Mark::B => "<mark data-part=B>",
                    _ => "<mark>",
                })?;
                open.push((Open::Mark, false));
            }
            if run == 0 {
                f.write_str("<math>")?;
            }
            token(this, binder).fmt(f)?;
            run += 1;

            let breaks_before = matches!(next, None | Some(Token::Plus | Token::Product(_)));
            let ends_operand = breaks_before || matches!(next, Some(Token::Close | Token::Comma));
            let ends_mark = mark(at + 1) != mark(at);
            for (element, has_ended) in open.iter_mut().rev() {
                match *element {
                    Open::Mark => *has_ended |= ends_mark,
                    Open::Operand(outer) if outer < depth && !ends_mark => break,
                    Open::Operand(outer) => *has_ended |= ends_operand && outer == depth,
                }
            }
            let may_break = breaks_before
                || this == Token::Comma
                || (run >= LONGEST_RUN && this == Token::Open)
                || (run >= 2 * LONGEST_RUN && !matches!(next, Some(Token::Repeat(_))));
            if may_break || ends_mark || matches!(open.last(), Some((_, true))) {
                f.write_str("</math>")?;
                while let Some((element, _)) = open.pop_if(|(_, has_ended)| *has_ended) {
                    f.write_str(if matches!(element, Open::Mark) { "</mark>" } else { "</span>" })?;
                }
                f.write_str(if may_break { "<wbr>" } else { "" })?;
                run = 0;
            }
        }
        Ok(())
    })
}

/// A row of a list of equations.
pub(super) fn equation(left: Option<&str>, right: impl Display, class: &str) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, "<div class=\"equation {class}\"")?;
        match left {
            Some(x) => write!(
                f,
                " data-defines={}><span><math>{}<mo form=infix>=</mo></math>",
                link(x, None),
                token(Token::Variable(x), None)
            )?,
            None => f.write_str("><span>")?,
        }
        writeln!(f, "</span><span>{right}</span></div>")
    })
}

/// The start of a list of equations with this many nodes. A long answer is not set in large type.
pub(super) fn start_equations(size: Size) -> &'static str {
    const LARGEST_SHORT: Size = Size(60);
    if size <= LARGEST_SHORT {
        "<div class=equations>\n"
    } else {
        "<div class=\"equations long\">\n"
    }
}
