//! Writes contextual sorts as a bindwise grammar or as EBNF.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use bindwise_compiler::grammar::text::{lexeme_text, lookahead_text};
use bindwise_compiler::grammar::{Grammar, Level, Lexeme, Lint, Literal, Pattern, SymbolKind, Token, name_of};
use bindwise_compiler::lower::Lowered;
use proc_macro2::TokenStream;
use regex_syntax::hir::{Class, Hir};

use super::contexts::{Contextual, Item, Rule};
use crate::patterns::Patterns;

pub struct Rewritten<'a> {
    grammar: &'a Grammar,
    lowered: &'a Lowered,
    sorts: &'a [Contextual],
    names: Vec<String>,
    patterns: Patterns<'a>,
}

/// Hands out each name once, and then with a number after it.
#[derive(Default)]
struct Names {
    taken: BTreeSet<String>,
    counts: BTreeMap<String, usize>,
}

impl Names {
    fn fresh(&mut self, stem: &str) -> String {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.to_owned() } else { format!("{}_{count}", stem.trim_start_matches("r#")) };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

impl<'a> Rewritten<'a> {
    pub fn new(grammar: &'a Grammar, block: &TokenStream, lowered: &'a Lowered, sorts: &'a [Contextual]) -> Self {
        let mut names =
            Names { taken: grammar.tokens.iter().map(|token| name_of(&token.name)).collect(), ..Names::default() };
        let name = |sort: &Contextual| match (sort.sort, grammar.production(sort.origin)) {
            (Some(id), _) => names.fresh(&grammar.sort(id).name.to_string()),
            (None, origin) => {
                names.fresh(&(name_of(origin.name.as_ref().unwrap_or(&grammar.sort(origin.sort).name)) + "Part"))
            }
        };
        let names = sorts.iter().map(name).collect();
        let mut patterns = Patterns::new(grammar, block);
        patterns.more_keywords = lost_keywords(grammar, sorts);
        Self { grammar, lowered, sorts, names, patterns }
    }

    /// The sorts with their names, with the copies of each together and in the order of the grammar.
    fn in_order(&self) -> Vec<(&Contextual, &String)> {
        let mut sorts: Vec<_> = self.sorts.iter().zip(&self.names).collect();
        sorts.sort_by_key(|(sort, _)| {
            (sort.sort.unwrap_or(self.grammar.production(sort.origin).sort), sort.sort.is_none())
        });
        sorts
    }

    pub fn to_bindwise(&self) -> String {
        let mut text = String::from(if self.grammar.unicode_escapes { "#![unicode_escapes]\n" } else { "" });
        for (_, class) in &self.grammar.word_characters.0 {
            let class = Pattern::Regex(Hir::class(Class::Unicode(class.clone())));
            _ = writeln!(text, "#![word_characters({})]", self.patterns.text(&class));
        }
        self.allowed_lints().iter().for_each(|lint| _ = writeln!(text, "#![allow({})]", lint.name()));
        for skip in &self.grammar.skips {
            _ = writeln!(text, "skip {};", self.patterns.text(&skip.pattern));
        }
        for (word, _) in &self.grammar.soft {
            if self.sorts.iter().flat_map(|sort| &sort.rules).flat_map(literals).any(|it| it.is_same_word(word)) {
                _ = writeln!(text, "soft {word};");
            }
        }
        self.grammar.tokens.iter().for_each(|token| self.write_token(token, &mut text));
        for (sort, name) in self.in_order() {
            _ = writeln!(text, "\n{}{name} {{", if sort.is_entry { "pub " } else { "" });
            let mut variants = Names::default();
            for rule in &sort.rules {
                let source = rule.source.map(|id| self.grammar.production(id));
                let stem = source
                    .map_or("Part".to_owned(), |it| it.name.as_ref().map_or("Bracket".to_owned(), ToString::to_string));
                let prefer = if source.is_some_and(|it| it.preferred) { "#[prefer] " } else { "" };
                let symbols = self.symbols(rule, str::to_owned, |lexeme| lexeme_text(self.grammar, lexeme));
                _ = writeln!(text, "    {prefer}{} = {symbols};", variants.fresh(&stem));
            }
            text += "}\n";
        }
        text
    }

    /// The checks that would fault the result for what the grammar itself allows, or for the rewriting.
    fn allowed_lints(&self) -> BTreeSet<Lint> {
        let Grammar { lints, sorts, productions, .. } = self.grammar;
        let all = sorts.iter().map(|it| &it.lints).chain(productions.iter().map(|it| &it.lints)).chain([lints]);
        let ambiguities = [Lint::MissingPriority, Lint::MissingLongest, Lint::Ambiguous];
        let mut allowed = BTreeSet::new();
        for &(lint, _) in all.flat_map(|lints| &lints.0).filter(|(_, level)| *level != Level::Deny) {
            match lint {
                // Between contextual sorts, one kind of ambiguity can show as another.
                _ if ambiguities.contains(&lint) => allowed.extend(ambiguities),
                Lint::Unreachable | Lint::SwallowedToken => _ = allowed.insert(lint),
                _ => {}
            }
        }
        // A lookahead can rule out a copy of its production.
        allowed.extend((!self.lowered.lookaheads.is_empty()).then_some(Lint::Unreachable));
        allowed
    }

    fn write_token(&self, token: &Token, text: &mut String) {
        token.examples.iter().for_each(|(example, _)| _ = writeln!(text, "#[example({example:?})]"));
        if let Some(conversion) = &token.conversion {
            conversion.parse_with.iter().for_each(|path| _ = writeln!(text, "#[parse_with({path})]"));
            conversion.print_with.iter().for_each(|path| _ = writeln!(text, "#[print_with({path})]"));
        }
        let ty = token.conversion.as_ref().map(|conversion| format!(": {}", conversion.ty)).unwrap_or_default();
        _ = writeln!(text, "token {}{ty} = {};", token.name, self.patterns.text(&token.pattern));
    }

    /// The notation of the XML standard. What it cannot say stands in comments.
    pub fn to_ebnf(&self) -> String {
        let comment = |text: &str| format!("/* {} */", text.replace("*/", "*\\/"));
        let lexeme = |lexeme: &Lexeme| match lexeme {
            Lexeme::Literal(literal) => ebnf_literal(literal),
            Lexeme::Token(_) => lexeme_text(self.grammar, lexeme),
        };
        let mut text = String::new();
        for (sort, name) in self.in_order() {
            let rules = sort.rules.iter().map(|rule| self.symbols(rule, comment, lexeme));
            let rules: Vec<String> = rules.map(|it| if it.is_empty() { comment("empty") } else { it }).collect();
            _ = writeln!(text, "{name}\n  ::= {}\n", rules.join("\n    | "));
        }
        for token in &self.grammar.tokens {
            _ = writeln!(
                text,
                "{}",
                comment(&format!("token {} = {}", name_of(&token.name), self.patterns.text(&token.pattern)))
            );
        }
        for skip in &self.grammar.skips {
            _ = writeln!(text, "{}", comment(&format!("skip {}", self.patterns.text(&skip.pattern))));
        }
        text
    }

    /// `aside` writes what takes no text.
    fn symbols(&self, rule: &Rule, aside: impl Fn(&str) -> String, lexeme: impl Fn(&Lexeme) -> String) -> String {
        let mut words = Vec::new();
        for (is_tight, item) in &rule.items {
            words.extend(is_tight.then(|| aside("~")));
            words.push(match item {
                Item::Lexeme(it) => lexeme(it),
                Item::Sort(sort) => self.names[*sort].clone(),
                Item::Lookahead(id) => aside(&lookahead_text(self.grammar, &self.lowered.lookaheads[*id])),
            });
        }
        words.join(" ")
    }
}

/// EBNF has no escapes inside quotes, so some characters stand alone.
fn ebnf_literal(Literal { text, any_case }: &Literal) -> String {
    let (mut words, mut run) = (Vec::new(), String::new());
    for character in text.chars() {
        let (lower, upper) = (character.to_lowercase(), character.to_uppercase());
        let alone = match character {
            '"' => "'\"'".to_owned(),
            _ if character.is_control() => format!("#x{:X}", u32::from(character)),
            _ if *any_case && upper.len() == 1 && lower.len() == 1 && lower.clone().ne(upper.clone()) => {
                format!("[{lower}{upper}]")
            }
            _ => {
                run.push(character);
                continue;
            }
        };
        words.extend((!run.is_empty()).then(|| format!("\"{}\"", std::mem::take(&mut run))));
        words.push(alone);
    }
    words.extend((!run.is_empty()).then(|| format!("\"{run}\"")));
    if words.len() == 1 { words.concat() } else { format!("({})", words.join(" ")) }
}

fn literals(rule: &Rule) -> impl Iterator<Item = &Literal> {
    rule.items.iter().filter_map(|(_, item)| if let Item::Lexeme(Lexeme::Literal(it)) = item { Some(it) } else { None })
}

/// The keywords that stand only in productions which no parse can use, and so in no contextual sort.
fn lost_keywords(grammar: &Grammar, sorts: &[Contextual]) -> Vec<Literal> {
    let kept: BTreeSet<&Literal> = sorts.iter().flat_map(|sort| &sort.rules).flat_map(literals).collect();
    let mut lost = BTreeSet::new();
    for production in &grammar.productions {
        let mut lexemes = Vec::new();
        for symbol in &production.symbols {
            symbol.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Lexeme(lexeme) => lexemes.push(lexeme),
                SymbolKind::Choice(choice) => lexemes.extend(choice),
                SymbolKind::List(list) => lexemes.extend(&list.separator),
                _ => {}
            });
        }
        let literals = lexemes.into_iter().filter_map(|it| if let Lexeme::Literal(it) = it { Some(it) } else { None });
        lost.extend(
            literals.filter(|it| !kept.contains(it) && !grammar.is_soft(it, production.origin.language)).cloned(),
        );
    }
    lost.into_iter().collect()
}
