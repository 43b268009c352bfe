//! Random derivations, from the top down and with no recursion.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::context::{Child, Script, divide};
use super::random::Random;
use super::rules::{Bits, NEVER, Obey, Rules, Symbol};
use super::texts::Texts;
use crate::tables::Constraint;

/// How many rules a node tries before its parent has to.
const TRIES: usize = 4;

/// For how many steps above its target a way may leave the shortest one.
const MOST_STRAYS: usize = 6;

/// One sentence as terminals. The last is the end of the input.
#[derive(Default)]
pub(super) struct Derivation {
    pub terminals: Vec<u16>,
    /// The lookaheads after `~`, each with the number of terminals before it.
    pub texts: Vec<(usize, Constraint)>,
    /// Parents before children.
    pub rules: Vec<usize>,
    /// The text of each terminal, if the grammar's code has had a say in them.
    pub spellings: Vec<String>,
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

/// A node that is being derived.
#[derive(Default)]
struct Open {
    nonterminal: usize,
    forbidden: Bits,
    /// How many terminals there should be, at most, once it is done.
    limit: usize,
    /// Its index into the waypoints, if it is on the way.
    waypoint: Option<usize>,
    /// Where the rule in progress leads the way on, and the index of the waypoint that comes there.
    onward: Option<(usize, usize)>,
    /// The last is the one in progress.
    tried: Vec<usize>,
    dot: usize,
    /// The lengths of the derivation's lists and the lookaheads that waited, when it began.
    before: ([usize; 3], Vec<u16>),
    /// For a counted list, how many elements it needs.
    length: Option<usize>,
    /// With a [`Script`], the state before it and its finished symbols.
    state: u32,
    children: Vec<Child>,
}

pub(super) struct Deriver<'a> {
    rules: &'a Rules<'a>,
    random: &'a mut Random,
    obey: Obey,
    way: Vec<Waypoint>,
    stack: Vec<Open>,
    /// The lookaheads that the next terminal has to obey.
    waiting: Vec<u16>,
    script: Option<Script<'a>>,
    result: Derivation,
}

impl<'a> Deriver<'a> {
    pub fn new(rules: &'a Rules<'a>, texts: &'a Texts, random: &'a mut Random, obey: Obey) -> Self {
        let (script, result) = (Script::new(rules.source.language, texts), Derivation::default());
        Self { rules, random, obey, way: vec![], stack: vec![], waiting: vec![], script, result }
    }

    /// A derivation of about `limit` tokens, which uses the rule `target` if the masks let it.
    pub fn derive(mut self, target: usize, limit: usize) -> Option<Derivation> {
        self.plan(target, limit);
        let entry = self.rules.source.entry;
        self.open(Open { nonterminal: entry, limit, waypoint: Some(0), ..Open::default() });
        let mut is_stuck = true;
        // Masks can leave a nonterminal no way to end, and nothing but a budget notices that.
        for _ in 0..limit.saturating_mul(50).saturating_add(500 + 4 * self.rules.of.len()) {
            is_stuck = if is_stuck { !self.try_another()? } else { !self.advance() };
            if self.stack.is_empty() {
                self.result.spellings = self.script.as_ref().map_or(Vec::new(), Script::spellings);
                return (!is_stuck).then_some(self.result);
            }
        }
        None
    }

    /// Finds a way up from `target`. It strays from the shortest one, where a mask may always forbid the target.
    fn plan(&mut self, target: usize, limit: usize) {
        let rules = self.rules;
        let room = limit.saturating_sub(rules.sizes[rules.source.entry]);
        let (mut step, mut added) = (Some((target, usize::MAX)), 0);
        while let Some((id, position)) = step {
            let rule = &rules.all[id];
            added += rule.size - rules.sizes[rule.nonterminal];
            self.way.push(Waypoint { rule: id, position, added });
            let fits =
                |(parent, _): &(usize, usize)| rules.added_by(&rules.all[*parent]).is_some_and(|it| it + added <= room);
            let strays = self.way.len() <= MOST_STRAYS && self.random.one_in(2);
            let other = self.random.pick(&rules.uses[rule.nonterminal]).copied().filter(|it| strays && fits(it));
            step = other.or(rules.routes[rule.nonterminal].and_then(|route| route.parent));
        }
        self.way.reverse();
    }

    fn open(&mut self, node: Open) {
        let Derivation { terminals, texts, rules, .. } = &self.result;
        self.stack.push(Open { before: ([terminals.len(), texts.len(), rules.len()], self.waiting.clone()), ..node });
    }

    /// Starts the top node afresh with a rule that it has not tried, or else gives it up.
    fn try_another(&mut self) -> Option<bool> {
        let mut node = self.stack.pop()?;
        let ([terminals, texts, rules], waiting) = &node.before;
        self.result.terminals.truncate(*terminals);
        self.result.texts.truncate(*texts);
        self.result.rules.truncate(*rules);
        self.waiting.clone_from(waiting);
        self.script.iter_mut().for_each(|script| script.truncate(*terminals));
        node.children.clear();
        let (all, tables) = (&self.rules.all, &self.rules.source.language.tables);
        let is_allowed = |id: &usize| {
            let rule = &all[*id];
            let can_start =
                rule.size == 0 || self.waiting.iter().all(|&it| rule.first.meets(self.rules.allowed_by(it)));
            let has_length = node.length.is_none_or(|length| divide(tables, *id, length).is_some());
            rule.size < NEVER && can_start && has_length && !rule.own.meets(&node.forbidden) && !node.tried.contains(id)
        };
        let candidates = if node.tried.len() < TRIES { &self.rules.of[node.nonterminal][..] } else { &[] };
        let allowed: Vec<usize> = candidates.iter().copied().filter(is_allowed).collect();
        let room = node.limit.saturating_sub(self.result.terminals.len());
        let steered = node.waypoint.and_then(|index| self.steer(index, &allowed, room));
        let Some(rule) = steered.map(|(rule, _)| rule).or_else(|| self.choose(&allowed, room)) else {
            return Some(false);
        };
        node.onward = steered.map(|(_, onward)| onward).filter(|&(_, index)| index < self.way.len());
        node.tried.push(rule);
        node.dot = 0;
        self.result.rules.push(rule);
        self.stack.push(node);
        Some(true)
    }

    /// The waypoint's rule, or a detour: a rule with the same nonterminal in it, where the way goes on.
    fn steer(&mut self, index: usize, allowed: &[usize], room: usize) -> Option<(usize, (usize, usize))> {
        let (all, step) = (&self.rules.all, self.way[index]);
        let same = Symbol::Nonterminal(all[step.rule].nonterminal);
        let detours = allowed.iter().filter(|&&id| all[id].size + step.added <= room).flat_map(|&id| {
            let positions = all[id].places.iter().enumerate().filter(move |(_, place)| place.symbol == same);
            positions.map(move |(position, _)| ((id, (position, index)), 1))
        });
        let detour = if self.random.one_in(4) { None } else { self.random.weighted(detours) };
        detour.or(allowed.contains(&step.rule).then_some((step.rule, (step.position, index + 1))))
    }

    fn choose(&mut self, allowed: &[usize], room: usize) -> Option<usize> {
        let all = &self.rules.all;
        let room = room.max(allowed.iter().map(|&id| all[id].size).min()?);
        let weight = |id: usize| match &all[id] {
            rule if rule.size > room => 0,
            // The more room is left, the less a rule that cannot grow should waste it.
            rule if rule.places.iter().any(|place| self.rules.can_grow(place)) => 1 + 2 * room.min(8),
            _ => 1,
        };
        self.random.weighted(allowed.iter().map(|&id| (id, weight(id))))
    }

    /// Takes the top node's next symbol. Returns `false` if the node then on top needs a rule.
    fn advance(&mut self) -> bool {
        let Some(node) = self.stack.last_mut() else { return false };
        let id = node.tried[node.tried.len() - 1];
        let (rule, state) = (&self.rules.all[id], Script::state_after(&node.children, node.state));
        let (position, count) = (node.dot, self.result.terminals.len());
        node.dot += 1;
        let texts = rule.texts.iter().filter(|text| text.position == position && position > 0);
        self.result.texts.extend(texts.map(|&text| (count, text)));
        let Some(place) = rule.places.get(position) else {
            let done = self.script.as_mut().map(|script| script.node(id, &mut node.children, node.state, self.random));
            if matches!(done, Some(None)) {
                return false;
            }
            self.waiting.extend(&rule.followed_by);
            self.stack.pop();
            self.stack.last_mut().into_iter().for_each(|parent| parent.children.extend(done.flatten()));
            return true;
        };
        let nonterminal = match place.symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Terminal(terminal) => {
                self.result.terminals.push(terminal);
                // A terminal with no text is in no rule that was allowed.
                node.children.extend(self.script.as_mut().map(|script| script.token(terminal, state, self.random)));
                return self.waiting.drain(..).all(|lookahead| self.rules.allowed_by(lookahead).contains(terminal));
            }
        };

        let mut forbidden = node.forbidden.within(&place.passes);
        forbidden.add(&place.refused[self.obey as usize]);
        let reserved = node.onward.filter(|&(at, _)| at >= position).map_or(0, |(_, index)| self.way[index].added);
        let waypoint = node.onward.filter(|&(at, _)| at == position).map(|(_, index)| index);
        let spare = node.limit.saturating_sub(count + reserved + self.rules.size_of(&rule.places[position..]));
        let later = rule.places[position + 1..].iter().filter(|place| self.rules.can_grow(place));
        let share = match later.count() {
            0 => spare,
            later => self.random.below(2 * spare / (later + 1) + 1).max(usize::from(self.random.one_in(4)) * spare),
        };
        let limit = count + self.rules.sizes[nonterminal] + share + waypoint.map_or(0, |_| reserved);
        let length = match node.length.filter(|_| position == 0) {
            Some(length) => divide(&self.rules.source.language.tables, id, length).flatten(),
            None => self.script.as_mut().and_then(|script| {
                let lengths = self.rules.sizes[nonterminal].min(1)..spare + 3;
                script.length(id, &mut node.children, node.state, lengths, self.random)
            }),
        };
        self.open(Open { nonterminal, forbidden, limit, waypoint, length, state, ..Open::default() });
        false
    }
}
