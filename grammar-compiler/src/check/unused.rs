//! Items that do nothing, or less than they seem to.

use super::Checker;
use super::levels::{Findings, is_off, level, level_in};
use super::wording::{code, list, production_name};
use crate::collections::{BitSet, Sorting};
use crate::grammar::{
    Associativity, Extent, Grammar, Lexeme, Lint, Operator, OperatorRef, Pattern, PriorityLine, ProductionId, SortId,
    SymbolKind,
};
use crate::lower::priorities::{name_of, operators_of};
use crate::lower::{Fact, Side};

pub fn check(checker: &Checker<'_>, findings: &mut Findings) {
    let used = used_productions(checker);
    if !is_off(checker.grammar, Lint::Unreachable) {
        unreachable_sorts(checker, &used, findings);
        unreachable_tokens(checker.grammar, findings);
    }
    swallowed_tokens(checker, findings);
    // What is idle now may be needed once the errors are mended.
    if !is_off(checker.grammar, Lint::UselessPriority) && !findings.has_error() {
        checker.grammar.priorities.iter().for_each(|line| useless_members(checker, line, findings));
        useless_extents(checker, &used, findings);
    }
}

/// The user's productions that the parser can complete.
fn used_productions(checker: &Checker<'_>) -> BitSet {
    let (parser, plains) = (&checker.compiled.parser, &checker.compiled.lowered.productions);
    let at_once = parser.automaton.states.iter().filter_map(|state| state.only_reduction);
    let before_tokens =
        parser.reductions.iter().flatten().filter(|(_, next)| !next.is_empty()).map(|(plain, _)| *plain);
    at_once.chain(before_tokens).filter_map(|plain| Some(plains[plain].source?.0)).collect()
}

fn unreachable_sorts(checker: &Checker<'_>, used: &BitSet, findings: &mut Findings) {
    let grammar = checker.grammar;
    let named_in = |production: ProductionId, found: &mut Vec<SortId>| {
        for symbol in &grammar.production(production).symbols {
            symbol.walk(&mut |it| {
                found.extend(if let SymbolKind::Sort(used) = &it.kind { Some(used.sort) } else { None })
            });
        }
    };
    let is_used = |sort: SortId| grammar.sort(sort).productions.iter().any(|id| used.contains(id.0));
    // What only an unreachable item leads to gets no message of its own.
    let mut explained = BitSet::new();
    let explain = |productions: &[ProductionId], explained: &mut BitSet| {
        let mut pending = Vec::new();
        productions.iter().for_each(|&id| named_in(id, &mut pending));
        while let Some(sort) = pending.pop() {
            if !is_used(sort) && explained.insert(sort.0) {
                grammar.sort(sort).productions.iter().for_each(|&id| named_in(id, &mut pending));
            }
        }
    };
    for id in grammar.production_ids().filter(|&id| !used.contains(id.0) && is_used(grammar.production(id).sort)) {
        explain(&[id], &mut explained);
        let headline = format!("no parse can use {}", production_name(grammar, id));
        let details = ["exclusions, lookaheads or priorities rule it out wherever it could stand".to_owned()];
        findings.add(
            Lint::Unreachable,
            level(grammar, Lint::Unreachable, &[id]),
            grammar.production(id).span,
            &headline,
            &details,
        );
    }
    let mut named = Vec::new();
    grammar.production_ids().for_each(|id| {
        let mut own = Vec::new();
        named_in(id, &mut own);
        named.extend(own.into_iter().filter(|&sort| sort != grammar.production(id).sort));
    });
    let mut unused: Vec<SortId> = grammar.sort_ids().filter(|&sort| !is_used(sort)).collect();
    unused.order_by_key(|&sort| (!grammar.sort(sort).public, named.contains(&sort)));
    for id in unused {
        if explained.insert(id.0) {
            let sort = grammar.sort(id);
            explain(&sort.productions, &mut explained);
            let advice = match sort.public {
                true => "exclusions, lookaheads or priorities rule out all of its productions",
                false => "no `pub` sort leads to it: use it in a production, make it `pub`, or remove it",
            };
            let (level, headline) =
                (level_in(grammar, Lint::Unreachable, [id]), format!("no parse can use `{}`", sort.name));
            findings.add(Lint::Unreachable, level, sort.name.span(), &headline, &[advice.to_owned()]);
        }
    }
}

fn unreachable_tokens(grammar: &Grammar, findings: &mut Findings) {
    let mut patterns: Vec<&Pattern> = grammar.skips.iter().map(|skip| &skip.pattern).collect();
    let mut named = BitSet::new();
    for symbol in grammar.productions.iter().flat_map(|production| &production.symbols) {
        symbol.walk(&mut |symbol| {
            let lexemes = match &symbol.kind {
                SymbolKind::Lexeme(lexeme) => std::slice::from_ref(lexeme),
                SymbolKind::Choice(lexemes) | SymbolKind::Lookahead { lexemes, .. } => lexemes,
                SymbolKind::List(list) => &list.separator,
                _ => &[],
            };
            for lexeme in lexemes {
                if let Lexeme::Token(id) = lexeme
                    && named.insert(id.0)
                {
                    patterns.push(&grammar.token(*id).pattern);
                }
            }
        });
    }
    while let Some(pattern) = patterns.pop() {
        match pattern {
            Pattern::Token(id) if named.insert(id.0) => patterns.push(&grammar.token(*id).pattern),
            _ => patterns.extend(pattern.inner()),
        }
    }
    for (_, token) in grammar.tokens.iter().enumerate().filter(|(id, _)| !named.contains(*id)) {
        let headline = format!("no parse can use the token `{}`", token.name);
        let details = ["no production or `skip` leads to it".to_owned()];
        findings.add(Lint::Unreachable, level(grammar, Lint::Unreachable, &[]), token.name.span(), &headline, &details);
    }
}

fn swallowed_tokens(checker: &Checker<'_>, findings: &mut Findings) {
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
        let longer = [
            format!(" {tie}"),
            format!("{tie} "),
            format!("{tie}{tie}"),
            format!("{tie}\n"),
            format!("{tie}a"),
            format!("\t{tie}"),
        ];
        let Some(text) = longer.into_iter().find(is_swallowed) else { continue };
        reported.push(lexeme);
        let uses = |plain: &&crate::lower::Plain| {
            plain.symbols.iter().any(|it| it.symbol == crate::lower::PlainSymbol::Terminal(terminal))
        };
        let users = lowered.productions.iter().filter(uses);
        let users: Vec<_> =
            users.map(|plain| plain.source.unwrap_or(lowered.nonterminals[plain.nonterminal].origin)).collect();
        let name = code(&crate::emit::docs::lexeme_text(grammar, lexeme));
        let details = [
            format!("both match {}, where {name} wins, but all of {} is skipped as layout", code(tie), code(&text)),
            format!("split the `skip`, so that no match of it has {} and more", code(tie)),
        ];
        let (level, span) = (level(grammar, Lint::SwallowedToken, &users), grammar.skips[skip - terminals].span);
        findings.add(Lint::SwallowedToken, level, span, &format!("this `skip` can run over {name}"), &details);
    }
}

fn useless_members(checker: &Checker<'_>, line: &PriorityLine, findings: &mut Findings) {
    let (grammar, known, sort) = (checker.grammar, checker.operators(), line.sort);
    let operators = operators_of(grammar, sort);
    let has_operand = |operator: &Operator, side: Side| {
        let mut is_marked = false;
        let symbols = &grammar.production(operator.production()).symbols;
        symbols.iter().for_each(|symbol| symbol.walk(&mut |it| is_marked |= it.operand));
        known.is_open(sort, operator, side) || (side == Side::Right && is_marked)
    };
    let decides = |ours: &Operator| {
        let wins_or_loses = |x: &Operator, y: &Operator| {
            has_operand(x, Side::Right) && has_operand(y, Side::Left) && known.has_winner(sort, x, y)
        };
        let dangles = |short: &Operator, long: &Operator| known.dangle(sort, short, long).flatten().is_some();
        operators.iter().any(|other| wins_or_loses(ours, other) || wins_or_loses(other, ours))
            || operators.iter().any(|other| dangles(ours, other) || dangles(other, ours))
    };
    let levels = grammar.priorities.iter().filter(|other| other.sort == sort).flat_map(|other| &other.levels);
    let mentions: Vec<&OperatorRef> = levels.flat_map(|level| &level.members).collect();
    let mut useless: Vec<&OperatorRef> = Vec::new();
    for level in &line.levels {
        for member in &level.members {
            // A member that stands in several places may be what joins the lines up.
            let links = mentions
                .iter()
                .filter(|it| it.operator.covers(&member.operator) || member.operator.covers(&it.operator))
                .count()
                > 1;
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
    let names = list(useless.iter().map(|member| code(&name_of(grammar, &member.operator))));
    let (it, wants) = if useless.len() == 1 { ("it", "it never wants") } else { ("them", "they never want") };
    let details =
        [format!("{wants} the same operand as an operator that is ordered against {it}: take {it} out of the line")];
    findings.add(
        Lint::UselessPriority,
        strictest,
        useless[0].span,
        &format!("the priority of {names} decides nothing"),
        &details,
    );
}

fn useless_extents(checker: &Checker<'_>, used: &BitSet, findings: &mut Findings) {
    let (grammar, compiled) = (checker.grammar, checker.compiled);
    let tails = checker.forbidden_facts(|fact| matches!(fact, Fact::Tail(..) | Fact::Long(_)));
    for id in grammar.production_ids().filter(|id| used.contains(id.0)) {
        let Some((extent, span)) = grammar.production(id).extent else { continue };
        let within = checker.sentences().rules.within(id);
        if within.iter().any(|(plain, _)| compiled.bits.facts[*plain].own.meets(&tails)) {
            continue;
        }
        let word = if extent == Extent::Longest { "longest" } else { "shortest" };
        let reason = match checker.operators().has_tail(id) {
            true => "the same list or optional never comes directly after it: remove the attribute",
            false => "it does not end in a list or an optional: remove the attribute",
        };
        let headline = format!("`#[{word}]` on {} decides nothing", production_name(grammar, id));
        findings.add(
            Lint::UselessPriority,
            level(grammar, Lint::UselessPriority, &[id]),
            span,
            &headline,
            &[reason.to_owned()],
        );
    }
}
