//! Writes a range of numbers (ECMA-402, sec-partitionnumberrangepattern). The spec leaves it open what the two ends
//! share, so this follows ICU.

use super::affixes::Exactness;
use super::text::{Kind, Text};
use super::{Formatter, MathematicalValue};

impl Formatter {
    /// The owner of a part is `startRange` or `endRange`. One that has none is shared.
    pub fn format_range(&self, start: MathematicalValue, end: MathematicalValue) -> Text {
        let mut first = self.layers(start.clone(), Exactness::Exact);
        let mut last = self.layers(end, Exactness::Exact);
        if first.scaled == last.scaled && first.affixes == last.affixes {
            return self.assemble(self.layers(start, Exactness::Approximate));
        }
        // An affix of one character, such as `$` or `K`, is repeated.
        let shares_affixes = first.affixes == last.affixes && first.affixes.len() > 1;
        if !shares_affixes {
            first.affixes.apply(&mut first.digits);
            last.affixes.apply(&mut last.digits);
        }
        let needs_spaces =
            (self.has_exponent() && first.scaled.is_some()) || (!shares_affixes && first.affixes.len() > 0);
        let mut text = Text::default();
        text.append_owned(&first.digits, "startRange");
        if needs_spaces && !self.range_separator.starts_with(' ') {
            text.push(Kind::Literal, ' ');
        }
        text.push_str(Kind::Literal, self.range_separator);
        if needs_spaces && !self.range_separator.ends_with(' ') {
            text.push(Kind::Literal, ' ');
        }
        text.append_owned(&last.digits, "endRange");
        if shares_affixes {
            first.affixes.apply(&mut text);
        }
        if let Some(names) = &self.names {
            let category = self.rules.resolve_range(first.category, last.category);
            names.for_range(category).enclose(&mut text);
        }
        text
    }
}
