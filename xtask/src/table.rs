//! Prints tables as Markdown, ready for the docs.

/// Builds a row from values of any displayable types.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { vec![$($cell.to_string()),+] };
}
pub(crate) use row;

/// Prints `rows` under `header`. The first column is aligned left, and the others right.
pub(crate) fn print(header: &[&str], rows: &[Vec<String>]) {
    let header: Vec<String> = header.iter().map(|&title| title.to_owned()).collect();
    let width = |column: usize| {
        rows.iter().chain([&header]).map(|row| row[column].chars().count()).fold(4, usize::max)
    };
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    let rule = |(column, &width): (usize, &usize)| {
        "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }
    };
    let rule: Vec<String> = widths.iter().enumerate().map(rule).collect();
    for row in [&header, &rule].into_iter().chain(rows) {
        let pad = |(column, (cell, &width))| {
            if column == 0 { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        println!(
            "| {} |",
            row.iter().zip(&widths).enumerate().map(pad).collect::<Vec<_>>().join(" | ")
        );
    }
    println!();
}
