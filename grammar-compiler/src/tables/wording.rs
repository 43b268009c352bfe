//! Writes what parse errors call the grammar's symbols and productions.

use bindwise_runtime::tables::format::{NONE, Section};

use crate::grammar::guess::{Fill, Guess};
use crate::grammar::words::phrase_for;
use crate::grammar::{Grammar, Lexeme, Literal, SortId, Symbol, SymbolKind, Token};
use crate::lexer::keywords;
use crate::lower::{Lowered, PlainSymbol};
use crate::writer::Writer;

pub(super) fn write(grammar: &Grammar, lowered: &Lowered, out: &mut Writer) {
    let (nothing, none) = (out.text(""), usize::from(NONE));
    let record = |out: &mut Writer, texts: [usize; 3], sort: usize, chosen: bool| {
        texts.into_iter().for_each(|text| out.long(Section::Wordings, text));
        out.shorts(Section::Wordings, &[sort, usize::from(chosen)]);
    };
    let keywords: Vec<Literal> = keywords(grammar).into_iter().map(|(keyword, _)| keyword).collect();
    for terminal in &lowered.terminals {
        let Some(Lexeme::Token(token)) = terminal.lexeme else {
            record(out, [nothing; 3], none, false);
            continue;
        };
        let token = grammar.token(token);
        let phrase = token.display_name.as_ref().map(|name| out.text(name));
        let stand_ins = out.text(&stand_ins(grammar, token, &keywords).join("\0"));
        record(out, [phrase.unwrap_or(nothing), stand_ins, nothing], none, phrase.is_some());
    }

    let mut texts = Vec::new();
    for id in grammar.sort_ids() {
        let sort = grammar.sort(id);
        let phrase = sort.display_name.clone().unwrap_or_else(|| phrase_for(&sort.name.to_string()));
        let (opener, closer) =
            brackets_of(grammar, id).map_or((nothing, nothing), |it| (out.text(&it.0), out.text(&it.1)));
        texts.push([out.text(&phrase), opener, closer]);
    }
    let (mut first_symbols, mut operator) = (vec![None; grammar.sorts.len()], None);
    for (id, nonterminal) in lowered.nonterminals.iter().enumerate() {
        let symbol = nonterminal.sort.map(|sort| *first_symbols[sort.0].get_or_insert(lowered.terminals.len() + id));
        match leading_sort(lowered, id, 0) {
            Some(sort) if nonterminal.is_sign && grammar.sort(sort).display_name.is_none() => {
                let phrase = *operator.get_or_insert_with(|| out.text("an operator"));
                record(out, [phrase, nothing, nothing], symbol.unwrap_or(none), false);
            }
            Some(sort) => record(out, texts[sort.0], symbol.unwrap_or(none), grammar.sort(sort).display_name.is_some()),
            None => record(out, [nothing; 3], none, false),
        }
    }

    for production in &grammar.productions {
        let sort = grammar.sort(production.sort);
        let name = match &production.name {
            _ if sort.is_struct => sort.name.to_string(),
            Some(name) => format!("{}::{name}", sort.name),
            None => format!("{}::_", sort.name),
        };
        let name = out.text(&name);
        out.long(Section::SourceNames, name);
    }
}

/// Texts for a token that recovery makes up. A typed token gets several, since its type may refuse some.
fn stand_ins(grammar: &Grammar, token: &Token, keywords: &[Literal]) -> Vec<String> {
    let (bare, filled) = (Fill::Nothing, Fill::FirstStar);
    let guesses = [(0, 0, bare), (1, 0, bare), (0, 0, filled), (0, 1, bare), (2, 1, filled), (9, 2, bare)];
    let made_up = guesses.into_iter().filter_map(|(skipped, alternative, fill)| {
        Guess::readable(skipped, alternative, fill).text(grammar, &token.pattern)
    });
    let names = made_up.filter(|text| !keywords.iter().any(|keyword| keyword.text.eq_ignore_ascii_case(text)));
    let texts = token.examples.iter().map(|(text, _)| text.clone()).chain(names).filter(|text| !text.contains('\0'));
    texts.take(if token.conversion.is_some() || grammar.has_context() { usize::MAX } else { 1 }).collect()
}

/// The sort that a nonterminal is, or that a list, group or optional always begins with.
fn leading_sort(lowered: &Lowered, id: usize, depth: usize) -> Option<SortId> {
    const DEEPEST: usize = 4;
    let nonterminal = &lowered.nonterminals[id];
    if nonterminal.sort.is_some() || depth == DEEPEST {
        return nonterminal.sort;
    }
    let mut leading = None;
    for &production in &nonterminal.productions {
        match lowered.productions[production].symbols.first().map(|first| first.symbol) {
            Some(PlainSymbol::Terminal(_)) => return None,
            Some(PlainSymbol::Nonterminal(first)) if first != id => {
                let sort = leading_sort(lowered, first, depth + 1)?;
                if *leading.get_or_insert(sort) != sort {
                    return None;
                }
            }
            _ => {}
        }
    }
    leading
}

/// The literals before and after the sort in its shortest bracket.
fn brackets_of(grammar: &Grammar, sort: SortId) -> Option<(String, String)> {
    let text_of = |symbols: &[Symbol]| {
        let literals = Symbol::parts(symbols).map(|symbol| match &symbol.kind {
            SymbolKind::Lexeme(Lexeme::Literal(literal)) => Some(literal.text.as_str()),
            _ => None,
        });
        Some(literals.collect::<Option<Vec<&str>>>()?.join(" "))
    };
    let productions = grammar.sort(sort).productions.iter().map(|&id| grammar.production(id));
    let brackets = productions.filter(|production| production.name.is_none()).filter_map(|production| {
        let inner = production.symbols.iter().position(|symbol| matches!(symbol.kind, SymbolKind::Sort(_)))?;
        Some((text_of(&production.symbols[..inner])?, text_of(&production.symbols[inner + 1..])?))
    });
    brackets.min_by_key(|(opener, closer)| opener.len() + closer.len())
}
