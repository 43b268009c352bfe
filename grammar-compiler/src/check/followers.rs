//! Short sentences in which something comes directly after a node of a given production.

use super::Checker;
use super::sentences::{Sentence, Word};
use crate::collections::BitSet;
use crate::lower::Side;

/// Which sentences are asked for.
#[derive(Clone, Copy)]
pub enum Followers<'a> {
    /// One for each node that can begin there.
    All,
    /// For each place, one that goes on with one of these terminals, and no more than so many in all.
    Starting(&'a BitSet, usize),
}

/// Climbs the right spine from each of these plain productions to the places where something follows. Adds the work to
/// `steps`.
pub fn sentences(
    checker: &Checker<'_>,
    plains: &[usize],
    followers: Followers<'_>,
    steps: &mut usize,
) -> Vec<Sentence> {
    let (sentences, rules, compiled) = (checker.sentences(), &checker.sentences().rules, checker.compiled);
    let (wanted, most) = match followers {
        Followers::All => (None, usize::MAX),
        Followers::Starting(wanted, most) => (Some(wanted), most),
    };
    let start = |&id: &usize| sentences.nested(&[], id).map(|words| (rules.all[id].head, words));
    let mut pending: Vec<(usize, Vec<Word>)> = plains.iter().filter_map(start).collect();
    let (mut found, mut seen, mut next) = (Vec::new(), BitSet::new(), 0);
    while let Some((symbol, words)) = pending.get(next).cloned().filter(|_| found.len() < most) {
        next += 1;
        for &(id, position) in &rules.uses[symbol] {
            let (rule, goals) = (&rules.all[id], &compiled.parser.goals);
            *steps += 8;
            let is_new = match position == rule.ends[1] {
                true => !seen.contains(rule.head),
                false => wanted.is_none_or(|it| goals.first_of_rest(&compiled.lowered, id, position + 1).meets(it)),
            };
            let Some((whole, start)) = is_new.then(|| sentences.surround(&[(id, position)], &words)).flatten() else {
                continue;
            };
            if position == rule.ends[1] {
                seen.insert(rule.head);
                pending.push((rule.head, whole));
                continue;
            }
            let mut inners = rule.symbols.get(position + 1).map_or(Vec::new(), |&it| rules.on_spine(it, Side::Left));
            *steps += 8 * inners.len();
            if let Some(wanted) = wanted {
                inners.retain(|(inner, _)| rules.all[*inner].symbols.first().is_some_and(|&it| wanted.contains(it)));
                inners.truncate(1);
            }
            let mut cores = Vec::new();
            for (inner, below) in &inners {
                let mut core = whole[..start + words.len()].to_vec();
                core.extend(sentences.nested(below, *inner).unwrap_or_default());
                cores.extend(
                    sentences.write_symbols(rule, position + 2..rule.symbols.len(), 0, &mut core).map(|()| core),
                );
            }
            cores.extend((wanted.is_none() || inners.is_empty()).then_some(whole));
            found.extend(cores.iter().filter_map(|core| sentences.around(rule.head, rule.own, core).next()));
        }
    }
    found.truncate(most);
    found
}
