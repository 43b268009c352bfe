//! From a draft to its text: placeholders, spaces and line breaks.

use alloc::string::String;
use alloc::vec::Vec;

use super::drafts::{Draft, Drafts};
use super::{Completer, Completion, Site, is_word};
use crate::diagnose::is_layout;
use crate::limits::Exceeded;
use crate::tables::format::ConstraintKind;
use crate::tables::layout::RuleKind;

/// How far a line is indented where a layout rule leaves that open.
const INDENT: u32 = 4;

/// Where a draft comes in the list: the rest of what is open, what can begin here, operators after an operand, what
/// begins with a sort, and last what needs brackets.
fn rank(drafts: &Drafts<'_>, draft: &Draft, is_operator: bool) -> u8 {
    match (draft.opener > 0, drafts.is_terminal(draft.pieces[0].symbol), draft.is_continuation) {
        (true, ..) => 4,
        (_, _, true) if is_operator => 2,
        (_, _, true) => 0,
        (_, true, _) => 1,
        (_, false, _) => 3,
    }
}

/// Whether people write no space between the piece at `index` and the one before it.
fn is_usually_joined(drafts: &Drafts<'_>, draft: &Draft, index: usize) -> bool {
    let text = |index: usize| drafts.literal(draft.pieces[index].symbol).unwrap_or_default();
    let has = |wanted: &str| (0..draft.pieces.len()).any(|index| text(index) == wanted);
    match (text(index - 1), text(index)) {
        ("(" | "[" | "." | "::" | "@", _) | (_, ")" | "]" | "," | ";" | "." | "::") | ("{", "}") | ("", "(" | "[") => {
            true
        }
        ("<", _) | (_, ">") => has("<") && has(">"),
        (_, ":") => !has("?"),
        ("-" | "+" | "!" | "~" | "#" | "&" | "*", "") => index == draft.opener + 1 && !draft.is_continuation,
        _ => false,
    }
}

impl Completer<'_, '_> {
    /// Adds the best of the drafts that begin with what was typed, and that are not among the proposals yet.
    pub(super) fn write_all(
        &mut self,
        drafts: &mut Drafts<'_>,
        site: &Site<'_>,
        proposals: &mut Vec<Completion>,
    ) -> Result<(), Exceeded> {
        let tables = &self.cursor.language.tables;
        let (best, docs): (_, Vec<&str>) = (drafts.take_best(), drafts.docs.split('\0').collect());
        let has_spaces = is_layout(&mut self.cursor, " ")?;
        for wanted in 0..=4 {
            for draft in &best {
                let production = tables.production(draft.production);
                let sort_of = |symbol: u16| tables.wording(symbol).sort;
                let is_operator = draft.pieces[0].position == Some(1)
                    && tables.symbols(production).next().map(sort_of) == Some(tables.wording_of(production).sort)
                    && production.source() == draft.source;
                if rank(drafts, draft, is_operator) != wanted
                    || !(site.typed.is_empty() || drafts.begins_with(draft.pieces[draft.opener].symbol, site.typed))
                {
                    continue;
                }
                let mut proposal = self.write(drafts, draft, site, has_spaces)?;
                let is_same =
                    |known: &Completion| known.span == proposal.span && known.template() == proposal.template();
                let Some(index) = proposals.iter().position(is_same) else {
                    proposal.doc = docs.get(usize::from(draft.source)).copied().unwrap_or_default().into();
                    proposals.push(proposal);
                    continue;
                };
                if !proposals[index].productions.contains(&proposal.productions[0]) {
                    proposals[index].productions.append(&mut proposal.productions);
                }
            }
        }
        Ok(())
    }

    fn write(
        &mut self,
        drafts: &Drafts<'_>,
        draft: &Draft,
        site: &Site<'_>,
        has_spaces: bool,
    ) -> Result<Completion, Exceeded> {
        let (tables, input) = (&self.cursor.language.tables, self.cursor.input);
        let mut proposal = Completion {
            productions: alloc::vec![tables.source_name(draft.source).into()],
            doc: String::new(),
            span: site.span.clone(),
            text: String::new(),
            template: 0..0,
            placeholders: Vec::new(),
            is_continuation: draft.is_continuation,
        };
        let text = &mut proposal.text;
        let mut columns = draft.columns.clone();
        let mut column = if tables.has_layout() { self.cursor.judge.lines.column(site.span.start) as u32 } else { 1 };
        for (index, piece) in draft.pieces.iter().enumerate() {
            let literal = drafts.literal(piece.symbol);
            let line_start = piece.position.and_then(|position| self.line_start(draft, position, &columns, column));
            if let Some(start) = line_start.filter(|_| index > 0) {
                text.push('\n');
                (1..start).for_each(|_| text.push(' '));
                column = start;
            } else if has_spaces && !drafts.is_joined(piece.symbol) && self.needs_space(drafts, draft, index, site)? {
                text.push(' ');
                column += 1;
            }
            while piece.position.is_some_and(|position| columns.len() <= position) {
                columns.push(column);
            }
            let start = text.len();
            if let Some(literal) = literal {
                *text += literal;
            } else {
                text.push('$');
                *text += drafts.name(piece.symbol).trim_start_matches("r#");
                proposal.placeholders.push(start..text.len());
            }
            column += text[start..].chars().count() as u32;
            proposal.template = if index == 0 { start } else { proposal.template.start }..text.len();
        }
        if has_spaces && text.ends_with(is_word) && input[site.span.end..].starts_with(is_word) {
            text.push(' ');
        }
        Ok(proposal)
    }

    /// The column in which a layout rule wants a symbol to start a line. On this line it would come after `column`.
    fn line_start(&self, draft: &Draft, position: usize, columns: &[u32], column: u32) -> Option<u32> {
        let tables = &self.cursor.language.tables;
        let mut start = None;
        for rule in tables.layout_rules(tables.production(draft.production)) {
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

    /// Whether a space goes before the piece at `index`, where layout is allowed.
    fn needs_space(
        &mut self,
        drafts: &Drafts<'_>,
        draft: &Draft,
        index: usize,
        site: &Site<'_>,
    ) -> Result<bool, Exceeded> {
        let (tables, piece) = (&self.cursor.language.tables, draft.pieces[index]);
        let literal = drafts.literal(piece.symbol);
        if index == 0 {
            let before = &self.cursor.input[..site.position];
            let last = before.chars().next_back().filter(|_| site.position == site.span.start);
            let Some(last) = last else { return Ok(false) };
            let last = &before[before.len() - last.len_utf8()..];
            return Ok((last.ends_with(is_word) && literal.is_none_or(|text| text.starts_with(is_word)))
                || self.runs_together(last, literal.unwrap_or(last))?);
        }
        for constraint in tables.constraints(tables.production(draft.production)) {
            let is_on_text = matches!(constraint.kind, ConstraintKind::TextIs | ConstraintKind::TextIsNot);
            if is_on_text && piece.position == Some(constraint.position) {
                let matches = self.cursor.judge.matches(constraint.argument, " ", 0)?;
                return Ok(matches.is_empty() == (constraint.kind == ConstraintKind::TextIsNot));
            }
        }
        if !is_usually_joined(drafts, draft, index) {
            return Ok(true);
        }
        // What fills a placeholder may begin with the same sign, as in `- -a`.
        let Some(before) = drafts.literal(draft.pieces[index - 1].symbol) else { return Ok(false) };
        self.runs_together(before, literal.unwrap_or(before))
    }

    /// Whether a token or a comment that begins with one text would reach into the other.
    fn runs_together(&mut self, before: &str, after: &str) -> Result<bool, Exceeded> {
        let (row, text) = (self.cursor.language.tables.any_token_row, String::from(before) + after);
        let matches = self.cursor.judge.matches(row, &text, 0)?;
        Ok(matches.iter().any(|found| found.end > before.len()))
    }
}
