//! Seeded text from a grammar.

use fastrand::Rng;

/// In a rule, `§` and a letter stand for a choice from that letter's rules, and `§f` for one of the `calls`. Near the
/// depth limit, only as many of the first rules as the number says are used.
pub type Grammar = [(char, &'static [&'static str], usize)];

pub struct Generator {
    grammar: &'static Grammar,
    pub random: Rng,
    /// A rule for each function that has been written, and so may be called.
    pub calls: Vec<String>,
}

impl Generator {
    pub fn new(grammar: &'static Grammar, seed: u64) -> Generator {
        Generator { grammar, random: Rng::with_seed(seed), calls: Vec::new() }
    }

    pub fn expand(&mut self, rule: &str, depth: u32) -> String {
        let mut parts = rule.split('§');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let choice = match self.grammar.iter().find(|(letter, ..)| part.starts_with(*letter)) {
                Some(&(_, rules, simple)) => rules[self.random.usize(..if depth == 0 { simple } else { rules.len() })],
                None => self.random.choice(&self.calls).map_or("n", String::as_str),
            };
            text += &(self.expand(&String::from(choice), depth.saturating_sub(1)) + &part[1..]);
        }
        text
    }
}
