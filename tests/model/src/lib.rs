//! What a grammar means, stated by brute force, and random grammars to hold the engine against it.
//!
//! The model reads only the resolved grammar. It builds the trees of the plain productions
//! (`enumerate`), drops those that break a rule (`rules`), and, on text, those in which a reading
//! took a token that it would not have chosen (`text`). Last, it drops those that break a layout rule
//! (`layout`), which may end an operand as brackets do (`closing`). It knows nothing of masks or tables.

mod closing;
mod enumerate;
mod further;
pub mod generate;
mod input;
mod layout;
mod lines;
mod pattern;
mod print;
mod priorities;
mod rules;
mod text;
mod tree;

use bindwise_compiler::grammar::{Grammar, Lexeme, SortId};

use enumerate::Enumerator;
use input::{Gap, Input};
use rules::Rules;
use text::Grouping;
use tree::Tree;

/// What parsing a sentence must give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// One tree, as `Debug` prints it. A typed token prints as its text.
    Tree(String),
    /// No tree.
    Syntax,
    /// No tree, though there would be one without the layout rules.
    Layout,
    /// These trees, two or more.
    Ambiguous(Vec<String>),
    /// One tree, which breaks a `non_assoc` or `non_nested`.
    NonAssociative,
}

/// Why brute force gives no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecided {
    /// A sort derives itself over the same tokens, so the plain trees have no end.
    Cycle,
    /// The sentence has too many tokens or trees.
    TooLarge,
    /// It depends on whether lists, optionals, groups and `~` tell two readings apart, which is left open.
    Grouping,
}

/// The meaning of one grammar.
pub struct Model<'g> {
    grammar: &'g Grammar,
    rules: Rules<'g>,
    matcher: pattern::Matcher<'g>,
    /// Whether a tree that does not associate is dropped, as from a forest, rather than an error.
    pub drops_non_associative: bool,
}

impl<'g> Model<'g> {
    /// The model of a grammar that resolved without errors. `extern` tokens match nothing.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            rules: Rules::new(grammar),
            matcher: pattern::Matcher::new(grammar),
            drops_non_associative: false,
        }
    }

    /// The verdict on a sentence with white space between all of its tokens.
    pub fn parse_words(&self, entry: SortId, sentence: &str) -> Result<Verdict, Undecided> {
        let input = Input::words(&self.matcher, sentence);
        let trees = Enumerator::new(&self.rules, &input)?.trees(entry)?;
        let verdict = self.verdict(trees.iter().map(|tree| (&**tree, &input)).collect());
        // While a sentence has a tree, some reading takes each of its tokens, so layout closes nothing.
        if !matches!(verdict, Verdict::Syntax | Verdict::Layout) || !self.may_close() {
            return Ok(verdict);
        }
        let input = closing::close(self, entry, input)?;
        let trees = Enumerator::new(&self.rules, &input)?.trees(entry)?;
        Ok(self.verdict(trees.iter().map(|tree| (&**tree, &input)).collect()))
    }

    /// The end of a lexeme's longest match at an offset.
    pub fn end_of(&self, lexeme: &Lexeme, text: &str, at: usize) -> Option<usize> {
        self.matcher.lexeme(lexeme, text, at)
    }

    /// The verdict on any text, with each reading choosing its own next token.
    pub fn parse_text(&self, entry: SortId, text: &str) -> Result<Verdict, Undecided> {
        let [coarse, fine] = [Grouping::Nodes, Grouping::AllSymbols].map(|grouping| {
            let parses = text::parses(self, entry, text, grouping)?;
            Ok(self.verdict(parses.iter().map(|(tree, input)| (&**tree, input)).collect()))
        });
        match (coarse?, fine?) {
            (Verdict::Ambiguous(trees), Verdict::Ambiguous(_)) => Ok(Verdict::Ambiguous(trees)),
            (coarse, fine) if coarse == fine => Ok(coarse),
            _ => Err(Undecided::Grouping),
        }
    }

    /// Where a `Syntax` error in a sentence of words starts, going by the plain productions alone.
    pub fn error_start(&self, entry: SortId, sentence: &str) -> Result<usize, Undecided> {
        let input = Input::words(&self.matcher, sentence);
        for (index, token) in input.tokens.iter().enumerate() {
            if !self.begins_a_sentence(entry, &input.prefix(index + 1))? {
                return Ok(token.range.start);
            }
        }
        Ok(input.tokens.last().map_or(0, |token| token.range.end))
    }

    /// Whether these tokens are a sentence of the plain productions, or the start of one.
    fn begins_a_sentence(&self, entry: SortId, input: &Input) -> Result<bool, Undecided> {
        Ok(Enumerator::new(&self.rules, &input.clone().unfinished(Gap::Adjacent))?.derives(entry)
            || Enumerator::new(&self.rules, input)?.derives(entry))
    }

    /// Whether the grammar has a chain, which drops trees even where there are no priorities.
    pub fn has_chains(&self) -> bool {
        self.rules.has_chains()
    }

    /// Whether layout closes a node in a sentence of words.
    pub fn closes(&self, entry: SortId, sentence: &str) -> bool {
        closing::close(self, entry, Input::words(&self.matcher, sentence)).is_ok_and(|input| !input.closed.is_empty())
    }

    /// Whether it has layout rules, and rules about what stands on a spine.
    fn may_close(&self) -> bool {
        let productions = &self.grammar.productions;
        productions.iter().any(|it| !it.layout.rules.is_empty())
            && (self.has_chains()
                || !self.grammar.priorities.is_empty()
                || productions.iter().any(|it| it.extent.is_some()))
    }

    fn verdict(&self, mut parses: Vec<(&Tree<'g>, &Input)>) -> Verdict {
        let without_layout = parses.len();
        parses.retain(|(tree, input)| layout::obeys(self.grammar, input, tree));
        let most = parses.iter().map(|(tree, _)| self.rules.preferred_nodes(tree)).max();
        parses.retain(|(tree, _)| Some(self.rules.preferred_nodes(tree)) == most);
        parses.retain(|(tree, _)| !(self.drops_non_associative && self.rules.is_non_associative(tree)));
        match parses[..] {
            [] if without_layout > 0 => Verdict::Layout,
            [] => Verdict::Syntax,
            [(tree, _)] if self.rules.is_non_associative(tree) => Verdict::NonAssociative,
            [(tree, input)] => Verdict::Tree(print::node(self.grammar, input, tree)),
            _ => {
                Verdict::Ambiguous(parses.iter().map(|(tree, input)| print::node(self.grammar, input, tree)).collect())
            }
        }
    }
}
