//! Patterns for the names of forms and handlers, as `prune`, superinstructions and `#[arms]` use them.
//!
//! A name is words joined by `_`, such as `Add_Reg_Imm_ToAcc_Int`. A pattern has as many words as the names that it
//! matches. Each of its words is `*`, which matches any word, or one or more alternatives joined by `|`.

pub struct Pattern {
    pub text: String,
    /// The line on which the pattern is written.
    pub line: usize,
}

impl Pattern {
    pub fn matches(&self, name: &str) -> bool {
        let mut words = name.split('_');
        for wanted in self.text.split('_') {
            let Some(word) = words.next() else { return false };
            if wanted != "*" && !wanted.split('|').any(|alternative| alternative == word) {
                return false;
            }
        }
        words.next().is_none()
    }

    /// Checks that every part of the pattern does something: that it matches one of `names`, and that each of its
    /// alternatives is in a name that it matches. `noun` says what the names are, for the complaint.
    pub fn check_against(&self, names: &[&str], noun: &str) -> Result<(), String> {
        let text = &self.text;
        let matched: Vec<_> = names.iter().filter(|name| self.matches(name)).collect();
        if matched.is_empty() {
            return Err(format!("`{text}` matches no {noun}"));
        }
        for (place, wanted) in text.split('_').enumerate() {
            if wanted == "*" {
                continue;
            }
            let alternatives: Vec<_> = wanted.split('|').collect();
            for (index, &alternative) in alternatives.iter().enumerate() {
                if alternatives[..index].contains(&alternative) {
                    return Err(format!("the alternative `{alternative}` is repeated in `{text}`"));
                }
                if !matched.iter().any(|name| name.split('_').nth(place) == Some(alternative)) {
                    return Err(format!("the alternative `{alternative}` in `{text}` matches no {noun}"));
                }
            }
        }
        Ok(())
    }
}
