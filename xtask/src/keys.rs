//! Right answers for a corpus: tab-separated tables with a header line.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};

/// A row, by the names of its columns.
pub(crate) struct Row(HashMap<String, String>);

impl Row {
    pub(crate) fn text(&self, column: &str) -> Result<&str> {
        self.0
            .get(column)
            .map(String::as_str)
            .with_context(|| format!("a key has no column `{column}`"))
    }

    pub(crate) fn number(&self, column: &str) -> Option<usize> {
        self.0.get(column)?.parse().ok()
    }
}

pub(crate) fn rows(path: &Path) -> Result<Vec<Row>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().with_context(|| format!("{} is empty", path.display()))?;
    Ok(lines.map(|cells| Row(header.clone().zip(cells).collect())).collect())
}

/// The row for `file` in the table that is named after the file's folder, if there is one.
pub(crate) fn row_for(keys: Option<&Path>, file: &Path) -> Option<Row> {
    row_in(keys, file, "")
}

/// As [`row_for`], in the table that has `suffix` after the folder's name.
pub(crate) fn row_in(keys: Option<&Path>, file: &Path, suffix: &str) -> Option<Row> {
    rows(&keys?.join(format!("{}{suffix}.tsv", file.parent()?.file_name()?.display())))
        .ok()?
        .into_iter()
        .find(|row| row.text("file").is_ok_and(|name| file.ends_with(name)))
}
