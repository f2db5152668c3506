use crate::commands::*;
pub(crate) fn run(_: &crate::args::ExplainArgs, _: &mut Context<'_>) -> Outcome {
    Ok(crate::failure::Exit::Done)
}
