//! `draw` and `explain`.

use kleene::{ExplainOptions, Form, Kind, PictureOptions, Size};

use crate::args::{DrawArgs, DrawFormat, ExplainArgs, PicturesCommand};
use crate::context::Context;
use crate::exit::{Outcome, usage};

/// The extensions of pictures that `draw` cannot make. DOT under such a name would not open.
const OTHER_PICTURES: &[&str] = &["bmp", "eps", "gif", "jpeg", "jpg", "pdf", "png", "ps", "webp"];

pub(super) fn run(command: &PicturesCommand, context: &mut Context<'_>) -> Outcome {
    match command {
        PicturesCommand::Draw(args) => draw(args, context),
        PicturesCommand::Explain(args) => explain(args, context),
    }
}

fn draw(args: &DrawArgs, context: &mut Context<'_>) -> Outcome {
    let format = match (context.format(args.to), context.extension()) {
        (Some(format), _) => format,
        (None, Some(other)) if OTHER_PICTURES.contains(&other.as_str()) => {
            return Err(usage(format!("a drawing cannot be written as `.{other}`"))
                .with_hint("use `.svg`, `.dot` or `.tex`, or name the format with `--to`", []));
        }
        (None, _) => DrawFormat::Dot,
    };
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

fn explain(args: &ExplainArgs, context: &mut Context<'_>) -> Outcome {
    let mut options = ExplainOptions::default();
    options.title = args.file.file_name().unwrap_or_default().to_string_lossy().into_owned();
    options.solving = args.solving.options();
    options.max_page = Size(args.max_page);
    let language = context.read(&args.file)?;
    if language.kind() == Kind::Words && options.solving.form != Form::Auto {
        let warning = "`--form` is ignored: the page for words shows one regular expression";
        context.notes.warn_of_options([warning.to_owned()]);
    }
    context.text(&language.explain(&options)?)
}
