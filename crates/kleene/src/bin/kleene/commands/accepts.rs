//! The command that decides whether trees are in a language.

use std::path::Path;
use std::sync::Arc;

use kleene::{Error, Language, Tree};

use crate::context::Context;
use crate::exit::{Exit, Outcome, usage};
use crate::input::{is_standard, read_file};

/// The language, and the one `tree` or the trees of `list`.
pub(super) fn read_trees(
    file: &Path,
    tree: Option<&str>,
    list: Option<&Path>,
    context: &mut Context<'_>,
) -> Result<(Language, Vec<Tree>), Error> {
    // `-` in place of the tree reads the trees from standard input.
    let Some(list) = list.or(tree.map(Path::new).filter(|path| is_standard(path))) else {
        let (language, text) = (context.read(file)?, tree.unwrap_or_default());
        return match language.parse_tree(text) {
            Ok(tree) => Ok((language, vec![tree])),
            Err(error) if Path::new(text).is_file() => {
                Err(error.with_hint("for a file of trees, use `--trees FILE`", []))
            }
            Err(error) => Err(error),
        };
    };
    if is_standard(list) && is_standard(file) {
        return Err(usage("standard input cannot be both the language and the trees"));
    }
    let source = Arc::new(read_file(list, &context.global.limits(), &mut context.notes)?);
    let language = context.read(file)?;
    let trees = language.parse_trees(&source)?;
    if trees.is_empty() {
        return Err(usage("there is no tree to answer for").about(&source));
    }
    Ok((language, trees))
}

pub(super) fn accepts(
    language: &Language,
    trees: &[Tree],
    shows_runs: bool,
    context: &mut Context<'_>,
) -> Outcome {
    let answers = language.accepts_each(trees)?;
    context.warn(&answers.notes)?;
    let mut lines = Vec::new();
    for (tree, &is_accepted) in trees.iter().zip(&answers.value) {
        lines.push(if is_accepted { "yes" } else { "no" }.to_owned());
        if shows_runs {
            lines.extend(language.run(tree)?);
        }
    }
    context.lines(&lines)?;
    Ok(Exit::answer(!answers.value.contains(&false)))
}
