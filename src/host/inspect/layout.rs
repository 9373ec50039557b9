//! Where the lines break: entries go on one line, in columns, or each on a line of its own.

use unicode_width::UnicodeWidthStr;

use super::contents::Contents;
use super::{Inspector, Outline};

/// An object that holds this many levels of others is never put on one line.
const MAX_LEVELS_ON_A_LINE: usize = 3;
const MAX_COLUMNS: f64 = 12.0;

/// The pieces of `text` between its colour codes.
fn visible(text: &str) -> impl Iterator<Item = &str> {
    let mut pieces = text.split('\x1b');
    pieces.next().into_iter().chain(pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, rest)| rest)))
}

/// How many columns of a terminal `text` takes.
pub fn width(text: &str) -> usize {
    visible(text).map(UnicodeWidthStr::width).sum()
}

fn length(text: &str) -> usize {
    visible(text).map(|piece| piece.encode_utf16().count()).sum()
}

impl Inspector {
    pub(super) fn arrange(&self, outline: &Outline, entries: Vec<String>, level: usize) -> String {
        let Outline { base, prefix, contents, .. } = outline;
        let (open, close) = contents.brackets();
        let start = format!("{base}{}{prefix}{open}", if base.is_empty() { "" } else { " " });
        let rows = self.columns(&entries, outline);
        if rows.is_none() && self.latest_level < level + MAX_LEVELS_ON_A_LINE {
            let entries_length: usize = entries.iter().map(|entry| length(entry) + 2).sum();
            let total = self.indent + length(base) + length(prefix) + entries_length + 11;
            let is_broken = base.contains('\n') || entries.iter().any(|entry| entry.contains('\n'));
            if total as f64 <= self.options.line_width && !is_broken {
                return format!("{start} {} {close}", entries.join(", "));
            }
        }
        let newline = self.indented("\n");
        format!("{start}{newline}  {}{newline}{close}", rows.unwrap_or(entries).join(&format!(",{newline}  ")))
    }

    /// The rows of a list of many short entries, set out in a block that is roughly square.
    fn columns(&self, entries: &[String], outline: &Outline) -> Option<Vec<String>> {
        let Contents::Elements { length, leading_numbers } = outline.contents else { return None };
        if entries.len() <= 6 {
            return None;
        }
        // The entry that says how many more there are keeps a row to itself.
        let (cells, rest) = entries.split_at(entries.len() - usize::from(entries.len() > self.options.max_items));
        let widths: Vec<_> = cells.iter().map(|cell| width(cell) + 2).collect();
        let (widest, total) = (*widths.iter().max()? as f64, widths.iter().sum::<usize>() as f64);
        let room = self.options.line_width - self.indent as f64;
        if widest * 3.0 >= room || (total / widest <= 5.0 && widest > 8.0) {
            return None;
        }
        let typical = (widest - 3.0 - (widest - total / entries.len() as f64).sqrt()).max(1.0);
        // A character is about two and a half times as high as it is wide.
        let square = ((2.5 * typical * cells.len() as f64).sqrt() / typical).round();
        let columns = square.min((room / widest).floor()).min(MAX_COLUMNS) as usize;
        if columns <= 1 {
            return None;
        }
        let column_width = |column| widths.iter().skip(column).step_by(columns).max().map_or(0, |width| width - 2);
        let column_widths: Vec<_> = (0..columns).map(column_width).collect();
        let aligns_right = entries.len() <= leading_numbers.min(length);
        let row = |cells: &[String]| {
            let mut row = String::new();
            for (index, (cell, column_width)) in cells.iter().zip(&column_widths).enumerate() {
                let padding = " ".repeat(column_width - width(cell));
                match (aligns_right, index + 1 == cells.len()) {
                    (true, true) => row.extend([&padding, cell.as_str()]),
                    (true, false) => row.extend([&padding, cell.as_str(), ", "]),
                    (false, true) => row += cell,
                    (false, false) => row.extend([cell, ", ", &padding]),
                }
            }
            row
        };
        Some(cells.chunks(columns).map(row).chain(rest.iter().cloned()).collect())
    }
}
