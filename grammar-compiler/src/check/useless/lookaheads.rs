//! A lookahead decides nothing if it lets pass every token that the productions can put after it.

use super::{Idle, Judged};
use crate::check::Checker;
use crate::check::engine::{Engine, build};
use crate::check::spelling::Speller;
use crate::collections::BitSet;
use crate::diagnostic::Edit;
use crate::diagnostic::text::code;
use crate::grammar::text::{choice_text, symbol_text};
use crate::grammar::{Grammar, Lexeme, Lookahead, ProductionId, SortId, Symbol, SymbolKind};

/// All that can come next in some place, and perhaps more: priorities and restrictions are left out of account.
#[derive(Clone, Default)]
struct Next<'g> {
    lexemes: Vec<&'g Lexeme>,
    /// What these sorts begin with.
    starts: Vec<SortId>,
    /// What follows this sort.
    after: Option<SortId>,
}

struct Walk<'g> {
    grammar: &'g Grammar,
    /// By sort, what it begins with, and what follows each of its uses.
    starts: Vec<Next<'g>>,
    follows: Vec<Vec<Next<'g>>>,
    /// Each lookahead, with what follows it unless it has some further effect.
    lookaheads: Vec<(ProductionId, &'g Symbol, Option<Next<'g>>)>,
}

pub fn judge(checker: &Checker<'_>, all: &mut Vec<Judged>) {
    let (grammar, lowered) = (checker.grammar, &checker.compiled.lowered);
    if lowered.lookaheads.is_empty() {
        return;
    }
    let walk = Walk::new(grammar);
    for (id, symbol, next) in &walk.lookaheads {
        let idle = || {
            let lookahead = Lookahead::of(symbol).filter(|it| it.tests.is_empty())?;
            let hiding = lowered.hiding.get(lowered.lookaheads.iter().position(|known| *known == lookahead)?)?;
            let passes = |next: Option<&Lexeme>| {
                lookahead.holds(next, false) && next.is_none_or(|next| !hiding.lexemes.contains(next))
            };
            if hiding.in_layout || !walk.all(next.as_ref()?, &passes) || reserves_a_word(checker, &lookahead) {
                return None;
            }
            let named = code(&choice_text(grammar, &lookahead.lexemes));
            let reason = format!("{named} {} comes next here", if lookahead.positive { "always" } else { "never" });
            let removal = symbol.place.filter(|_| !symbol.operand).map(|place| Edit::Replace(place, String::new()));
            Some(Idle { text: symbol_text(grammar, symbol), reason, removal })
        };
        all.push(Judged { id: *id, span: symbol.span, key: Vec::new(), idle: idle() });
    }
}

/// Whether one of its literals is a keyword only because lookaheads name it, and so is kept out of some token.
fn reserves_a_word(checker: &Checker<'_>, lookahead: &Lookahead) -> bool {
    let terminals = &checker.compiled.lowered.terminals;
    let mut words =
        lookahead.lexemes.iter().filter(|&it| terminals.iter().all(|taken| taken.lexeme.as_ref() != Some(it)));
    words.any(|word| {
        let Lexeme::Literal(literal) = word else { return false };
        let mut lenient = checker.grammar.clone();
        lenient.soft.extend(checker.grammar.tokens.iter().map(|token| (literal.clone(), token.origin.language)));
        let Some(compiled) = build(lenient.clone(), |_| {}) else { return true };
        let engine = Engine::new(&lenient, &compiled);
        let speller = Speller::new(&engine);
        let count =
            |speller: &Speller<'_>, all: usize| (0..all).filter(|&it| speller.matches(it, &literal.text)).count();
        count(&speller, compiled.lowered.terminals.len()) != count(&checker.speller, terminals.len())
    })
}

impl<'g> Walk<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let (starts, follows) = (vec![Next::default(); grammar.sorts.len()], vec![Vec::new(); grammar.sorts.len()]);
        let mut walk = Self { grammar, starts, follows, lookaheads: Vec::new() };
        for (id, production) in grammar.production_ids().zip(&grammar.productions) {
            add_starts(grammar, &production.symbols, &mut walk.starts[production.sort.0]);
            walk.visit(id, &production.symbols, Next { after: Some(production.sort), ..Next::default() }, false);
        }
        walk
    }

    /// Notes what follows each sort and each lookahead in a row of symbols that `next` follows.
    fn visit(&mut self, id: ProductionId, symbols: &'g [Symbol], mut next: Next<'g>, is_alternative: bool) {
        // In an alternative that takes no token, a lookahead also keeps the other alternatives out.
        let is_condition = is_alternative && symbols.iter().all(|symbol| self.grammar.can_be_empty(symbol));
        for (index, symbol) in symbols.iter().enumerate().rev() {
            match &symbol.kind {
                SymbolKind::Lookahead { .. } => {
                    // Beside `~` it tests the text, and has a say in where layout may stand.
                    let is_plain = !is_condition && symbols[index..].iter().take(2).all(|it| !it.tight);
                    self.lookaheads.push((id, symbol, is_plain.then(|| next.clone())));
                    continue;
                }
                SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => {}
                SymbolKind::Sort(used) => self.follows[used.sort.0].push(next.clone()),
                SymbolKind::Group(inner) => self.visit(id, inner, next.clone(), is_condition),
                SymbolKind::Optional(_) | SymbolKind::Either(_) => {
                    let is_alternative = is_condition || matches!(symbol.kind, SymbolKind::Either(_));
                    symbol.sequences().for_each(|inner| self.visit(id, inner, next.clone(), is_alternative));
                }
                _ => {
                    let mut wider = next.clone();
                    wider.lexemes.extend(symbol.lexemes());
                    symbol.inner().chunks(1).for_each(|inner| add_starts(self.grammar, inner, &mut wider));
                    symbol.inner().chunks(1).for_each(|inner| self.visit(id, inner, wider.clone(), is_condition));
                }
            }
            if !self.grammar.can_be_empty(symbol) {
                next = Next::default();
            }
            add_starts(self.grammar, std::slice::from_ref(symbol), &mut next);
        }
    }

    /// Whether all that can come next passes a test. `None` is the end of the input.
    fn all(&self, next: &Next<'g>, passes: &dyn Fn(Option<&Lexeme>) -> bool) -> bool {
        let (mut pending, mut started, mut ended) = (vec![next], BitSet::new(), BitSet::new());
        while let Some(Next { lexemes, starts, after }) = pending.pop() {
            let is_last = after.is_some_and(|sort| self.grammar.sort(sort).public);
            if !lexemes.iter().all(|&lexeme| passes(Some(lexeme))) || is_last && !passes(None) {
                return false;
            }
            pending.extend(after.iter().filter(|sort| ended.insert(sort.0)).flat_map(|sort| &self.follows[sort.0]));
            pending.extend(starts.iter().filter(|sort| started.insert(sort.0)).map(|sort| &self.starts[sort.0]));
        }
        true
    }
}

/// Adds what a row of symbols can begin with.
fn add_starts<'g>(grammar: &Grammar, symbols: &'g [Symbol], next: &mut Next<'g>) {
    for symbol in Symbol::parts(symbols) {
        match &symbol.kind {
            SymbolKind::Sort(used) => next.starts.push(used.sort),
            SymbolKind::Group(inner) => add_starts(grammar, inner, next),
            _ => {
                // A separator comes first only after an empty element.
                if symbol.inner().iter().all(|inner| grammar.can_be_empty(inner)) {
                    next.lexemes.extend(symbol.lexemes());
                }
                symbol.inner().chunks(1).for_each(|inner| add_starts(grammar, inner, next));
            }
        }
        if !grammar.can_be_empty(symbol) {
            break;
        }
    }
}
