//! From a draft to its text: placeholders, spaces and line breaks.

use alloc::string::String;
use alloc::vec::Vec;

use super::drafts::Draft;
use super::{Completer, Completion, Site, is_word};
use crate::spell::Seam;
use crate::tables::format::NONE;
use crate::tables::layout::RuleKind;
use crate::tables::line_tests::Ending;

/// How far a line is indented where a layout rule leaves that open.
const INDENT: u32 = 4;

/// Whether people write no space between the piece at `index` and the one before it.
fn is_usually_joined(draft: &Draft<'_>, index: usize) -> bool {
    let text = |index: usize| draft.pieces[index].symbol.literal.unwrap_or_default();
    let has = |wanted: &str| draft.pieces.iter().any(|piece| piece.symbol.literal == Some(wanted));
    match (text(index - 1), text(index)) {
        ("(" | "[" | "." | "::" | "@", _) | (_, ")" | "]" | "," | ";" | "." | "::") => true,
        ("{", "}") | ("", "(" | "[") => true,
        ("<", _) | (_, ">") => has("<") && has(">"),
        (_, ":") => !has("?"),
        ("-" | "+" | "!" | "~" | "#" | "&" | "*", "") => index == draft.opener + 1 && !draft.is_continuation,
        _ => false,
    }
}

impl Completer<'_, '_> {
    /// Adds the drafts that begin with what was typed. Those that read alike become one proposal.
    pub(super) fn write_all(&mut self, drafts: &[Draft<'_>], site: &Site<'_>, proposals: &mut Vec<Completion>) {
        for rank in 0..=4 {
            for draft in drafts {
                if self.rank(draft) == rank && (site.typed.is_empty() || draft.lead().begins_with(site.typed)) {
                    let mut new = self.write(draft, site);
                    match proposals
                        .iter_mut()
                        .find(|known| known.span == new.span && known.template() == new.template())
                    {
                        Some(known) if known.productions.contains(&new.productions[0]) => {}
                        Some(known) => known.productions.append(&mut new.productions),
                        None => proposals.push(new),
                    }
                }
            }
        }
    }

    /// Where a draft comes in the list: the rest of what is open, what can begin here, operators after an operand,
    /// what begins with a sort, and last what needs brackets.
    fn rank(&self, draft: &Draft<'_>) -> u8 {
        let sort_of = |symbol: usize| self.grammar.tables().wording(symbol as u16).sort;
        let is_probe = |at| self.grammar.tables().is_test(draft.production.symbol_index(at) as u16, Ending::PROBE);
        let is_operator = draft.pieces[0].position.is_some_and(|at| at > 0 && (1..at).all(is_probe))
            && sort_of(draft.production.symbol_index(0)) == sort_of(draft.production.head_index())
            && draft.production.source() == Some(draft.source);
        match (draft.opener > 0, draft.is_continuation) {
            (true, _) => 4,
            (_, true) if is_operator => 2,
            (_, true) => 0,
            _ if draft.lead().is_terminal => 1,
            _ => 3,
        }
    }

    fn write(&mut self, draft: &Draft<'_>, site: &Site<'_>) -> Completion {
        let tables = self.grammar.tables();
        // The first language in which a space is layout.
        let spaced = (0..tables.language_count()).find(|&language| self.speller.blanks(language).blank == " ");
        let (mut text, mut placeholders, mut first) = (String::new(), Vec::new(), None);
        let mut columns = draft.columns.clone();
        let mut column = if tables.has_layout() { self.cursor.judge.lines.column(site.span.start) as u32 } else { 1 };
        for (index, piece) in draft.pieces.iter().enumerate() {
            let line_start = piece.position.and_then(|position| self.line_start(draft, position, &columns, column));
            if let Some(start) = line_start.filter(|_| index > 0) {
                text.push('\n');
                (1..start).for_each(|_| text.push(' '));
                column = start;
            } else if !piece.symbol.is_joined() && spaced.is_some_and(|it| self.needs_space(draft, index, site, it)) {
                text.push(' ');
                column += 1;
            }
            while piece.position.is_some_and(|position| columns.len() <= position) {
                columns.push(column);
            }
            let start = text.len();
            if let Some(literal) = piece.symbol.literal {
                text += literal;
            } else {
                text.extend(["$", piece.symbol.name.trim_start_matches("r#")]);
                placeholders.push(start..text.len());
            }
            column += text[start..].chars().count() as u32;
            first = first.or(Some(start));
        }
        let template = first.unwrap_or(0)..text.len();
        if spaced.is_some() && text.ends_with(is_word) && self.cursor.input[site.span.end..].starts_with(is_word) {
            text.push(' ');
        }
        let productions =
            [draft.source].into_iter().chain(draft.sign).map(|it| tables.source_name(it).into()).collect();
        let mut docs =
            draft.sign.into_iter().chain([draft.source]).filter_map(|it| self.docs.get(usize::from(it)).copied());
        let doc = docs.find(|doc| !doc.is_empty()).unwrap_or_default().into();
        let (span, is_continuation) = (site.span.clone(), draft.is_continuation);
        Completion { productions, doc, span, text, template, placeholders, is_continuation }
    }

    /// The column in which a layout rule wants a symbol to start a line. On this line it would come after `column`.
    fn line_start(&self, draft: &Draft<'_>, position: usize, columns: &[u32], column: u32) -> Option<u32> {
        let before = position.checked_sub(1).map(|before| draft.production.symbol_index(before) as u16);
        let needs_break = before.is_some_and(|symbol| self.grammar.tables().is_test(symbol, Ending::NEEDS_BREAK));
        let mut start = needs_break.then_some(1);
        for rule in self.grammar.tables().layout_rules(draft.production.record) {
            let Some(&anchor) = columns.get(rule.anchor).filter(|_| rule.subject == position) else { continue };
            match rule.kind {
                RuleKind::Align => return Some(anchor),
                RuleKind::NewlineIndent => start = start.max(Some(anchor + INDENT)),
                RuleKind::Newline => start = start.max(Some(anchor)),
                RuleKind::Indent if column < anchor => start = start.max(Some(anchor + INDENT)),
                _ => {}
            }
        }
        start
    }

    /// Whether a space goes before the piece at `index`, where the layout of `language` is allowed.
    fn needs_space(&mut self, draft: &Draft<'_>, index: usize, site: &Site<'_>, language: u32) -> bool {
        let piece = draft.pieces[index];
        let before = if index == 0 {
            let text = if site.position == site.span.start { &self.cursor.input[..site.position] } else { "" };
            if text.ends_with(is_word) && piece.symbol.literal.is_none_or(|literal| literal.starts_with(is_word)) {
                return true;
            }
            text.char_indices().next_back().map(|(last, _)| &text[last..])
        } else if let Some(lookahead) =
            draft.production.text_lookaheads().find(|it| Some(it.position) == piece.position)
        {
            return self.speller.holds(lookahead, " ", 0);
        } else if is_usually_joined(draft, index) {
            draft.pieces[index - 1].symbol.literal
        } else {
            return true;
        };
        // What fills a placeholder may begin with the same sign, as in `- -a`.
        let seam = before.map(|text| Seam { language, ..Seam::new(NONE, text, piece.symbol.literal.unwrap_or(text)) });
        seam.is_some_and(|seam| !self.speller.gap(&seam, "").is_empty())
    }
}
