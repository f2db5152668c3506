//! `draw` and `explain`.

use std::path::Path;

use kleene::{Error, ExplainOptions, PictureOptions, Size};

use crate::args::{DrawArgs, DrawFormat, ExplainArgs, PicturesCommand};
use crate::context::Context;
use crate::exit::{Outcome, usage};

pub(super) fn run(command: &PicturesCommand, context: &mut Context<'_>) -> Outcome {
    match command {
        PicturesCommand::Draw(args) => draw(args, context),
        PicturesCommand::Explain(args) => explain(args, context),
    }
}

fn draw(args: &DrawArgs, context: &mut Context<'_>) -> Outcome {
    let format = args.to.map_or_else(|| format_of(context.global.output.as_deref()), Ok)?;
    if args.standalone && format != DrawFormat::Tikz {
        return Err(usage("`--standalone` needs `--to tikz`"));
    }
    let mut options = PictureOptions::default();
    options.subject = args.show.map(Into::into);
    options.max_drawing = args.max_drawing.try_into().unwrap_or(usize::MAX);
    let figure = context.read(&args.file)?.draw(&options)?;
    context.text(&match format {
        DrawFormat::Dot => figure.dot().to_string(),
        DrawFormat::Svg => figure.svg().to_string(),
        DrawFormat::Tikz if args.standalone => figure.tikz_document().to_string(),
        DrawFormat::Tikz => figure.tikz().to_string(),
    })
}

fn format_of(output: Option<&Path>) -> Result<DrawFormat, Error> {
    let extension = output.and_then(Path::extension).map(|e| e.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        None | Some("dot" | "gv") => Ok(DrawFormat::Dot),
        Some("svg") => Ok(DrawFormat::Svg),
        Some("tex" | "tikz") => Ok(DrawFormat::Tikz),
        Some(other) => Err(usage(format!("a drawing cannot be written as `.{other}`"))
            .with_hint("use `.svg`, `.dot` or `.tex`, or name the format with `--to`", [])),
    }
}

fn explain(args: &ExplainArgs, context: &mut Context<'_>) -> Outcome {
    let mut options = ExplainOptions::default();
    options.title = args.file.file_name().unwrap_or_default().to_string_lossy().into_owned();
    options.solving = args.solving.options();
    options.max_page = Size(args.max_page);
    let page = context.read(&args.file)?.explain(&options)?;
    context.text(&page)
}
