//! Random derivations, from the top down and with no recursion.

use alloc::vec;
use alloc::vec::Vec;

use super::context::{Child, Guards, divide};
use super::random::Random;
use super::rules::{Obey, Rule, Rules};
use super::words::Word;
use crate::collections::BitSet;
use crate::derivation::Derivation;
use crate::grammar::{ENDLESS, NonterminalId, Symbol};

/// How many rules a node tries before its parent has to.
const TRIES: usize = 4;

/// For how many steps above its target a way may leave the shortest one.
const MOST_STRAYS: usize = 6;

/// A sentence that is not yet text.
pub(super) struct Sentence {
    /// Its spans count words, not bytes.
    pub derivation: Derivation,
    pub words: Vec<Word>,
    /// Whether [`Guards`] have chosen the texts of the words.
    pub has_texts: bool,
}

impl Sentence {
    /// The index of each node's rule.
    pub fn rules(&self) -> impl Iterator<Item = usize> {
        self.derivation.parts().filter_map(|part| self.derivation.production(part)).map(usize::from)
    }
}

/// One step on the way from the entry point to the rule that a sentence is to use.
#[derive(Clone, Copy)]
struct Waypoint {
    rule: usize,
    /// Where the way goes on.
    position: usize,
    /// The tokens that the way needs from here down, beyond the fewest.
    added: usize,
}

/// What is asked of a node.
#[derive(Default)]
struct Demand {
    forbidden: BitSet,
    /// How many words the sentence should have, at most, once the node is done.
    limit: usize,
    /// Its index into the waypoints, if it is on the way.
    waypoint: Option<usize>,
    /// For a counted list, how many elements it needs.
    length: Option<usize>,
    /// With [`Guards`], the user's state before it.
    state: u32,
}

/// A node that is being derived.
struct Open {
    nonterminal: NonterminalId,
    demand: Demand,
    /// What to go back to for another try: the number of words and of parts, and the terminals that may come next.
    before: (usize, usize, Option<BitSet>),
    /// The last is the rule in progress.
    tried: Vec<usize>,
    dot: usize,
    /// Where that rule leads the way on, and the index of the waypoint that comes there.
    onward: Option<(usize, usize)>,
    /// With [`Guards`], its finished symbols.
    children: Vec<Child>,
}

pub(super) struct Deriver<'a> {
    rules: &'a Rules<'a>,
    random: &'a mut Random,
    guards: Option<Guards<'a>>,
    obey: Obey,
    way: Vec<Waypoint>,
    stack: Vec<Open>,
    /// The terminals that may come next, if a lookahead has a say.
    next: Option<BitSet>,
    sentence: Sentence,
}

impl<'a> Deriver<'a> {
    pub fn new(sampler: &'a mut super::Sampler<'_>, obey: Obey) -> Self {
        let super::Sampler { rules, texts, random, source, .. } = sampler;
        let guards = Guards::new(source.language, texts);
        let sentence = Sentence { derivation: Derivation::default(), words: vec![], has_texts: guards.is_some() };
        Self { rules, random, guards, obey, way: vec![], stack: vec![], next: None, sentence }
    }

    /// A sentence of about `limit` tokens, which uses the rule `target` if the masks let it.
    pub fn derive(mut self, target: usize, limit: usize) -> Option<Sentence> {
        self.plan(target, limit);
        self.open(self.rules.entry, Demand { limit, waypoint: Some(0), ..Demand::default() });
        let mut needs_rule = true;
        // Masks can leave a nonterminal no way to end, and nothing but a budget notices that.
        for _ in 0..limit.saturating_mul(50).saturating_add(500 + 4 * self.rules.nonterminals.len()) {
            needs_rule = if needs_rule { !self.try_another()? } else { !self.advance() };
            if self.stack.is_empty() {
                return (!needs_rule).then_some(self.sentence);
            }
        }
        None
    }

    /// Finds a way up from `target`. It strays from the shortest one, where a mask may always forbid the target.
    fn plan(&mut self, target: usize, limit: usize) {
        let rules = self.rules;
        let room = limit.saturating_sub(rules.length_of(rules.entry));
        let (mut step, mut added) = (Some((target, usize::MAX)), 0);
        while let Some((rule, position)) = step {
            added += rules.all[rule].excess;
            self.way.push(Waypoint { rule, position, added });
            let head = rules.of(rules.all[rule].production.head());
            let fits = |parent: usize| rules.added_by(&rules.all[parent]).is_some_and(|it| it + added <= room);
            let strays = self.way.len() <= MOST_STRAYS && self.random.one_in(2);
            step = self.random.pick(&head.uses).copied().filter(|&(parent, _)| strays && fits(parent)).or(head.parent);
        }
        self.way.reverse();
    }

    fn open(&mut self, nonterminal: NonterminalId, demand: Demand) {
        let before = (self.sentence.words.len(), self.sentence.derivation.parts().len(), self.next.clone());
        self.stack.push(Open { nonterminal, demand, before, tried: vec![], dot: 0, onward: None, children: vec![] });
    }

    /// Starts the top node afresh with a rule that it has not tried, or else gives it up and returns `false`.
    fn try_another(&mut self) -> Option<bool> {
        let mut node = self.stack.pop()?;
        self.sentence.words.truncate(node.before.0);
        self.sentence.derivation.truncate(node.before.1);
        self.next.clone_from(&node.before.2);
        node.children.clear();
        let is_allowed = |rule: &Rule<'_>| {
            let can_start = rule.length == 0 || self.next.as_ref().is_none_or(|next| next.meets(&rule.first));
            let has_length = node.demand.length.is_none_or(|length| divide(rule.production, length).is_some());
            rule.length < ENDLESS && can_start && has_length && !rule.own.meets(&node.demand.forbidden)
        };
        let mut allowed = self.rules.of(node.nonterminal).rules.clone();
        allowed.retain(|id| node.tried.len() < TRIES && !node.tried.contains(id) && is_allowed(&self.rules.all[*id]));
        let room = node.demand.limit.saturating_sub(self.sentence.words.len());
        let steered = node.demand.waypoint.and_then(|index| self.steer(index, &allowed, room));
        let Some(rule) = steered.map(|(rule, _)| rule).or_else(|| self.choose(&allowed, room)) else {
            return Some(false);
        };
        node.onward = steered.map(|(_, onward)| onward).filter(|&(_, index)| index < self.way.len());
        node.tried.push(rule);
        node.dot = 0;
        self.stack.push(node);
        Some(true)
    }

    /// The waypoint's rule, or a detour: a rule with the same nonterminal in it, where the way goes on.
    fn steer(&mut self, index: usize, allowed: &[usize], room: usize) -> Option<(usize, (usize, usize))> {
        let (all, step) = (&self.rules.all, self.way[index]);
        let uses = self.rules.of(all[step.rule].production.head()).uses.iter();
        let detours = uses.filter(|(id, _)| all[*id].length + step.added <= room && allowed.contains(id));
        let detours = detours.map(|&(id, position)| ((id, (position, index)), 1));
        let detour = if self.random.one_in(4) { None } else { self.random.weighted(detours) };
        detour.or(allowed.contains(&step.rule).then_some((step.rule, (step.position, index + 1))))
    }

    fn choose(&mut self, allowed: &[usize], room: usize) -> Option<usize> {
        let all = &self.rules.all;
        let room = room.max(allowed.iter().map(|&id| all[id].length).min()?);
        let weight = |id: usize| match &all[id] {
            rule if rule.length > room => 0,
            // The more room is left, the less a rule that cannot grow should waste it.
            rule if rule.places.iter().any(|place| self.rules.can_grow(place)) => 1 + 2 * room.min(8),
            _ => 1,
        };
        self.random.weighted(allowed.iter().map(|&id| (id, weight(id))))
    }

    /// Takes the top node's next symbol. Returns `false` if the node then on top needs a rule.
    fn advance(&mut self) -> bool {
        let (rules, words) = (self.rules, &mut self.sentence.words);
        let Some(node) = self.stack.last_mut() else { return false };
        let (rule, position, count) = (&rules.all[node.tried[node.tried.len() - 1]], node.dot, words.len());
        let state = Guards::state_after(&node.children, node.demand.state);
        node.dot += 1;
        let nonterminal = match rule.places.get(position).map(|place| place.symbol) {
            None => return self.close(rule),
            Some(Symbol::Nonterminal(id)) => id,
            Some(Symbol::Terminal(terminal)) => {
                words.push(Word::new(terminal, ""));
                self.sentence.derivation.push_token(terminal.0, count..count + 1);
                node.children.extend(self.guards.as_mut().map(|guards| guards.token(words, state, self.random)));
                return self.next.take().is_none_or(|next| next.contains(terminal.index()));
            }
        };

        let place = &rule.places[position];
        let forbidden = node.demand.forbidden.intersection(&place.passes).union(&place.refused[self.obey as usize]);
        let reserved = node.onward.filter(|&(at, _)| at >= position).map_or(0, |(_, index)| self.way[index].added);
        let waypoint = node.onward.filter(|&(at, _)| at == position).map(|(_, index)| index);
        let needed = count + reserved + rule.production.length_from(position, &rules.lengths);
        let spare = node.demand.limit.saturating_sub(needed);
        let share = match rule.places[position + 1..].iter().filter(|place| rules.can_grow(place)).count() {
            0 => spare,
            later => self.random.below(2 * spare / (later + 1) + 1).max(usize::from(self.random.one_in(4)) * spare),
        };
        let limit = count + rules.length_of(nonterminal) + share + waypoint.map_or(0, |_| reserved);
        let length = match node.demand.length.filter(|_| position == 0) {
            Some(length) => divide(rule.production, length).flatten(),
            None => self.guards.as_mut().and_then(|guards| {
                let lengths = rules.length_of(nonterminal).min(1)..spare + 3;
                guards.length(rule.production, &mut node.children, words, node.demand.state, lengths, self.random)
            }),
        };
        self.open(nonterminal, Demand { forbidden, limit, waypoint, length, state });
        false
    }

    /// Ends the top node, unless its guards refuse it.
    fn close(&mut self, rule: &Rule<'_>) -> bool {
        let Sentence { derivation, words, .. } = &mut self.sentence;
        let Some((node, above)) = self.stack.split_last_mut() else { return false };
        if let Some(guards) = &mut self.guards {
            let done = guards.node(rule.production, &mut node.children, words, node.demand.state, self.random);
            let Some(done) = done else { return false };
            above.last_mut().into_iter().for_each(|parent| parent.children.push(done));
        }
        derivation.push_node(rule.production.id.0, rule.places.len(), node.before.0..words.len());
        if let Some(followers) = &rule.followers {
            self.next = Some(followers.intersection(self.next.as_ref().unwrap_or(followers)));
        }
        self.stack.pop();
        true
    }
}
