//! Resolves tokens, layout and their patterns.

use proc_macro2::TokenStream;

use super::attributes::{Attributes, Host, text_argument};
use super::names::Wanted;
use super::{Current, Resolver};
use crate::compose::rust_items;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Conversion, Grammar, Length, Literal, Pattern, Remembered, Skip};
use crate::syntax::{self, Cut, Excluded, Exclusion, MAX_COUNT, Name, Term, TermKind, nearest};

/// How often the counts in a term write out the part that they repeat most.
fn copies(term: &Term) -> usize {
    let own = if let TermKind::Repeat { length, .. } = term.kind { length.most.unwrap_or(length.least) } else { 1 };
    term.inner.iter().map(copies).max().unwrap_or(1).saturating_mul(own.max(1))
}

/// The names of back-references.
#[derive(Default)]
struct Names {
    /// Those of all items so far, by id, and whether a later part has used each.
    all: Vec<(Name, bool)>,
    /// The id of the current item's first.
    first: usize,
    /// Those that the next part can use.
    visible: Vec<usize>,
}

impl Names {
    fn id(&self, name: &Name) -> Option<usize> {
        (self.first..self.all.len()).find(|&id| self.all[id].0.text == name.text)
    }
}

impl Resolver<'_> {
    pub(super) fn resolve_tokens(&mut self) {
        self.resolve_word_characters();
        let names = &mut Names::default();
        for (index, written) in self.block.tokens().enumerate() {
            let attributes = self.attributes(&written.attributes, Host::Token);
            self.grammar.tokens[index].display_name = self.display_name(&attributes);
            self.grammar.tokens[index].is_spanned = attributes.get("spanned").is_some();
            for attribute in attributes.own.iter().filter(|attribute| attribute.name == "example") {
                let expected = "expected one text, as in `#[example(\"0x1f\")]`";
                let example = self.required(text_argument(attribute), attribute, expected);
                self.grammar.tokens[index].examples.extend(example);
            }
            let [parse_with, print_with] = ["parse", "print"].map(|role| self.converter(written, &attributes, role));
            let ty = rust_items::token_type(written, &self.block.uses);
            self.grammar.tokens[index].conversion = ty.map(|ty| Conversion { ty, parse_with, print_with });
            self.current = Current { language: written.origin.language, ..Current::default() };
            self.grammar.tokens[index].pattern = match &written.function {
                Some(path) if path.is_empty() => Pattern::harmless(),
                Some(path) => Pattern::Extern(self.function(written, "extern", path.clone())),
                None => self.whole_pattern(&written.body, names),
            };
            self.declared.tokens[index].broken |= self.current.broken;
        }
        for syntax::Skip { attributes, body, origin } in &self.block.skips {
            let attributes = self.attributes(attributes, Host::Skip);
            let [joins_lines, is_attached] = ["ignore_layout", "attach"].map(|name| attributes.get(name).is_some());
            self.current = Current { language: origin.language, ..Current::default() };
            let pattern = Some(self.whole_pattern(body, names))
                .filter(|_| !self.current.broken)
                .unwrap_or_else(Pattern::harmless);
            self.grammar.skips.push(Skip { pattern, span: body.span, joins_lines, is_attached, origin: *origin });
        }
    }

    /// The function in `#[parse_with(..)]` or `#[print_with(..)]`.
    fn converter(&mut self, token: &syntax::Token, attributes: &Attributes<'_>, role: &str) -> Option<TokenStream> {
        let name = format!("{role}_with");
        let attribute = attributes.get(&name)?;
        let path = attribute.arguments().and_then(|mut inside| inside.take_rust_path().filter(|_| inside.is_empty()));
        let path =
            self.required(path, attribute, &format!("expected the path of a function, as in `#[{name}(path)]`"))?;
        let untyped = format!("`#[{name}]` needs a token with a type: `token {}: Type = ..;`", token.name);
        self.required(token.ty.as_ref(), attribute, &untyped)?;
        Some(self.function(token, role, path))
    }

    /// The path of a token's function as this block has to spell it.
    fn function(&self, token: &syntax::Token, role: &str, written: TokenStream) -> TokenStream {
        rust_items::function(&token.route, &self.block.uses, role, token.number).unwrap_or(written)
    }

    /// Resolves the body of a `token` or a `skip`.
    fn whole_pattern(&mut self, body: &Term, names: &mut Names) -> Pattern {
        (names.first, names.visible) = (names.all.len(), Vec::new());
        let pattern = self.pattern(body, names);
        for (name, _) in names.all[names.first..].iter().filter(|(_, is_used)| !is_used) {
            let message = format!(
                "no later part of this pattern is `{name}`\nin a pattern, a label only remembers a text to match it again: \
                 a token's value is all of its text"
            );
            self.quiet_if(self.current.broken, |this| this.error(name.span, message));
        }
        pattern
    }

    /// Resolves a body or a group.
    fn pattern(&mut self, body: &Term, names: &mut Names) -> Pattern {
        self.current.broken |= body.doubtful;
        let mut alternatives = Vec::new();
        for (terms, bar) in body.alternatives() {
            let visible = names.visible.len();
            let mut parts: Vec<Pattern> = terms.iter().map(|term| self.pattern_part(term, names)).collect();
            match (parts.pop(), terms.last().map(|last| &last.kind)) {
                (None, _) => self.quiet_if(body.doubtful, |this| match bar {
                    Some(bar) => this.error(bar, "`|` needs a pattern on each side; an optional part is `(..)?`"),
                    None => this.error(body.span, "expected a pattern"),
                }),
                // In `Letter Letter* - keywords`, the words are taken from the whole sequence.
                (Some(Pattern::Except { pattern, words, keywords }), Some(TermKind::Minus(_))) => {
                    names.visible.truncate(visible);
                    let pattern = Box::new(joined(Pattern::Sequence, parts, *pattern));
                    alternatives.push(Pattern::Except { pattern, words, keywords });
                }
                (Some(last), _) => alternatives.push(joined(Pattern::Sequence, parts, last)),
            }
        }
        alternatives.pop().map_or_else(Pattern::harmless, |last| joined(Pattern::Either, alternatives, last))
    }

    fn pattern_part(&mut self, term: &Term, names: &mut Names) -> Pattern {
        self.quiet_if(term.doubtful, |this| {
            if let Some(attribute) = term.attributes.iter().find(|attribute| attribute.name != "doc") {
                this.error(attribute.span, "a pattern has no attributes inside it");
            }
            if let Some(tilde) = term.tilde {
                let message = "a pattern needs no `~`: there is never layout inside a token";
                this.report(Diagnostic::error(tilde, message).replace_with(""));
            }
            let visible = names.visible.len();
            let pattern = this.pattern_kind(term, names).unwrap_or_else(Pattern::harmless);
            if let Pattern::Lookahead { .. } | Pattern::Except { .. } = pattern {
                names.visible.truncate(visible);
            }
            let Some(label) = &term.label else { return pattern };
            let id = names.id(label).unwrap_or_else(|| {
                names.all.push((label.clone(), false));
                names.all.len() - 1
            });
            names.visible.push(id);
            Pattern::Remember(Remembered { text: label.text.clone(), id }, Box::new(pattern))
        })
    }

    fn pattern_kind(&mut self, term: &Term, names: &mut Names) -> Option<Pattern> {
        let name = if let TermKind::Name(mention) = &term.kind { Some(&mention.name) } else { None };
        if let Some((name, id)) = name.and_then(|name| Some((name, names.id(name)?))) {
            names.all[id].1 = true;
            if !names.visible.contains(&id) {
                self.report(
                    name.error(format!("`{name}` is remembered inside a `!`, `&` or `-`, and unknown after it")),
                );
            }
            return Some(Pattern::Recall(Remembered { text: name.text.clone(), id }));
        }
        let mut inner = |this: &mut Self| Box::new(this.pattern_part(&term.inner[0], names));
        Some(match &term.kind {
            TermKind::Literal(literal) => Pattern::Literal(literal.clone()),
            TermKind::Regex(text) => Pattern::regex(text).map_err(|message| self.error(term.span, message)).ok()?,
            TermKind::Name(mention) if mention.name.ident == "extern" => {
                self.error(term.span, "`extern` stands for a whole token: `token Name = extern path;`");
                return None;
            }
            TermKind::Name(mention) => {
                let (name, token) = (&mention.name, self.look_up(mention, Wanted::Token)?.0.token);
                if token.is_none() {
                    self.report(name.error(format!("`{name}` is a sort, and a pattern can use only tokens")));
                }
                Pattern::Token(token?)
            }
            TermKind::Group(_) => self.pattern(term, names),
            TermKind::Optional => Pattern::Optional(inner(self)),
            TermKind::Repeat { span, length, .. } => {
                if term.inner.len() > 1 {
                    self.error(*span, "a pattern has no separated lists; write `X (\",\" X)*`");
                }
                let element = inner(self);
                if copies(term) > MAX_COUNT && copies(&term.inner[0]) <= MAX_COUNT {
                    self.error(
                        *span,
                        format!("the counts of a pattern that lie inside each other multiply to at most {MAX_COUNT}"),
                    );
                }
                Pattern::repeated(*element, if copies(term) > MAX_COUNT { Length::SOME } else { *length })
            }
            TermKind::Lookahead { positive } => Pattern::Lookahead { positive: *positive, pattern: inner(self) },
            TermKind::Minus(exclusions) => {
                let pattern = inner(self);
                self.except(pattern, exclusions)
            }
            TermKind::AnyOrder => {
                self.error(
                    term.span,
                    "`any_order` is for a production; in a pattern, write each order as an alternative",
                );
                return None;
            }
            TermKind::Broken => return None,
        })
    }

    fn except(&mut self, pattern: Box<Pattern>, exclusions: &[Exclusion]) -> Pattern {
        let (mut words, mut keywords) = (Vec::new(), None);
        if let Some(Exclusion { span, cut, .. }) = exclusions.iter().find(|exclusion| exclusion.cut != Cut::Root) {
            self.error(*span, format!("`{}` is for a sort in a production; a pattern takes `-`", cut.text()));
        }
        for exclusion in exclusions.iter().filter(|exclusion| matches!(exclusion.cut, Cut::Root | Cut::Deep)) {
            match &exclusion.target {
                Excluded::Word(word, _) => words.push(word.clone()),
                Excluded::Path(path) if path.len() == 1 && path[0].text == "keywords" => {
                    keywords = Some(self.current.language);
                }
                Excluded::Path(path) => {
                    let message = "in a pattern, `-` takes a word in quotes or `keywords`";
                    let meant = nearest(&path[0].text, ["keywords"]);
                    self.report(Diagnostic::error(path[0].span, message).did_you_mean(meant));
                }
            }
        }
        Pattern::Except { pattern, words, keywords }
    }
}

/// Just `last` if there are no `others`.
fn joined(several: fn(Vec<Pattern>) -> Pattern, others: Vec<Pattern>, last: Pattern) -> Pattern {
    if others.is_empty() { last } else { several(others.into_iter().chain([last]).collect()) }
}

/// Under `#![placeholders]`, lets each token of the productions match `$Name` as well, if its value is its text.
pub(super) fn add_placeholders(grammar: &mut Grammar) {
    if !grammar.placeholders {
        return;
    }
    for &id in &grammar.tokens_in_productions() {
        let token = &mut grammar.tokens[id.0];
        if token.conversion.is_none() && !matches!(token.pattern, Pattern::Extern(_)) {
            let placeholder = Pattern::Literal(Literal::placeholder(&token.name));
            token.pattern = Pattern::Either(vec![token.pattern.clone(), placeholder]);
        }
    }
}
