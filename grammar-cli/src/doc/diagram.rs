//! The railroad diagram of a production.

use bindwise_compiler::grammar::text::{lexeme_text, symbol_text};
use bindwise_compiler::grammar::{Grammar, Length, Lexeme, List, Symbol, SymbolKind};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

use super::anchors::{sort_anchor, token_anchor};
use crate::text::printable;

/// How many pixels wide a row may grow before the track turns back.
const ROW_WIDTH: i64 = 720;

type Track = Box<dyn Node>;

/// An `<svg>` element, for a page that has the style sheet.
pub fn svg(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let mut rows: Vec<Vec<Track>> = vec![Vec::new()];
    let mut width = 0;
    for track in tracks(grammar, symbols) {
        if width > 0 && width + track.width() > ROW_WIDTH {
            rows.push(Vec::new());
            width = 0;
        }
        width += track.width();
        rows.last_mut().expect("there is always a row").push(track);
    }
    let mut rows: Vec<_> = rows.into_iter().map(Sequence::new).collect();
    let body: Track = if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) };
    let diagram = Diagram::new(Sequence::new(vec![Box::new(SimpleStart) as Track, body, Box::new(SimpleEnd)]));
    diagram.to_string().replacen("<svg", &format!("<svg width=\"{}\"", diagram.width()), 1)
}

fn tracks(grammar: &Grammar, symbols: &[Symbol]) -> Vec<Track> {
    let mut tracks: Vec<Track> = Vec::new();
    for symbol in symbols {
        if symbol.tight && !tracks.is_empty() {
            tracks.push(Box::new(Comment::new("~".to_owned())));
        }
        tracks.push(track(grammar, symbol));
    }
    tracks
}

fn track(grammar: &Grammar, symbol: &Symbol) -> Track {
    match &symbol.kind {
        SymbolKind::Lexeme(lexeme) => choice(grammar, std::slice::from_ref(lexeme)),
        SymbolKind::Choice(lexemes) => choice(grammar, lexemes),
        SymbolKind::Sort(used) => {
            // The line under the diagram has the whole of a long exclusion.
            let mut label = symbol_text(grammar, symbol);
            if let Some(at) = label.find(" - ").or(label.find(" -- ")).filter(|_| label.len() > 32) {
                label.replace_range(at.., " - …");
            }
            Box::new(Link::new(NonTerminal::new(label), format!("#{}", sort_anchor(grammar, used.sort))))
        }
        SymbolKind::Either(groups) => Box::new(Choice::new(groups.iter().map(|it| track(grammar, it)).collect())),
        SymbolKind::AnyOrder(any) => {
            let clauses = Choice::new(any.clauses.iter().map(|clause| track(grammar, clause)).collect());
            Box::new(Repeat::new(clauses, Comment::new("each once, in any order".to_owned())))
        }
        SymbolKind::Optional(inner) => Box::new(Optional::new(track(grammar, inner))),
        SymbolKind::List(list) => repetition(grammar, list),
        SymbolKind::Group(symbols) => Box::new(Sequence::new(tracks(grammar, symbols))),
        SymbolKind::Lookahead { .. } => Box::new(Comment::new(symbol_text(grammar, symbol))),
    }
}

fn repetition(grammar: &Grammar, list: &List) -> Track {
    let way_back: Track = match list.length {
        Length::ANY | Length::SOME => choice(grammar, &list.separator),
        Length { least, most: None } => Box::new(Comment::new(format!("{least} or more in all"))),
        Length { least, most: Some(most) } if least == most => Box::new(Comment::new(format!("{most} in all"))),
        Length { least, most: Some(most) } => Box::new(Comment::new(format!("{least} to {most} in all"))),
    };
    let mut all: Track = Box::new(Repeat::new(track(grammar, &list.element), way_back));
    if list.trailing {
        all = Box::new(Sequence::new(vec![all, Box::new(Optional::new(choice(grammar, &list.separator)))]));
    }
    if list.length.least > 0 { all } else { Box::new(Optional::new(all)) }
}

fn choice(grammar: &Grammar, lexemes: &[Lexeme]) -> Track {
    match lexemes {
        [] => Box::new(Empty),
        [Lexeme::Literal(it)] if !it.any_case && !it.text.contains(char::is_whitespace) => {
            Box::new(Terminal::new(printable(&it.text)))
        }
        [literal @ Lexeme::Literal(_)] => Box::new(Terminal::new(lexeme_text(grammar, literal))),
        [token @ Lexeme::Token(id)] => Box::new(Link::new(
            NonTerminal::new(lexeme_text(grammar, token)),
            format!("#{}", token_anchor(grammar, *id)),
        )),
        _ => Box::new(Choice::new(lexemes.chunks(1).map(|one| choice(grammar, one)).collect())),
    }
}
