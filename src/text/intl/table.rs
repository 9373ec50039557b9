//! The tables that the scripts in `data/` generate from CLDR, for what ICU4X lacks. They are searched where they lie.

/// Lines in byte order, each of a key, a tab and a value. A key is words with spaces between them.
#[derive(Clone, Copy)]
pub struct Table(pub &'static str);

impl Table {
    /// The value for the key that is made of these words.
    pub fn get(self, words: &[&str]) -> Option<&'static str> {
        self.entry(words).map(|(_, value)| value)
    }

    /// The table's own copy of the last word of the key, and the value.
    pub fn entry(self, words: &[&str]) -> Option<(&'static str, &'static str)> {
        let start = joined(words, '\t');
        let line = self.lines_from(&start).next().filter(|line| line.starts_with(&start))?;
        let (key, value) = line.split_once('\t')?;
        Some((key.rsplit(' ').next()?, value))
    }

    /// The rest of the key, and the value, of each line whose key begins with these words.
    pub fn under(self, words: &[&str]) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let start = joined(words, ' ');
        self.lines_from(&start).map_while(move |line| line.strip_prefix(start.as_str())?.split_once('\t'))
    }

    /// The lines from the first that does not sort before `start`.
    fn lines_from(self, start: &str) -> std::str::Lines<'static> {
        let text = self.0.as_bytes();
        // The first line is the credit. Both bounds are always at the start of a line.
        let mut low = memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1);
        let mut high = text.len();
        while low < high {
            let middle = low + (high - low) / 2;
            let line = memchr::memrchr(b'\n', &text[low..middle]).map_or(low, |end| low + end + 1);
            let end = memchr::memchr(b'\n', &text[line..high]).map_or(high, |end| line + end + 1);
            if &text[line..end] < start.as_bytes() {
                low = end;
            } else {
                high = line;
            }
        }
        self.0[low..].lines()
    }
}

fn joined(words: &[&str], end: char) -> String {
    let mut text = words.join(" ");
    text.push(end);
    text
}
