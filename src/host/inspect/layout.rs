//! Where the lines break: entries go on one line, in columns, or each on a line of its own.

use unicode_width::UnicodeWidthStr;

use super::contents::Contents;
use super::{Inspector, Layout};

/// A list has at most this many columns for each level that may share a line, and never more than the maximum.
const COLUMNS_PER_LEVEL: f64 = 4.0;
const MAX_COLUMNS: f64 = 15.0;
/// A list of no more entries than this is never set in columns.
const MAX_UNGROUPED: usize = 6;
/// The columns of a line that are left for the name of the property whose value is being laid out.
const MARGIN: usize = 10;
const SEPARATOR: &str = ", ";

/// What comes before an object's entries.
pub(super) struct Heading<'a> {
    /// `<ref *1>`, for an object that is inside itself.
    pub label: Option<String>,
    /// What a function, a date, an error or the like shows even with no properties.
    pub base: &'a str,
    /// What goes just before the opening bracket.
    pub prefix: &'a str,
    pub contents: Contents,
}

impl Heading<'_> {
    /// The heading of two values in square brackets.
    pub fn of_pair(prefix: &str) -> Heading<'_> {
        Heading { label: None, base: "", prefix, contents: Contents::Elements { length: 2, leading_numbers: 0 } }
    }
}

/// The pieces of `text` between its colour codes.
fn visible(text: &str) -> impl Iterator<Item = &str> {
    let mut pieces = text.split('\x1b');
    let first = pieces.next();
    // Each later piece starts with the rest of a code, which ends at an `m`.
    let later = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, rest)| rest));
    first.into_iter().chain(later)
}

/// How many columns of a terminal `text` takes.
pub fn width(text: &str) -> usize {
    visible(text).map(UnicodeWidthStr::width).sum()
}

/// How many UTF-16 code units `text` has, without its colour codes.
fn length(text: &str) -> usize {
    visible(text).map(|piece| piece.encode_utf16().count()).sum()
}

/// The length of entries on one line, each with a separator.
fn total_length(entries: &[String]) -> usize {
    entries.iter().map(|entry| length(entry) + SEPARATOR.len()).sum()
}

impl Inspector {
    /// The whole text of an object that is nested `level` deep.
    pub(super) fn arrange(&self, heading: &Heading, entries: Vec<String>, level: usize) -> String {
        match self.options.layout {
            Layout::Levels(levels) => self.arrange_by_levels(heading, entries, level, levels),
            Layout::Packed => self.pack(heading, &entries),
        }
    }

    fn arrange_by_levels(&self, heading: &Heading, entries: Vec<String>, level: usize, levels: f64) -> String {
        let (open, close) = heading.contents.brackets();
        let mut start = String::new();
        for part in [heading.label.as_deref().unwrap_or_default(), heading.base] {
            if !part.is_empty() {
                start += part;
                start.push(' ');
            }
        }
        // The space after the last of those parts does not count against the line.
        let uncounted = usize::from(!start.is_empty());
        start += heading.prefix;
        start.push(open);

        let rows = self.rows(&entries, heading.contents, levels);
        let inner_levels = self.latest_level as f64 - level as f64;
        if rows.is_none() && levels >= 1.0 && inner_levels < levels {
            let total = self.indent + MARGIN + length(&start) - uncounted + total_length(&entries);
            let is_broken = start.contains('\n') || entries.iter().any(|entry| entry.contains('\n'));
            if total as f64 <= self.options.line_width && !is_broken {
                return format!("{start} {} {close}", entries.join(SEPARATOR));
            }
        }
        let newline = self.indented("\n");
        let lines = rows.unwrap_or(entries).join(&format!(",{newline}  "));
        format!("{start}{newline}  {lines}{newline}{close}")
    }

    /// In the packed layout, the base goes inside the brackets.
    fn pack(&self, heading: &Heading, entries: &[String]) -> String {
        let (open, close) = heading.contents.brackets();
        let mut start = format!("{}{open}", heading.prefix);
        if let Some(label) = &heading.label {
            start = format!("{label} {start}");
        }
        if !heading.base.is_empty() {
            start = format!("{start} {}", heading.base);
        }
        // Each separator counts as one column here.
        let total = total_length(entries) - entries.len();
        if total as f64 <= self.options.line_width && !heading.base.contains('\n') {
            return format!("{start} {} {close}", entries.join(SEPARATOR));
        }
        let newline = self.indented("\n  ");
        let gap = if start.len() == 1 { " " } else { &newline };
        format!("{start}{gap}{} {close}", entries.join(&format!(",{newline}")))
    }

    /// The rows of a list of many short entries, set out in a block that is roughly square.
    fn rows(&self, entries: &[String], contents: Contents, levels: f64) -> Option<Vec<String>> {
        let Contents::Elements { length, leading_numbers } = contents else { return None };
        if entries.len() <= MAX_UNGROUPED {
            return None;
        }
        // The entry that says how many more there are keeps a row to itself.
        let has_remainder = entries.len() > self.options.max_items;
        let (cells, remainder) = entries.split_at(entries.len() - usize::from(has_remainder));
        let widths: Vec<_> = cells.iter().map(|cell| width(cell)).collect();
        let columns = self.column_count(&widths, entries.len(), levels)?;
        let mut column_widths = vec![0; columns];
        for (index, &width) in widths.iter().enumerate() {
            let widest = &mut column_widths[index % columns];
            *widest = width.max(*widest);
        }
        let is_all_numbers = entries.len() <= leading_numbers.min(length);
        let alignment = if is_all_numbers { Alignment::Right } else { Alignment::Left };
        let mut rows: Vec<_> = cells.chunks(columns).map(|cells| row(cells, &column_widths, alignment)).collect();
        rows.extend_from_slice(remainder);
        Some(rows)
    }

    /// How many columns suit cells of these `widths`. It is `None` if they are too wide or too uneven for two.
    fn column_count(&self, widths: &[usize], entry_count: usize, levels: f64) -> Option<usize> {
        let widest = (widths.iter().max()? + SEPARATOR.len()) as f64;
        let total = (widths.iter().sum::<usize>() + widths.len() * SEPARATOR.len()) as f64;
        let room = self.options.line_width - self.indent as f64;
        if widest * 3.0 >= room || (total / widest <= 5.0 && widest > 8.0) {
            return None;
        }
        let typical = (widest - 3.0 - (widest - total / entry_count as f64).sqrt()).max(1.0);
        // A character is about two and a half times as high as it is wide.
        let square = ((2.5 * typical * widths.len() as f64).sqrt() / typical).round();
        let fitting = (room / widest).floor();
        let columns = square.min(fitting).min(levels * COLUMNS_PER_LEVEL).min(MAX_COLUMNS) as usize;
        (columns > 1).then_some(columns)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Alignment {
    Left,
    Right,
}

fn row(cells: &[String], column_widths: &[usize], alignment: Alignment) -> String {
    let mut row = String::new();
    for (index, cell) in cells.iter().enumerate() {
        let padding = " ".repeat(column_widths[index] - width(cell));
        if alignment == Alignment::Right {
            row += &padding;
        }
        row += cell;
        if index + 1 < cells.len() {
            row += SEPARATOR;
            if alignment == Alignment::Left {
                row += &padding;
            }
        }
    }
    row
}
