//! Shares the budget among the conflicts, and turns what their searches find into messages.
//!
//! The searches take turns, in rounds that get longer. Many conflicts come from one mistake, so a search is dropped
//! as soon as an earlier message stands for what it would find.

use super::conflicts::{Cause, Conflict, Start};
use super::followers::{self, Followers};
use super::gaps::{Gap, Suspects, linked};
use super::levels::{is_off, level};
use super::neighbours::Neighbours;
use super::search::{Search, Tolls};
use super::witness::{Mistake, Witness, unique};
use super::{Checker, wording};
use crate::collections::{Map, Set, Sorting};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Level, Lint, Operator, ProductionId};

/// What each conflict gets in the first round. A missing priority has a short witness, which takes less.
const FIRST_ROUND: usize = 2_000;
/// How many sentences are tried for a conflict whose search ran out of steps.
const MOST_FOLLOWERS: usize = 8;
/// Past so many messages, further ones would mostly repeat them.
const MOST_MESSAGES: usize = 12;

/// One search from the conflicts that have one cause.
struct Task<'a> {
    conflicts: Vec<&'a Conflict>,
    /// The missing priorities that may be behind them.
    gaps: Vec<Gap>,
    /// The user's productions that every witness from here involves.
    productions: Vec<ProductionId>,
    tolls: Tolls,
    search: Option<Search<'a>>,
    is_over: bool,
    /// A witness that waits for the end of the round, in case a simpler one shows the same mistake.
    found: Option<(Mistake, Witness)>,
}

struct Scheduler<'a> {
    checker: &'a Checker<'a>,
    neighbours: &'a Neighbours,
    diagnostics: Vec<Diagnostic>,
    /// The gaps that the conflicts suggest and that are not allowed.
    gaps: Vec<Gap>,
    /// The gaps that a message has covered.
    reported_gaps: Set<Gap>,
    /// Their operators, each with the level of its message.
    unordered: Vec<(Level, Operator)>,
    /// The lint, the level and the productions of each message.
    reported: Vec<(Lint, Level, Vec<ProductionId>)>,
    /// The steps of all searches so far.
    spent: usize,
}

pub fn check(checker: &Checker<'_>, conflicts: &Map<Cause, Vec<Conflict>>) -> Vec<Diagnostic> {
    let lints = [Lint::MissingPriority, Lint::MissingLongest, Lint::Ambiguous];
    if conflicts.is_empty() || lints.into_iter().all(|lint| is_off(checker.grammar, lint)) {
        return Vec::new();
    }
    let neighbours = &Neighbours::new(checker);
    let mut tasks = plan(checker, conflicts);
    let gaps: Set<&Gap> = tasks.iter().flat_map(|task| &task.gaps).collect();
    let gaps = gaps.iter().map(|&gap| gap.clone()).collect();
    let (diagnostics, reported_gaps, unordered, reported) = Default::default();
    let mut scheduler =
        Scheduler { checker, neighbours, diagnostics, gaps, reported_gaps, unordered, reported, spent: 0 };
    scheduler.run(&mut tasks);
    if !scheduler.diagnostics.iter().any(Diagnostic::is_error) {
        scheduler.try_followers(&tasks);
    }
    scheduler.diagnostics
}

/// The searches to make, those from gaps first, and among them those that make the best examples.
fn plan<'a>(checker: &Checker<'_>, conflicts: &'a Map<Cause, Vec<Conflict>>) -> Vec<Task<'a>> {
    let mut suspects = Suspects::new(checker);
    let mut tasks = Vec::new();
    for conflicts in conflicts.values() {
        let (mut kept, mut gaps) = (Vec::new(), Vec::new());
        for conflict in conflicts {
            let mut found = suspects.of(conflict);
            let had_gaps = !found.is_empty();
            found.retain(|gap| level(checker.grammar, Lint::MissingPriority, &gap.productions()) != Level::Allow);
            // A conflict whose gaps are all allowed needs no search.
            kept.extend((!had_gaps || !found.is_empty()).then_some(conflict));
            gaps.append(&mut found);
        }
        let source = |start| match start {
            Start::Item(plain, _) => checker.compiled.lowered.productions[plain].source,
            Start::Inside(_) => None,
        };
        let Some(first) = kept.first() else { continue };
        let mut productions = unique(first.starts.into_iter().filter_map(source));
        productions.retain(|&it| kept.iter().all(|conflict| conflict.starts.map(source).contains(&Some(it))));
        let gaps = unique(gaps);
        tasks.extend(Tolls::BOTH.map(|tolls| {
            let (conflicts, gaps, productions) = (kept.clone(), gaps.clone(), productions.clone());
            Task { conflicts, gaps, productions, tolls, search: None, is_over: false, found: None }
        }));
    }
    let mut degrees: Map<Operator, usize> = Map::new();
    for operator in tasks.iter().flat_map(|task| &task.gaps).flat_map(|gap| &gap.operators) {
        *degrees.get_or_default(operator.clone()) += 1;
    }
    // The best example has two different operators, of which one is in many gaps, with three symbols each.
    tasks.order_by_cached_key(|task| {
        let rank = |gap: &Gap| {
            let [x, y] = &gap.operators;
            let size = |it: &Operator| checker.grammar.production(it.host(checker.grammar)).symbols.len().abs_diff(3);
            let distance = x.production().0.abs_diff(y.production().0);
            (x == y, usize::MAX - degrees[x].max(degrees[y]), size(x) + size(y), distance)
        };
        (task.gaps.is_empty(), task.gaps.iter().map(rank).min())
    });
    tasks
}

impl<'a> Scheduler<'a> {
    fn run(&mut self, tasks: &mut [Task<'a>]) {
        let budget = self.checker.budget;
        let mut allowance = FIRST_ROUND;
        loop {
            for task in tasks.iter_mut().filter(|task| !task.is_over) {
                task.is_over = self.is_covered(task) || self.reported.len() >= MOST_MESSAGES;
                // Every missing priority is looked for, whatever other conflicts have used up.
                if !task.is_over && (self.spent < budget.steps || (allowance == FIRST_ROUND && !task.gaps.is_empty())) {
                    self.pursue(task, allowance);
                }
            }
            let mut found: Vec<(Mistake, Witness)> = tasks.iter_mut().filter_map(|task| task.found.take()).collect();
            found.order_by_key(|(mistake, it)| (mistake.lint, it.readings.len(), it.readings[0].lexemes().count()));
            found.into_iter().for_each(|(mistake, witness)| self.report(&witness, mistake));
            let open = tasks.iter().filter(|task| !task.is_over).count();
            if open == 0 || self.spent >= budget.steps || allowance >= budget.steps_per_conflict {
                return;
            }
            let share = ((budget.steps - self.spent) / open).max(FIRST_ROUND / 4);
            allowance = (allowance + share.min(3 * allowance)).min(budget.steps_per_conflict);
        }
    }

    /// For the searches that ran out of steps, tries short sentences in which one reading ends at the conflict.
    ///
    /// A search has to make up both readings, and drowns where each has many operators to try. Here the parser finds
    /// the second one.
    fn try_followers(&mut self, tasks: &[Task<'a>]) {
        let (checker, mut steps, mut tried) = (self.checker, 0, Set::new());
        let conflicts = tasks.iter().filter(|task| !task.is_over).flat_map(|task| &task.conflicts);
        for (start, next) in conflicts.flat_map(|conflict| conflict.starts.iter().zip(&conflict.next)) {
            let &Start::Item(plain, dot) = start else { continue };
            if steps > checker.budget.steps / 10 {
                return;
            } else if dot < checker.compiled.lowered.productions[plain].symbols.len() || !tried.insert((plain, next)) {
                continue;
            }
            let sentences =
                followers::sentences(checker, &[plain], Followers::Starting(next, MOST_FOLLOWERS), &mut steps);
            if let Some(witness) = sentences.iter().find_map(|it| Witness::confirm(checker, it, &mut steps)) {
                self.report(&witness, witness.classify(checker));
            }
        }
    }

    /// Whether an earlier message already stands for what this search would find.
    fn is_covered(&self, task: &Task<'_>) -> bool {
        if !task.gaps.is_empty() {
            return task.gaps.iter().all(|gap| self.reported_gaps.contains(gap));
        }
        let level = level(self.checker.grammar, Lint::Ambiguous, &task.productions);
        task.productions.len() > 1 && self.repeats(Lint::Ambiguous, level, &task.productions)
    }

    /// Whether an earlier message, at least as strict, has enough of these productions to be about the same mistake.
    fn repeats(&self, lint: Lint, level: Level, productions: &[ProductionId]) -> bool {
        let needed = if lint == Lint::MissingLongest { 1 } else { productions.len().min(2) };
        self.reported.iter().any(|(earlier, earlier_level, known)| {
            let shared = productions.iter().filter(|it| known.contains(it)).count();
            *earlier_level >= level
                && (*earlier == lint || lint == Lint::Ambiguous)
                && shared >= needed.min(known.len())
        })
    }

    /// Whether the readings differ in two operators whose missing priority is reported already.
    fn follows_from_a_gap(&self, witness: &Witness, level: Level) -> bool {
        let productions = witness.productions();
        self.reported_gaps.iter().any(|gap| {
            let [x, y] = &gap.operators;
            let is_involved = |it: &Operator| productions.contains(&it.host(self.checker.grammar));
            x != y && is_involved(x) && is_involved(y) && self.is_unordered(x, level)
        })
    }

    fn is_unordered(&self, operator: &Operator, level: Level) -> bool {
        self.unordered.iter().any(|(known_level, known)| *known_level >= level && known == operator)
    }

    /// Goes on with a search until it has had `allowance` steps in all.
    fn pursue(&mut self, task: &mut Task<'a>, allowance: usize) {
        let (grammar, sentences) = (self.checker.grammar, self.checker.sentences());
        let search =
            task.search.get_or_insert_with(|| Search::new(sentences, self.neighbours, &task.conflicts, task.tolls));
        let before = search.steps;
        while let Some(candidate) = search.run(allowance) {
            let mut sentences = sentences.around(candidate.symbol, candidate.mask, &candidate.words).take(3);
            let Some(witness) = sentences.find_map(|it| Witness::confirm(self.checker, &it, &mut search.steps)) else {
                continue;
            };
            let mistake = witness.classify(self.checker);
            let Mistake { lint, productions, .. } = &mistake;
            if level(grammar, *lint, productions) == Level::Allow {
                let allows = |id: &ProductionId| level(grammar, *lint, &[*id]) == Level::Allow;
                task.is_over = task.productions.iter().any(allows) || productions.iter().all(allows);
                search.avoided.add(&productions.iter().filter(|id| allows(id)).map(|id| id.0).collect());
            } else if witness.readings.len() > 2 || mistake.gap.is_none() {
                (task.found, task.is_over) = (Some((mistake, witness)), true);
            } else {
                self.report(&witness, mistake);
                task.is_over = true;
            }
            if task.is_over {
                break;
            }
        }
        let is_allowed = level(grammar, Lint::Ambiguous, &task.productions) == Level::Allow
            && (!task.productions.is_empty() || is_off(grammar, Lint::Ambiguous));
        task.is_over |= search.is_exhausted() || (is_allowed && allowance > FIRST_ROUND);
        self.spent += search.steps - before;
        if task.is_over {
            task.search = None;
        }
    }

    /// Makes a diagnostic, unless an earlier one stands for the same mistake.
    fn report(&mut self, witness: &Witness, Mistake { lint, mut productions, gap }: Mistake) {
        let checker = self.checker;
        let level_of = |productions: &[ProductionId]| level(checker.grammar, lint, productions);
        let level = level_of(&productions);
        if level == Level::Allow || self.reported.len() >= MOST_MESSAGES {
            return;
        }
        let diagnostic = match &gap {
            Some(gap) if gap.operators.iter().any(|operator| self.is_unordered(operator, level)) => {
                self.reported_gaps.insert(gap.clone());
                return;
            }
            Some(gap) => {
                let mut gaps = linked(gap, &self.gaps);
                gaps.retain(|gap| level_of(&gap.productions()) <= level);
                let operators: Set<&Operator> = gaps.iter().flat_map(|gap| &gap.operators).collect();
                self.unordered.extend(operators.iter().map(|&operator| (level, operator.clone())));
                self.reported_gaps.extend(gaps.iter().map(|&gap| gap.clone()));
                wording::missing_priority(checker, witness, gap, &gaps)
            }
            None if self.repeats(lint, level, &productions) || self.follows_from_a_gap(witness, level) => return,
            None if lint == Lint::MissingLongest => {
                productions.truncate(1);
                let found = wording::missing_longest(checker, witness, productions[0]);
                let Some(diagnostic) = found else { return self.report(witness, witness.unexplained()) };
                diagnostic
            }
            None => wording::ambiguous(checker, witness),
        };
        self.diagnostics.extend(diagnostic.at_level(lint, level));
        self.reported.push((lint, level, productions));
    }
}
