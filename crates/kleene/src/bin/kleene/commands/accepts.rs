//! The command that decides whether trees are in a language.

use std::path::Path;
use std::sync::Arc;

use kleene::{Error, Language, Tree};

use crate::args::AnswerFormat;
use crate::context::Context;
use crate::exit::{Exit, Outcome, usage};
use crate::input::{is_standard, read_file};
use crate::json::Json;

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
    format: AnswerFormat,
    context: &mut Context<'_>,
) -> Outcome {
    let answers = language.accepts_each(trees)?;
    context.warn(&answers.notes)?;
    let (mut lines, mut objects) = (Vec::new(), Vec::new());
    for (tree, &is_accepted) in trees.iter().zip(&answers.value) {
        let run = if shows_runs { language.run(tree)? } else { None };
        if format == AnswerFormat::Text {
            lines.push(if is_accepted { "yes" } else { "no" }.to_owned());
            lines.extend(run);
        } else {
            let answer = [("tree", Json::string(tree)), ("answer", Json::literal(is_accepted))];
            let run = run.map(|run| ("run", Json::string(run)));
            objects.push(Json::object(answer.into_iter().chain(run)));
        }
    }
    let are_all_accepted = !answers.value.contains(&false);
    if format == AnswerFormat::Json {
        let fields = [("answer", Json::literal(are_all_accepted)), ("trees", Json::array(objects))];
        lines.push(Json::object(fields).to_string());
    }
    context.lines(&lines)?;
    Ok(Exit::answer(are_all_accepted))
}
