//! What the skim counts between one pair of brackets.
//!
//! There are two counts, which err in opposite directions.
//!
//! *Steps* size the stack, so there may never be too few. The parser goes deeper only by reading a token, and a tree is
//! higher only by a node that has a token of its own. So every token but a name or a literal is a step, until a
//! statement or an item of a list has certainly ended. That covers left-deep chains such as `a + b + c` too.
//!
//! *Links* refuse a source, so there may never be too many. A link is a prefix that holds all that comes after it, such
//! as `!`, `a =`, `x =>` or `if (a)`, and links are forgotten wherever they may have ended.

/// The steps that a pair of brackets adds to what is inside it.
pub(super) const BRACKET_STEPS: u32 = 2;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Opener {
    #[default]
    Source,
    Parenthesis,
    /// The parenthesis after `if` or the like.
    Head,
    /// A parenthesis on the line after `if` or the like, which the parser may have taken for the name of a type.
    LikelyHead,
    Bracket,
    Brace,
    /// The `${` of a template.
    Substitution,
}

bitflags::bitflags! {
    /// What the current statement has had.
    #[derive(Clone, Copy, Default)]
    pub(super) struct Seen: u8 {
        /// A `do`, so that a `while` may not start another statement.
        const DO = 1;
        /// A `<` or a heritage clause, whose commas do not end the expression around it.
        const OPEN_LIST = 1 << 1;
        /// A type inside an expression. Nearly any token can end it, and a division can follow.
        const TYPE = 1 << 2;
        /// A decorator, whose end is not the end of a statement.
        const DECORATOR = 1 << 3;
        /// A comma, and since then no colon and no start of a statement. So the next colon is not a label's.
        const COMMA = 1 << 4;
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    pub opener: Opener,
    pub seen: Seen,
    /// The position of the opening brace if it may be that of a function's body, and otherwise zero.
    pub body_start: u32,
    /// The steps of the current statement or item.
    pub steps: u32,
    /// Those of `steps` that belong to enclosing statements, and so outlast a comma.
    statement_steps: u32,
    /// The most steps of any statement or item that has ended.
    most_steps: u32,
    /// The greatest height of any pair of brackets inside this one.
    inner_height: u32,
    /// The links and brackets around this level.
    outer_depth: u32,
    /// The links that hold a whole statement or assignment expression.
    pub links: u32,
    /// The links that hold only an operand, and so end at a binary operator.
    pub unary_links: u32,
    /// How many `?` still lack their colon.
    conditionals: u32,
    /// The links before the first of those.
    links_before_conditional: u32,
}

impl Level {
    /// A level that opens at the current token of this one.
    pub fn inner(&self, opener: Opener) -> Level {
        Level { opener, outer_depth: self.depth() + 1, ..Level::default() }
    }

    /// The least that the current token is nested.
    pub fn depth(&self) -> u32 {
        self.outer_depth + self.links + self.unary_links
    }

    /// The most steps on any way into what has been read of this level.
    pub fn height(&self) -> u32 {
        self.steps.max(self.most_steps) + self.inner_height
    }

    pub fn enclose(&mut self, inner: &Level) {
        self.inner_height = self.inner_height.max(inner.height() + BRACKET_STEPS);
    }

    pub fn forget_links(&mut self) {
        self.links = 0;
        self.unary_links = 0;
        self.conditionals = 0;
    }

    /// Notes that the last `steps` steps opened a statement that holds another.
    pub fn enter_statement(&mut self, steps: u32) {
        self.statement_steps += steps;
        self.seen.remove(Seen::COMMA);
    }

    pub fn end_statement(&mut self) {
        self.most_steps = self.most_steps.max(self.steps);
        self.steps = 0;
        self.statement_steps = 0;
        self.seen = Seen::empty();
    }

    pub fn read_comma(&mut self) {
        self.forget_links();
        if self.seen.contains(Seen::OPEN_LIST) {
            self.steps += 1;
            return;
        }
        self.most_steps = self.most_steps.max(self.steps);
        self.steps = self.statement_steps;
        self.seen.insert(Seen::COMMA);
    }

    pub fn start_conditional(&mut self) {
        if self.conditionals == 0 {
            self.links_before_conditional = self.links;
        }
        self.conditionals += 1;
        self.links += 1;
    }

    pub fn read_colon(&mut self) {
        self.steps += 1;
        if self.seen.contains(Seen::COMMA) {
            self.seen.remove(Seen::COMMA);
        } else {
            self.enter_statement(1);
        }
        self.unary_links = 0;
        // A chain of conditionals is flat, but one of labels is not.
        if self.conditionals > 0 {
            self.conditionals -= 1;
            self.links = self.links_before_conditional;
        } else {
            self.links += 1;
        }
    }

    /// Makes the counts hold for another reading of the same brackets too.
    pub fn merge(&mut self, other: &Level) {
        self.seen = (self.seen | other.seen) - Seen::COMMA;
        if self.body_start != other.body_start {
            self.body_start = 0;
        }
        self.steps = self.steps.max(other.steps);
        self.statement_steps = self.statement_steps.max(other.statement_steps);
        self.most_steps = self.most_steps.max(other.most_steps);
        self.inner_height = self.inner_height.max(other.inner_height);
        self.outer_depth = self.outer_depth.min(other.outer_depth);
        self.links = self.links.min(other.links);
        self.unary_links = self.unary_links.min(other.unary_links);
        self.links_before_conditional = self.links_before_conditional.min(other.links_before_conditional);
        self.conditionals = self.conditionals.max(other.conditionals);
    }
}
