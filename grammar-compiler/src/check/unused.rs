//! Items that do nothing, or less than they seem to.

use super::Checker;
use super::change::{mark_text, remove_mark, remove_members};
use super::levels::{is_off, level, level_in};
use super::quoting::{about, list, production_name};
use crate::collections::{BitSet, Sorting};
use crate::compile::Compiled;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::text::code;
use crate::grammar::text::lexeme_text;
use crate::grammar::{
    Associativity, Grammar, Lexeme, Lint, Operator, OperatorRef, Pattern, PriorityLine, ProductionId, SortId,
};
use crate::lower::priorities::{name_of, operators_of};
use crate::lower::{Fact, Plain, PlainSymbol, Side};

pub fn check(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let used = used_productions(checker.grammar, checker.compiled);
    if !is_off(checker.grammar, Lint::Unreachable) {
        unreachable_sorts(checker.grammar, &used, findings);
        unreachable_tokens(checker.grammar, findings);
    }
    swallowed_tokens(checker, findings);
    // What is idle now may be needed once the errors are mended.
    if !is_off(checker.grammar, Lint::UselessPriority) && !findings.iter().any(Diagnostic::is_error) {
        checker.grammar.priorities.iter().for_each(|line| useless_members(checker, line, findings));
        useless_extents(checker, &used, findings);
    }
}

/// The user's productions that the parser can complete.
pub fn used_productions(grammar: &Grammar, compiled: &Compiled) -> BitSet {
    let (parser, plains) = (&compiled.parser, &compiled.lowered.productions);
    let at_once = parser.automaton.states.iter().filter_map(|state| state.only_reduction);
    let before_tokens =
        parser.reductions.iter().flatten().filter(|(_, next)| !next.is_empty()).map(|(plain, _)| *plain);
    // No one wrote the placeholder of a sort of signs, so it is no fault that it cannot be an operator.
    let signs = grammar.sign_sorts.iter().flat_map(|&(_, sort)| &grammar.sort(sort).productions);
    let placeholders = signs.filter(|&&id| grammar.is_placeholder(id)).map(|id| id.0);
    at_once.chain(before_tokens).filter_map(|plain| Some(plains[plain].source?.0)).chain(placeholders).collect()
}

/// The sorts that these productions mention.
fn sorts_in(grammar: &Grammar, productions: &[ProductionId]) -> Vec<SortId> {
    let mut found = Vec::new();
    productions.iter().for_each(|&id| grammar.production(id).walk(&mut |symbol| found.extend(symbol.sort())));
    found
}

fn unreachable_sorts(grammar: &Grammar, used: &BitSet, findings: &mut Vec<Diagnostic>) {
    let is_used = |sort: SortId| grammar.sort(sort).productions.iter().any(|id| used.contains(id.0));
    // What only an unreachable item leads to gets no message of its own.
    let mut explained = BitSet::new();
    let explain = |productions: &[ProductionId], explained: &mut BitSet| {
        let mut pending = sorts_in(grammar, productions);
        while let Some(sort) = pending.pop() {
            if !is_used(sort) && explained.insert(sort.0) {
                pending.extend(sorts_in(grammar, &grammar.sort(sort).productions));
            }
        }
    };
    for id in grammar.production_ids().filter(|&id| !used.contains(id.0) && is_used(grammar.production(id).sort)) {
        explain(&[id], &mut explained);
        let headline = format!("no parse can use {}", production_name(grammar, id));
        let found = about(grammar, &[id], Diagnostic::error(grammar.production(id).span, headline));
        let found = found.note("exclusions, lookaheads or priorities rule it out wherever it could stand");
        findings.extend(found.at_level(Lint::Unreachable, level(grammar, Lint::Unreachable, &[id])));
    }
    let others_in = |id| sorts_in(grammar, &grammar.sort(id).productions).into_iter().filter(move |&it| it != id);
    let mentioned: Vec<SortId> = grammar.sort_ids().flat_map(others_in).collect();
    let mut unused: Vec<SortId> = grammar.sort_ids().filter(|&sort| !is_used(sort)).collect();
    unused.order_by_key(|&sort| (!grammar.sort(sort).public, mentioned.contains(&sort)));
    for id in unused {
        if explained.insert(id.0) {
            let sort = grammar.sort(id);
            explain(&sort.productions, &mut explained);
            let found =
                Diagnostic::error(sort.span, format!("no parse can use `{}`", sort.name)).note(match sort.public {
                    true => "exclusions, lookaheads or priorities rule out all of its productions",
                    false => "no `pub` sort leads to it: use it in a production, make it `pub`, or remove it",
                });
            findings.extend(found.at_level(Lint::Unreachable, level_in(grammar, Lint::Unreachable, [id])));
        }
    }
}

fn unreachable_tokens(grammar: &Grammar, findings: &mut Vec<Diagnostic>) {
    let mut patterns: Vec<&Pattern> = grammar.skips.iter().map(|skip| &skip.pattern).collect();
    let mut reached = BitSet::new();
    grammar.each_lexeme(&mut |_, lexeme| match lexeme {
        Lexeme::Token(id) if reached.insert(id.0) => patterns.push(&grammar.token(*id).pattern),
        _ => {}
    });
    while let Some(pattern) = patterns.pop() {
        match pattern {
            Pattern::Token(id) if reached.insert(id.0) => patterns.push(&grammar.token(*id).pattern),
            _ => patterns.extend(pattern.inner()),
        }
    }
    for (_, token) in grammar.tokens.iter().enumerate().filter(|(id, _)| !reached.contains(*id)) {
        let found = Diagnostic::error(token.span, format!("no parse can use the token `{}`", token.name));
        let found = found.about(token.name.to_string()).note("no production or `skip` leads to it");
        findings.extend(found.at_level(Lint::Unreachable, level(grammar, Lint::Unreachable, &[])));
    }
}

fn swallowed_tokens(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let (grammar, lowered) = (checker.grammar, &checker.compiled.lowered);
    let terminals = lowered.terminals.len();
    let mut reported = Vec::new();
    for (&(terminal, skip), tie) in &checker.speller.overlaps.shared {
        let Some(lexeme) = lowered.terminals.get(terminal).and_then(|it| it.lexeme.as_ref()) else { continue };
        if skip < terminals || reported.contains(&lexeme) {
            continue;
        }
        let is_swallowed = |text: &String| {
            let matches = checker.speller.matches_beside(terminal, text);
            matches.contains(&(skip, text.len()))
                && !matches.iter().any(|&(it, end)| it < terminals && end == text.len())
        };
        let padded = [[" ", ""], ["", " "], ["", tie], ["", "\n"], ["", "a"], ["\t", ""]];
        let Some(text) = padded.iter().map(|ends| ends.join(tie)).find(is_swallowed) else { continue };
        reported.push(lexeme);
        let uses = |plain: &&Plain| plain.symbols.iter().any(|it| it.symbol == PlainSymbol::Terminal(terminal));
        let users = lowered.productions.iter().filter(uses);
        let users: Vec<_> =
            users.map(|plain| plain.source.unwrap_or(lowered.nonterminals[plain.nonterminal].origin)).collect();
        let written = lexeme_text(grammar, lexeme);
        let (name, tie, text) = (code(&written), code(tie), code(&text));
        let found = Diagnostic::error(grammar.skips[skip - terminals].span, format!("this `skip` can run over {name}"))
            .about(written)
            .note(format!("both match {tie}, where {name} wins, but all of {text} is skipped as layout"))
            .note(format!("split the `skip`, so that no match of it has {tie} and more"));
        findings.extend(found.at_level(Lint::SwallowedToken, level(grammar, Lint::SwallowedToken, &users)));
    }
}

fn useless_members(checker: &Checker<'_>, line: &PriorityLine, findings: &mut Vec<Diagnostic>) {
    let (grammar, known, sort) = (checker.grammar, checker.operators(), line.sort);
    let operators = operators_of(grammar, sort);
    let has_operand = |operator: &Operator, side: Side| {
        let symbols = &grammar.production(operator.host(grammar)).symbols;
        known.is_open(sort, operator, side) || side == Side::Right && symbols.iter().any(|it| it.any(&|it| it.operand))
    };
    let are_ordered = |x: &Operator, y: &Operator| {
        has_operand(x, Side::Right) && has_operand(y, Side::Left) && known.has_winner(sort, x, y)
            || known.dangle(sort, x, y).flatten().is_some()
    };
    let decides = |ours: &Operator| operators.iter().any(|other| are_ordered(ours, other) || are_ordered(other, ours));
    let levels = grammar.priorities.iter().filter(|other| other.sort == sort).flat_map(|other| &other.levels);
    let mentions: Vec<&OperatorRef> = levels.flat_map(|level| &level.members).collect();
    let mut useless: Vec<&OperatorRef> = Vec::new();
    for level in &line.levels {
        for member in &level.members {
            // A member that stands in several places may be what joins the lines up.
            let overlaps = |it: &Operator| it.covers(&member.operator) || member.operator.covers(it);
            let links = mentions.iter().filter(|it| overlaps(&it.operator)).count() > 1;
            let nests = |it: &Operator| {
                level.associativity == Some(Associativity::NonNested)
                    && Side::BOTH.iter().any(|&side| has_operand(it, side))
            };
            if !links && !operators.iter().filter(|it| member.operator.covers(it)).any(|it| nests(it) || decides(it)) {
                useless.push(member);
            }
        }
    }
    let level_of = |member: &OperatorRef| level(grammar, Lint::UselessPriority, &member.operator.0);
    let Some(strictest) = useless.iter().map(|member| level_of(member)).max() else { return };
    useless.retain(|member| level_of(member) == strictest);
    let items: Vec<String> = useless.iter().map(|member| name_of(grammar, &member.operator)).collect();
    let headline = format!("the priority of {} decides nothing", list(items.iter().map(|name| code(name))));
    let (it, wants) = if useless.len() == 1 { ("it", "it never wants") } else { ("them", "they never want") };
    let advice =
        format!("{wants} the same operand as an operator that is ordered against {it}: take {it} out of the line");
    let found = Diagnostic { items, ..Diagnostic::error(useless[0].span, headline).note(advice) };
    findings
        .extend(found.mended_by([remove_members(grammar, line, &useless)]).at_level(Lint::UselessPriority, strictest));
}

fn useless_extents(checker: &Checker<'_>, used: &BitSet, findings: &mut Vec<Diagnostic>) {
    let (grammar, compiled) = (checker.grammar, checker.compiled);
    let tails = checker.forbidden_facts(|fact| matches!(fact, Fact::Tail(..) | Fact::Long(_)));
    for id in grammar.production_ids().filter(|id| used.contains(id.0)) {
        let Some((extent, span)) = grammar.production(id).extent else { continue };
        let within = checker.sentences().rules.within(id);
        if within.iter().any(|(plain, _)| {
            compiled.bits.facts[*plain].own.meets(&tails)
                || compiled.parser.further.contains_key(plain)
                || compiled.lowered.productions[*plain].yields
        }) {
            continue;
        }
        let reason = match checker.operators().has_tail(id) {
            true => "the same list or optional never comes directly after it: remove the attribute",
            false => "it does not end in a list or an optional: remove the attribute",
        };
        let headline = format!("`{}` on {} decides nothing", mark_text(extent), production_name(grammar, id));
        let found = about(grammar, &[id], Diagnostic::error(span, headline).note(reason))
            .mended_by([remove_mark(grammar, id, extent)]);
        findings.extend(found.at_level(Lint::UselessPriority, level(grammar, Lint::UselessPriority, &[id])));
    }
}
