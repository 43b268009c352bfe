//! Refuses tokens and layout that would stall the scanner, or nest too deep for it.

use regex_syntax::hir::{Hir, HirKind};

use super::Resolver;
use super::graph::{Graph, through};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Pattern, Token, TokenId, name_of};
use crate::syntax::MAX_DEPTH;

impl Resolver<'_> {
    pub(super) fn check_tokens(&mut self) {
        let count = self.declared.tokens.len();
        let references = Graph::new((0..count).map(|token| referred_to(&self.grammar.tokens[token].pattern)).collect());
        let empty = self.check_empty(&references);
        self.check_left_recursion(&empty);
        let endless = references.root_failures(|token, ends| {
            self.declared.tokens[token].broken || derives(&self.grammar.tokens[token].pattern, true, ends)
        });
        for token in endless {
            self.token_error(token, "matches no text: every way to match it is recursive, and never ends");
        }
        self.check_depth(&references);
    }

    fn token_error(&mut self, token: usize, fault: &str) {
        if !std::mem::replace(&mut self.declared.tokens[token].broken, true) {
            let Token { name, span, .. } = &self.grammar.tokens[token];
            self.report(Diagnostic::error(*span, format!("token `{name}` {fault}")).about(name_of(name)));
        }
    }

    /// A token may match the empty text only if nothing but other patterns uses it. Returns the tokens that do.
    fn check_empty(&mut self, references: &Graph) -> Vec<bool> {
        const ADVICE: &str = "can match the empty text\nmake it take at least one character, as with `+` for `*`";
        let mut is_part: Vec<bool> = (0..self.declared.tokens.len())
            .map(|token| references.sources(token).iter().any(|&source| source != token))
            .collect();
        for token in self.grammar.skips.iter().flat_map(|skip| referred_to(&skip.pattern)) {
            is_part[token] = true;
        }
        let in_productions = self.grammar.tokens_in_productions();
        is_part
            .iter_mut()
            .enumerate()
            .for_each(|(token, is_part)| *is_part &= !in_productions.contains(&TokenId(token)));
        let empty = references.least_set(|token, empty| {
            is_part[token]
                && !self.declared.tokens[token].broken
                && derives(&self.grammar.tokens[token].pattern, false, empty)
        });
        for (token, is_part) in is_part.into_iter().enumerate() {
            if !is_part && derives(&self.grammar.tokens[token].pattern, false, &empty) {
                self.token_error(token, ADVICE);
            }
        }
        for index in 0..self.grammar.skips.len() {
            let skip = &self.grammar.skips[index];
            if derives(&skip.pattern, false, &empty) {
                self.error(skip.span, format!("this `skip` {ADVICE}"));
            }
        }
        empty
    }

    fn check_left_recursion(&mut self, empty: &[bool]) {
        let first = self.declared.tokens.iter().zip(&self.grammar.tokens).map(|(declared, token)| {
            let mut first = Vec::new();
            if !declared.broken {
                tokens_in(&token.pattern, &|part| derives(part, false, empty), &mut first);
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
        let mut depths = vec![0; self.declared.tokens.len()];
        for members in references.components() {
            let own = members.iter().map(|&token| self.declared.tokens[token].syntax.body.height.max(1));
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
fn tokens_in(pattern: &Pattern, passes: &dyn Fn(&Pattern) -> bool, found: &mut Vec<usize>) {
    if let Pattern::Token(token) = pattern {
        found.push(token.0);
    }
    for part in pattern.inner() {
        tokens_in(part, passes, found);
        if matches!(pattern, Pattern::Sequence(_)) && !passes(part) {
            break;
        }
    }
}

/// Whether a pattern has a match that needs only these tokens, and takes no other text unless `with_text`.
fn derives(pattern: &Pattern, with_text: bool, tokens: &[bool]) -> bool {
    match pattern {
        Pattern::Literal(literal) => with_text || literal.text.is_empty(),
        Pattern::Regex(hir) => with_text || regex_can_be_empty(hir),
        Pattern::Extern(_) => with_text,
        Pattern::Token(token) => tokens[token.0],
        Pattern::Either(parts) => parts.iter().any(|part| derives(part, with_text, tokens)),
        Pattern::Optional(_) | Pattern::Star(_) | Pattern::Lookahead { .. } => true,
        _ => pattern.inner().iter().all(|part| derives(part, with_text, tokens)),
    }
}

/// Whether it matches the empty text.
// `minimum_len` will not do: it gives up on an expression with an empty class anywhere in it.
pub fn regex_can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || regex_can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => regex_can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(regex_can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(regex_can_be_empty),
    }
}
