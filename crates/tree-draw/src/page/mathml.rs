//! Formulas in MathML.
//!
//! Each use of a name has the attribute `data-name`, and its definition has `data-defines` with the
//! same value. The page's script highlights them together.

use std::fmt::{self, Display};

use similar::{Algorithm, DiffOp};
use tree_expr::internal::MathName;

use super::formula::{Token, binders};
use crate::svg::escaped;

/// A name, in the paper's style if it is a letter with an index, and as upright text otherwise.
fn name(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let Some((letter, index, primes)) = MathName::Symbol(text).indexed() else {
            let quote = if matches!(text, "" | "0") { "&quot;" } else { "" };
            return write!(f, "<mi mathvariant=normal>{quote}{}{quote}</mi>", escaped(text));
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

/// Writes `tokens`, and highlights those that are new since `before`. `row` must differ between the
/// formulas of one step or list of equations.
///
/// Browsers do not break a line inside `<math>`, so a formula is split into short ones.
pub(super) fn formula<'a>(
    tokens: &[Token<'a>],
    before: Option<&[Token<'a>]>,
    row: usize,
) -> impl Display {
    const LONGEST_RUN: usize = 8;
    let is_new = before.map_or(vec![false; tokens.len()], |old| changed_tokens(old, tokens));
    let binders = binders(tokens);
    fmt::from_fn(move |f| {
        // The depths of the products whose right operands are being written.
        let (mut run, mut depth, mut operands) = (0, 0, Vec::new());
        for (at, &this) in tokens.iter().enumerate() {
            let (binder, next) = (binders[at].map(|binder| (row, binder)), tokens.get(at + 1));
            match this {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Product(c) => {
                    write!(f, "<span data-defines={}>", link(c, binder))?;
                    operands.push(depth);
                }
                _ => {}
            }
            if run == 0 {
                f.write_str(if is_new[at] { "<mark><math>" } else { "<math>" })?;
            }
            token(this, binder).fmt(f)?;
            run += 1;
            let breaks_before = matches!(next, None | Some(Token::Plus | Token::Product(_)));
            let is_punctuation = matches!(next, Some(Token::Close | Token::Comma));
            let ends_operand = (breaks_before || is_punctuation) && operands.last() == Some(&depth);
            let may_break = breaks_before
                || this == Token::Comma
                || (run >= LONGEST_RUN && this == Token::Open)
                || (run >= 2 * LONGEST_RUN && !matches!(next, Some(Token::Repeat(_))));
            if may_break || ends_operand || is_new[at + 1] != is_new[at] {
                f.write_str(if is_new[at] { "</math></mark>" } else { "</math>" })?;
                f.write_str(if ends_operand { "</span>" } else { "" })?;
                f.write_str(if may_break { "<wbr>" } else { "" })?;
                if ends_operand {
                    operands.pop();
                }
                run = 0;
            }
        }
        Ok(())
    })
}

/// For each token of `new`, whether it is not carried over from `old`.
fn changed_tokens<'a>(old: &[Token<'a>], new: &[Token<'a>]) -> Vec<bool> {
    /// The comparison is quadratic at worst. A longer pair is compared at its ends only.
    const LONGEST_COMPARED: usize = 4000;
    let mut is_new = vec![true; new.len()];
    if old.len() + new.len() > LONGEST_COMPARED {
        let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let back = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        is_new[..front].fill(false);
        is_new[new.len() - back..].fill(false);
        return is_new;
    }
    for operation in similar::capture_diff_slices(Algorithm::Myers, old, new) {
        if let DiffOp::Equal { new_index, len, .. } = operation {
            // Brackets that match by chance would break the highlight into fragments.
            let is_stray = new[new_index..][..len]
                .iter()
                .all(|token| matches!(token, Token::Open | Token::Close));
            is_new[new_index..][..len]
                .fill(is_stray && new_index > 0 && new_index + len < new.len());
        }
    }
    is_new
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
