//! Refuses tokens and layout that would stall the scanner, or nest too deep for it.

use regex_syntax::hir::{Hir, HirKind};

use super::Resolver;
use super::graph::{Graph, through};
use super::productions::each_lexeme;
use crate::grammar::{Lexeme, Pattern};
use crate::syntax::{MAX_DEPTH, Matcher};

impl Resolver<'_> {
    pub(super) fn check_tokens(&mut self) {
        let count = self.tokens.len();
        let references = Graph::new((0..count).map(|token| referred_to(&self.grammar.tokens[token].pattern)).collect());
        let empty = self.check_empty(&references);
        self.check_left_recursion(&empty);
        let endless = references.root_failures(|token, ends| {
            self.tokens[token].broken || can_end(&self.grammar.tokens[token].pattern, ends)
        });
        for token in endless {
            self.token_error(token, "matches no text: every way to match it is recursive, and never ends");
        }
        self.check_depth(&references);
    }

    fn token_error(&mut self, token: usize, fault: &str) {
        if !std::mem::replace(&mut self.tokens[token].broken, true) {
            let name = &self.grammar.tokens[token].name;
            self.error(name.span(), format!("token `{name}` {fault}"));
        }
    }

    /// Gives the tokens that can match the empty text and may, because only other patterns use them.
    fn check_empty(&mut self, references: &Graph) -> Vec<bool> {
        const ADVICE: &str = "can match the empty text\nmake it take at least one character, as with `+` for `*`";
        let mut is_part: Vec<bool> = (0..self.tokens.len())
            .map(|token| references.sources(token).iter().any(|&source| source != token))
            .collect();
        for token in self.grammar.skips.iter().flat_map(|skip| referred_to(&skip.pattern)) {
            is_part[token] = true;
        }
        each_lexeme(&self.grammar, |lexeme| {
            if let Lexeme::Token(token) = lexeme
                && Some(*token) != self.placeholder
            {
                is_part[token.0] = false;
            }
        });
        let empty = references.least_set(|token, empty| {
            is_part[token] && !self.tokens[token].broken && can_be_empty(&self.grammar.tokens[token].pattern, empty)
        });
        for (token, is_part) in is_part.into_iter().enumerate() {
            if !is_part && can_be_empty(&self.grammar.tokens[token].pattern, &empty) {
                self.token_error(token, ADVICE);
            }
        }
        for index in 0..self.grammar.skips.len() {
            let skip = &self.grammar.skips[index];
            if can_be_empty(&skip.pattern, &empty) {
                self.error(skip.span, format!("this `skip` {ADVICE}"));
            }
        }
        empty
    }

    fn check_left_recursion(&mut self, empty: &[bool]) {
        let first = self.tokens.iter().zip(&self.grammar.tokens).map(|(declared, token)| {
            let mut first = Vec::new();
            if !declared.broken {
                tokens_in(&token.pattern, &|part| can_be_empty(part, empty), &mut first);
            }
            first
        });
        for cycle in Graph::new(first.collect()).cycles() {
            let path = through(&cycle, |token| self.grammar.tokens[token].name.to_string());
            let fault = format!("reaches itself before it takes any text{path}\nrepeat with `*` or `+` instead");
            self.token_error(cycle[0], &fault);
        }
    }

    /// A reference counts as one level. Tokens that refer to each other count as one chain through them all.
    fn check_depth(&mut self, references: &Graph) {
        let mut depths = vec![0; self.tokens.len()];
        for members in references.components() {
            let own = members.iter().map(|&token| match &self.tokens[token].syntax.matcher {
                Matcher::Pattern(body) => body.height() + 1,
                Matcher::Extern(_) => 1,
            });
            let below = members.iter().flat_map(|&token| references.targets(token)).map(|&target| depths[target]);
            let below = below.max().unwrap_or(0);
            let depth = own.sum::<usize>() + below;
            members.iter().for_each(|&token| depths[token] = depth);
            if depth > MAX_DEPTH + 1 && below <= MAX_DEPTH + 1 {
                let fault = format!("nests groups and other tokens more than {MAX_DEPTH} deep, which is the limit");
                self.token_error(members[0], &fault);
            }
        }
    }
}

fn referred_to(pattern: &Pattern) -> Vec<usize> {
    let mut found = Vec::new();
    tokens_in(pattern, &|_| true, &mut found);
    found
}

/// Finds the tokens in a pattern. In a sequence it goes on only after the parts that `passes` accepts.
fn tokens_in(pattern: &Pattern, passes: &impl Fn(&Pattern) -> bool, found: &mut Vec<usize>) {
    match pattern {
        Pattern::Literal(_) | Pattern::Regex(_) | Pattern::Extern(_) => {}
        Pattern::Token(token) => found.push(token.0),
        Pattern::Sequence(parts) => {
            for part in parts {
                tokens_in(part, passes, found);
                if !passes(part) {
                    break;
                }
            }
        }
        Pattern::Either(parts) => parts.iter().for_each(|part| tokens_in(part, passes, found)),
        Pattern::Optional(pattern)
        | Pattern::Star(pattern)
        | Pattern::Plus(pattern)
        | Pattern::Lookahead { pattern, .. }
        | Pattern::Except { pattern, .. } => tokens_in(pattern, passes, found),
    }
}

fn can_be_empty(pattern: &Pattern, empty: &[bool]) -> bool {
    match pattern {
        Pattern::Literal(literal) => literal.text.is_empty(),
        Pattern::Regex(hir) => regex_can_be_empty(hir),
        Pattern::Token(token) => empty[token.0],
        Pattern::Extern(_) => false,
        Pattern::Sequence(parts) => parts.iter().all(|part| can_be_empty(part, empty)),
        Pattern::Either(parts) => parts.iter().any(|part| can_be_empty(part, empty)),
        Pattern::Optional(_) | Pattern::Star(_) | Pattern::Lookahead { .. } => true,
        Pattern::Plus(pattern) | Pattern::Except { pattern, .. } => can_be_empty(pattern, empty),
    }
}

// `minimum_len` will not do: it gives up on an expression with an empty class anywhere in it.
fn regex_can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || regex_can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => regex_can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(regex_can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(regex_can_be_empty),
    }
}

fn can_end(pattern: &Pattern, ends: &[bool]) -> bool {
    match pattern {
        Pattern::Token(token) => ends[token.0],
        Pattern::Sequence(parts) => parts.iter().all(|part| can_end(part, ends)),
        Pattern::Either(parts) => parts.iter().any(|part| can_end(part, ends)),
        Pattern::Plus(pattern) | Pattern::Except { pattern, .. } => can_end(pattern, ends),
        _ => true,
    }
}
