//! Guesses how two operators are meant to rank, so that the likeliest fix comes first.
//!
//! The evidence, from the strongest: what all common languages agree on, the order in which the productions are
//! written if the `priority` lines follow it, and what most languages do. It orders fixes, and never rules one out.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use crate::check::Checker;
use crate::collections::Map;
use crate::grammar::{Associativity, Lexeme, Operator, SortId, Symbol, SymbolKind};
use crate::lower::Side;
use crate::lower::priorities::operators_of;

/// Operators that share a level in most languages.
struct Family {
    /// Their signs and words, with spaces between.
    spellings: &'static str,
    /// Parts of the names that their productions tend to have.
    names: &'static str,
    /// Where they mostly stand, from 0 for the tightest.
    usual: u8,
    /// Where they stand in any common language.
    range: RangeInclusive<u8>,
    associativity: Associativity,
}

const fn left(spellings: &'static str, names: &'static str, usual: u8, range: RangeInclusive<u8>) -> Family {
    Family { spellings, names, usual, range, associativity: Associativity::Left }
}

const fn right(spellings: &'static str, names: &'static str, usual: u8, range: RangeInclusive<u8>) -> Family {
    Family { spellings, names, usual, range, associativity: Associativity::Right }
}

/// Where a spelling is in several families and the name does not decide, the first counts.
static INFIX: [Family; 17] = [
    left(". ?.", "member field", 0, 0..=1),
    right("** ^", "pow exp", 3, 2..=4),
    left("* / % // div mod rem", "mul div prod", 5, 5..=5),
    left("+ -", "add sum", 6, 6..=6),
    right(".. ++ :: @ ^", "concat cons append", 7, 6..=8),
    left("<< >> >>>", "shift", 8, 5..=8),
    left("&", "bitand", 9, 5..=15),
    left("^ ~ xor", "xor", 10, 6..=16),
    left("|", "bitor", 11, 6..=20),
    left("< > <= >= in is instanceof like between", "less greater rel", 12, 9..=13),
    right("= := <- += -= *= /= %= &= |= ^= <<= >>=", "assign", 19, 18..=20),
    left("== != ~= <> /= === !== =", "eq compar cmp", 13, 9..=13),
    left("&& and /\\", "conj", 15, 15..=15),
    left("|| or \\/ ??", "disj", 16, 16..=16),
    right("? if -> =>", "cond tern arrow impl", 18, 17..=20),
    left(",", "comma tuple", 20, 17..=21),
    right(";", "seq", 22, 21..=23),
];
static PREFIX: [Family; 3] = [
    left("- + ~ # * & ++ -- ( typeof sizeof", "neg cast", 4, 1..=6),
    left("! not", "", 4, 0..=14),
    left("if let fun fn function lambda \\ match case try do while for forall exists", "lambda", 21, 17..=23),
];
static POSTFIX: Family = left("( [ . ?. ++ -- ? ! :: ' * +", "call index", 0, 0..=1);
/// Two symbols with no sign between them.
static APPLICATION: Family = left("", "", 2, 0..=4);

/// How much each kind of evidence counts.
const CERTAIN: usize = 8;
const WRITTEN: usize = 2;
const USUAL: usize = 1;

/// How much speaks against each way in which one operator can stand to another.
#[derive(Clone, Copy, Default)]
pub struct Doubts {
    pub above: usize,
    pub level: usize,
    pub below: usize,
}

impl Doubts {
    /// Adds evidence that the one is tighter (`Less`), as tight or looser.
    fn add(&mut self, ordering: Ordering, weight: usize) {
        self.above += if ordering == Ordering::Less { 0 } else { weight };
        self.level += if ordering == Ordering::Equal { 0 } else { weight };
        self.below += if ordering == Ordering::Greater { 0 } else { weight };
    }
}

/// The evidence about one sort's operators.
pub struct Guide<'c> {
    checker: &'c Checker<'c>,
    pub sort: SortId,
    families: Map<Operator, &'static Family>,
    /// How a tighter operator's production stands to a looser one's in the text, if the lines agree on that.
    written: Option<Ordering>,
}

impl<'c> Guide<'c> {
    pub fn new(checker: &'c Checker<'c>, sort: SortId) -> Self {
        let mut guide = Self { checker, sort, families: Map::new(), written: None };
        for operator in operators_of(checker.grammar, sort) {
            guide.family_of(&operator).map(|family| guide.families.insert(operator, family));
        }
        let [mut earlier, mut later] = [0, 0];
        for line in checker.grammar.priorities.iter().filter(|line| line.sort == sort) {
            for (index, high) in line.levels.iter().enumerate() {
                for (high, low) in
                    line.levels[index + 1..].iter().filter_map(|low| high.members.first().zip(low.members.first()))
                {
                    *if high.operator < low.operator { &mut earlier } else { &mut later } += 1;
                }
            }
        }
        guide.written =
            (earlier > 3 * later).then_some(Ordering::Less).or((later > 3 * earlier).then_some(Ordering::Greater));
        guide
    }

    pub fn is_open(&self, operator: &Operator, side: Side) -> bool {
        self.checker.operators().is_open(self.sort, operator, side)
    }

    /// Whether the two can want the same operand.
    pub fn meet(&self, x: &Operator, y: &Operator) -> bool {
        Side::BOTH.into_iter().any(|side| self.is_open(x, side) && self.is_open(y, side.opposite()))
            || self.dangles(x, y)
            || self.dangles(y, x)
    }

    fn dangles(&self, short: &Operator, long: &Operator) -> bool {
        self.checker.operators().dangle(self.sort, short, long).is_some()
    }

    pub fn associativity(&self, operator: &Operator) -> Associativity {
        self.families.get(operator).map_or(Associativity::Left, |family| family.associativity)
    }

    pub fn doubts(&self, x: &Operator, y: &Operator) -> Doubts {
        let mut doubts = Doubts::default();
        // An `else` belongs to the nearest `if`.
        for (ordering, short, long) in [(Ordering::Less, y, x), (Ordering::Greater, x, y)] {
            doubts.add(ordering, if self.dangles(short, long) { CERTAIN * CERTAIN } else { 0 });
        }
        match (self.families.get(x), self.families.get(y)) {
            (Some(&ours), Some(&theirs)) if std::ptr::eq(ours, theirs) => doubts.add(Ordering::Equal, CERTAIN),
            (Some(ours), Some(theirs)) => {
                let are_apart = ours.range.end() < theirs.range.start() || theirs.range.end() < ours.range.start();
                doubts.add(ours.usual.cmp(&theirs.usual), if are_apart { CERTAIN } else { USUAL });
            }
            _ => {}
        }
        if let Some(written) = self.written {
            doubts.add(if x.cmp(y) == written { Ordering::Less } else { Ordering::Greater }, WRITTEN);
        }
        doubts
    }

    fn family_of(&self, operator: &Operator) -> Option<&'static Family> {
        let production = self.checker.grammar.production(operator.production());
        let name = production.name.as_ref()?.to_string().to_lowercase();
        let spellings = self.spellings(operator);
        let families: Vec<&'static Family> = match Side::BOTH.map(|side| self.is_open(operator, side)) {
            [false, false] => return None,
            [true, true] => INFIX.iter().collect(),
            [false, true] => PREFIX.iter().collect(),
            // `x is null` and `x instanceof T` rank as infix operators do.
            [true, false] => [&POSTFIX].into_iter().chain(&INFIX).collect(),
        };
        let is_named = |family: &&Family| family.names.split_whitespace().any(|part| name.contains(part));
        let by_spelling = spellings.iter().find_map(|spelling| {
            let mut fitting = families.iter().copied().filter(|it| it.spellings.split(' ').any(|it| it == spelling));
            fitting.clone().find(is_named).or_else(|| fitting.next())
        });
        let is_literal = |symbol: &Symbol| symbol.lexemes().iter().any(|it| matches!(it, Lexeme::Literal(_)));
        let has_literal = production.parts().any(|part| part.any(&is_literal));
        let is_application = !has_literal && production.parts().count() == 2 && self.is_open(operator, Side::Right);
        by_spelling.or_else(|| families.iter().copied().find(is_named)).or(is_application.then_some(&APPLICATION))
    }

    /// The texts of the first symbol that has any of its own, literals first.
    fn spellings(&self, operator: &Operator) -> Vec<String> {
        let mut lexemes: &[Lexeme] = &[];
        self.checker.grammar.production(operator.production()).walk(&mut |symbol| {
            if lexemes.is_empty() && !matches!(symbol.kind, SymbolKind::Lookahead { .. }) {
                lexemes = symbol.lexemes();
            }
        });
        let terminals = &self.checker.compiled.lowered.terminals;
        let text = |lexeme: &Lexeme| {
            let terminal = terminals.iter().position(|terminal| terminal.lexeme.as_ref() == Some(lexeme))?;
            self.checker.speller.text(terminal).map(str::to_lowercase)
        };
        let (literals, tokens): (Vec<_>, Vec<_>) = lexemes.iter().partition(|it| matches!(it, Lexeme::Literal(_)));
        literals.into_iter().chain(tokens).filter_map(text).collect()
    }
}
