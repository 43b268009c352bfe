//! Which token is next, as a filter on the trees of every way to cut a text into tokens.
//!
//! A tree passes through one reading after each of its tokens. It survives if, each time, nothing
//! else that this reading allows beats the token or layout that the tree takes next.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr::from_ref;
use std::rc::Rc;

use bindwise_compiler::grammar::{Lexeme, ProductionId, SortId, Symbol, SymbolKind};

use crate::enumerate::Enumerator;
use crate::input::{Gap, Input, Token};
use crate::lines::Lines;
use crate::pattern::is_inside_word;
use crate::tree::{Kind, Tree};
use crate::{Model, Undecided};

/// How many sequences of tokens one text may cost.
const BUDGET: usize = 400;

/// How the tokens so far are grouped: the trees that were finished before the last of them.
/// A node goes by its production, and anything else by the address of its symbol.
type Reading = Vec<(Result<ProductionId, usize>, usize, usize)>;

/// What counts as grouping tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Nodes,
    /// Also optionals, groups, and each run of elements that starts a list.
    AllSymbols,
}

/// Tokens with their gaps, the gap before any more, and how many of them the readings have taken.
type Question = (Vec<(Option<Lexeme>, Gap)>, Option<Gap>, usize);

struct Search<'a, 'g> {
    model: &'a Model<'g>,
    entry: SortId,
    grouping: Grouping,
    answers: BTreeMap<Question, BTreeSet<Reading>>,
}

pub fn parses<'a, 'g>(
    model: &'a Model<'g>,
    entry: SortId,
    text: &'a str,
    grouping: Grouping,
) -> Result<Vec<(Rc<Tree<'g>>, Input<'a>)>, Undecided> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut search = Search { model, entry, grouping, answers: BTreeMap::new() };
    let mut found = Vec::new();
    let mut pending = vec![Input { matcher: &model.matcher, text, tokens: Vec::new(), rest: None, closed: Vec::new() }];
    for _ in 0..BUDGET {
        let Some(input) = pending.pop() else { return Ok(found) };
        if !model.begins_a_sentence(entry, &input)? {
            continue;
        }
        let mut next = Some(input.offset_after(input.tokens.len()));
        while let Some(at) = next {
            pending.extend(extensions(&input, at));
            if at == text.len() {
                for tree in Enumerator::new(&model.rules, &input)?.trees(entry)? {
                    if search.chooses_its_tokens(&tree, &input)? {
                        found.push((tree, input.clone()));
                    }
                }
            }
            next = model.matcher.layout(text, at);
        }
    }
    Err(Undecided::TooLarge)
}

/// The gap between an input's last token and one that starts at `at`.
fn gap_before(input: &Input, at: usize) -> Gap {
    if at > input.offset_after(input.tokens.len()) {
        Gap::Spaced
    } else if input.is_word(input.tokens.len().wrapping_sub(1))
        && input.text[at..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
    {
        Gap::Glued
    } else {
        Gap::Adjacent
    }
}

/// The input with one more token, for each lexeme that matches at `at`.
pub fn extensions<'a>(input: &Input<'a>, at: usize) -> Vec<Input<'a>> {
    let glued = gap_before(input, input.offset_after(input.tokens.len())) == Gap::Glued;
    let gap = gap_before(input, at);
    let longer = input.matcher.lexemes.iter().filter(|_| !glued || gap == Gap::Glued).filter_map(|lexeme| {
        let end = input.matcher.lexeme(lexeme, input.text, at)?;
        let mut longer = input.clone();
        longer.tokens.push(Token { lexeme: Some(lexeme.clone()), range: at..end, gap });
        Some(longer)
    });
    longer.collect()
}

fn reading(tree: &Tree, taken: usize, grouping: Grouping) -> Reading {
    let mut groups = Reading::new();
    for tree in tree.descendants() {
        let (start, end) = (tree.tokens.start, tree.tokens.end);
        match tree.kind {
            Kind::Node(_, production, _) => groups.push((Ok(production), start, end)),
            _ if grouping == Grouping::Nodes => {}
            Kind::Group(symbols) => groups.push((Err(symbols.as_ptr().addr()), start, end)),
            Kind::Optional(inner) => groups.push((Err(from_ref(inner).addr()), start, end)),
            Kind::AnyOrder(any) => {
                groups.extend(tree.children.iter().map(|child| (Err(from_ref(any).addr()), start, child.tokens.end)));
            }
            Kind::List(list) => {
                let ends = tree.children.iter().map(|child| child.tokens.end).chain([start]);
                groups.extend(ends.map(|end| (Err(from_ref(list).addr()), start, end)));
            }
            Kind::Token | Kind::Separator | Kind::Unwritten(_) => {}
        }
    }
    groups.retain(|&(.., end)| end < taken);
    groups.sort();
    groups
}

impl Model<'_> {
    fn has_tilde(&self) -> bool {
        let is_tight = |it: &Symbol| it.tight || matches!(&it.kind, SymbolKind::List(list) if list.tight);
        self.grammar.productions.iter().flat_map(|it| &it.symbols).any(|symbol| symbol.any(&is_tight))
    }
}

impl Search<'_, '_> {
    fn chooses_its_tokens(&mut self, tree: &Tree, input: &Input) -> Result<bool, Undecided> {
        for taken in 0..=input.tokens.len() {
            let (prefix, reading) = (input.prefix(taken), reading(tree, taken, self.grouping));
            let token = input.tokens.get(taken);
            let mut at = input.offset_after(taken);
            while at < token.map_or(input.text.len(), |token| token.range.start) {
                let end = input.matcher.layout(input.text, at).expect("layout lies between the tokens");
                if self.allows_rival(&prefix, &reading, at, |rival| rival.range.end >= end)? {
                    return Ok(false);
                }
                at = end;
            }
            let Some(token) = token else { break };
            if self.is_out(&input.prefix(taken + 1), &reading)? {
                return Ok(false);
            }
            let gives_way = |it: &Token| {
                matches!(&it.lexeme, Some(Lexeme::Literal(literal)) if !literal.is_word())
                    && is_inside_word(input.text, it.range.end)
            };
            let is_heeded = extensions(&prefix, at).iter().any(|longer| gives_way(&longer.tokens[taken]))
                && self.allows_rival(&prefix, &reading, at, |rival| !is_inside_word(input.text, rival.range.end))?;
            if is_heeded && self.model.has_tilde() {
                // The model does not follow which literals have a `~` after them, and so stand firm.
                return Err(Undecided::Grouping);
            } else if is_heeded && gives_way(token) {
                return Ok(false);
            }
            let is_pattern = matches!(token.lexeme, Some(Lexeme::Token(_)));
            let beats = |rival: &Token| {
                let is_hard = rival.lexeme.as_ref().is_some_and(|lexeme| input.matcher.is_hard(lexeme));
                let wins_tie = rival.range.end == token.range.end && is_hard && is_pattern;
                (rival.range.end > token.range.end || wins_tie) && !(is_heeded && gives_way(rival))
            };
            let layout_is_longer = input.matcher.layout(input.text, at).is_some_and(|end| end > token.range.end);
            if self.allows_rival(&prefix, &reading, at, beats)?
                || layout_is_longer && self.allows_layout(&prefix, &reading)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `#[longest]` at a line break takes an input's last token out of the contest.
    fn is_out(&self, input: &Input, wanted: &Reading) -> Result<bool, Undecided> {
        let taken = input.tokens.len() - 1;
        let rivals = extensions(&input.prefix(taken), input.tokens[taken].range.start);
        let lines = Lines { rules: &self.model.rules, input, entry: self.entry };
        lines.is_out(&rivals, &|tree, _| reading(tree, taken, self.grouping) == *wanted)
    }

    fn allows_layout(&mut self, prefix: &Input, reading: &Reading) -> Result<bool, Undecided> {
        let taken = prefix.tokens.len();
        Ok(taken == 0
            || self.allows(prefix, taken, reading)?
            || self.allows(&prefix.clone().unfinished(Gap::Spaced), taken, reading)?)
    }

    fn allows_rival(
        &mut self,
        prefix: &Input,
        reading: &Reading,
        at: usize,
        beats: impl Fn(&Token) -> bool,
    ) -> Result<bool, Undecided> {
        let taken = prefix.tokens.len();
        for longer in extensions(prefix, at).into_iter().filter(|longer| beats(&longer.tokens[taken])) {
            if self.is_out(&longer, reading)? {
                continue;
            }
            let gap = gap_before(&longer, longer.tokens[taken].range.end);
            if gap != Gap::Glued && self.allows(&longer, taken, reading)?
                || self.allows(&longer.unfinished(gap), taken, reading)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a tree of this input, which may be unfinished, has this reading after `taken` tokens.
    fn allows(&mut self, input: &Input, taken: usize, wanted: &Reading) -> Result<bool, Undecided> {
        let tokens = input.tokens.iter().map(|token| (token.lexeme.clone(), token.gap)).collect();
        let question = (tokens, input.rest, taken);
        if !self.answers.contains_key(&question) {
            let trees = Enumerator::new(&self.model.rules, input)?.trees(self.entry)?;
            self.answers
                .insert(question.clone(), trees.iter().map(|tree| reading(tree, taken, self.grouping)).collect());
        }
        Ok(self.answers[&question].contains(wanted))
    }
}
