//! Resolves whole productions: their labels, their size, brackets, and the `soft` words among their literals.

use proc_macro2::Ident;

use super::{Current, Resolver};
use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lexeme, Literal, Production, Symbol, SymbolKind, name_of};
use crate::syntax::{self, FOR_CONTEXT, FOR_LAYOUT, Name, Term, nearest};

/// Counted at every depth.
const MAX_SYMBOLS: usize = 200;

impl Resolver<'_> {
    pub(super) fn resolve_productions(&mut self) {
        for id in self.grammar.production_ids() {
            let (written, mut production) =
                (self.declared.productions[id.0].syntax, self.grammar.production(id).clone());
            let has_type = self.grammar.sort(production.sort).value_type.is_some();
            production.symbols = self.production_symbols(&written.body, production.name.is_none(), has_type);
            if written.attributes.iter().any(|attribute| attribute.name == "no_skip") {
                tighten(&mut production.symbols);
            }
            for attribute in &written.attributes {
                let outcome = match attribute.name.as_str() {
                    name if FOR_LAYOUT.contains(&name) => super::layout::add_rule(attribute, &mut production),
                    name if FOR_CONTEXT.contains(&name) => self.context_rule(attribute, &written.name, &mut production),
                    _ => Ok(()),
                };
                // An attribute of the whole block has the same mistake in each production.
                let is_known = |error: &Diagnostic| {
                    attribute.parts.is_some() && self.diagnostics.iter().any(|it| it.span == error.span)
                };
                if let Some(error) = outcome.err().filter(|error| !self.current.broken && !is_known(error)) {
                    self.report(error);
                }
            }
            if production.name.is_none() && !self.current.broken {
                self.check_bracket(&production);
            }
            self.check_action(&production);
            self.check_field_attributes(&production);
            self.grammar.productions[id.0] = production;
            self.declared.productions[id.0].broken = self.current.broken;
        }
        for production in self.declared.repeated_productions.clone() {
            self.production_symbols(&production.body, production.name.text == "_", production.action.is_some());
        }
        // An instance need not use its arguments, but they must make sense.
        for (sort, arguments) in self.declared.instances.clone() {
            let arguments = self.sequence(arguments);
            self.grammar.sorts[sort.0].instance.as_mut().expect("it was declared as one").arguments = arguments;
        }
    }

    /// In a sort that `has_type`, a value needs a label only if the action uses it.
    fn production_symbols(&mut self, body: &Term, is_bracket: bool, has_type: bool) -> Vec<Symbol> {
        self.current = Current { broken: body.doubtful, ..Current::default() };
        if let Some(&(_, bar)) = body.bars().first() {
            let message = "`|` cannot separate productions\n\
                           write `Sort { A = ..; B = ..; }`, or put a choice in parentheses";
            self.quiet_if(body.doubtful, |this| this.error(bar, message));
            let choice = self.quiet_if(true, |this| this.choice(body));
            return vec![self.plain(choice, body.span)];
        }
        let mut pairs: Vec<(Symbol, &Term)> = self.sequence(&body.inner).into_iter().zip(&body.inner).collect();
        // A stray word after a syntax error is more likely noise than a field.
        let is_stray = |term: &Term| term.doubtful && term.mention().is_some() && term.label.is_none();
        pairs.retain(|(symbol, term)| !(is_stray(term) && self.is_unknown(symbol)));
        let mut leaves = Vec::new();
        for (symbol, _) in &pairs {
            symbol.walk(&mut |inner| leaves.extend(inner.inner().is_empty().then_some(inner.span)));
        }
        if let Some(&extra) = leaves.get(MAX_SYMBOLS) {
            let message = format!("a production has at most {MAX_SYMBOLS} symbols; move some to a sort of their own");
            self.error(extra, message);
        }
        pairs.iter_mut().for_each(|(symbol, _)| self.check_nested_clauses(symbol));
        let mut fields: Vec<_> =
            pairs.iter_mut().flat_map(|(symbol, term)| self.possible_fields(symbol, term)).collect();
        if !is_bracket && fields.iter().any(|(symbol, ..)| symbol.label.is_some()) {
            self.check_labels(&mut fields, has_type || body.doubtful || self.current.misplaced_label);
        }
        pairs.into_iter().map(|(symbol, _)| symbol).collect()
    }

    /// A production's symbol, or its labelled clauses, each with its term and whether it has a value.
    fn possible_fields<'s>(&self, symbol: &'s mut Symbol, term: &'s Term) -> Vec<(&'s mut Symbol, &'s Term, bool)> {
        if symbol.labelled_clauses().is_none() {
            let has_value = self.grammar.value(symbol).is_some();
            return vec![(symbol, term, has_value)];
        }
        let clauses = symbol.inner_mut().iter_mut().zip(&term.innermost().inner);
        let field = |(clause, term): (&'s mut Symbol, _)| {
            let has_value = self.grammar.clause_value(clause).is_some();
            (clause, term, has_value)
        };
        clauses.map(field).collect()
    }

    /// Leaves a distinct label that Rust can use on every value. If `excused`, one that lacks it is no error.
    fn check_labels(&mut self, fields: &mut [(&mut Symbol, &Term, bool)], mut excused: bool) {
        let mut taken = Set::new();
        for (symbol, term, _) in fields.iter_mut() {
            let (Some(field), Some(label)) = (&mut symbol.label, &term.label) else { continue };
            if taken.insert(&label.text) {
                *field = self.rust_name(label, "field");
            } else {
                self.error(label.span, format!("this production already has a label `{label}`"));
                *field = label.respelled(&format!("repeated{}", self.diagnostics.len())).ident;
            }
        }
        for (index, (symbol, _, has_value)) in fields.iter_mut().enumerate() {
            if symbol.label.is_none() && *has_value {
                if !excused && !self.is_unknown(symbol) {
                    let message = "this value has no label, but others in the production do\n\
                                   write `name:` before every value for named fields, or before none for a tuple";
                    self.error(symbol.span, message);
                    excused = true;
                }
                symbol.label = Some(Ident::new(&format!("_{index}"), symbol.span.rust));
            }
        }
    }

    fn check_bracket(&mut self, production: &Production) {
        let is_own = |symbol: &Symbol| symbol.sort() == Some(production.sort);
        let mut values: Vec<&Symbol> = production.parts().filter(|part| self.grammar.value(part).is_some()).collect();
        let inner = values.iter().position(|symbol| is_own(symbol)).map(|index| values.remove(index));
        let sort = &self.grammar.sort(production.sort).name;
        let (span, fault) = match (inner, values.first()) {
            (Some(_), Some(other)) => (other.span, "a bracket leaves no node, so this value would be lost".to_owned()),
            (None, Some(other)) => (other.span, format!("the value of this bracket must be exactly one `{sort}`")),
            (None, None) => (production.span, format!("this bracket has no `{sort}` in it")),
            _ if production.parts().all(|symbol| symbol.derives(false, &|_| true)) => {
                (production.span, format!("a bracket needs some text around its `{sort}`"))
            }
            _ => return,
        };
        self.error(span, format!("{fault}\na bracket is its own sort and literals, as in `_ = \"(\" {sort} \")\";`"));
    }

    /// Keeps each `soft` word as the productions spell it.
    pub(super) fn resolve_soft_words(&mut self) {
        let mut literals: Set<Literal> = Set::new();
        self.grammar.each_lexeme(&mut |_, lexeme| match lexeme {
            Lexeme::Literal(literal) if !self.block.soft.is_empty() => _ = literals.insert(literal.clone()),
            _ => {}
        });
        let all_known = !self.block.incomplete
            && self.declared.repeated_productions.is_empty()
            && self.declared.productions.iter().all(|production| !production.broken);
        let mut spellings: Map<String, Vec<&Literal>> = Map::new();
        literals.iter().for_each(|literal| spellings.get_or_default(literal.text.to_lowercase()).push(literal));
        for syntax::Soft { word, span, origin, .. } in &self.block.soft {
            let same = spellings
                .get(&word.text.to_lowercase())
                .into_iter()
                .flatten()
                .copied()
                .filter(|literal| literal.is_same_word(word));
            let mut same: Vec<_> = same.map(|literal| (literal.clone(), origin.language)).collect();
            if same.is_empty() && all_known && origin.fragment.is_none() {
                let meant = self.propose(&word.text, literals.iter().map(|literal| literal.text.as_str()));
                let error =
                    Diagnostic::error(*span, format!("`{:?}` is in no production, so it is no keyword", word.text));
                self.report(error.did_you_mean(meant.map(|meant| format!("{meant:?}")).as_deref()));
            }
            same.retain(|soft| !self.grammar.soft.contains(soft));
            self.grammar.soft.append(&mut same);
        }
    }
}

/// The position of the symbol that has this label.
pub(super) fn labelled(label: &Name, symbols: &[Symbol]) -> Result<usize, Diagnostic> {
    symbols.iter().position(|symbol| symbol.has_label(&label.text)).ok_or_else(|| {
        if symbols.iter().any(|symbol| symbol.any(&|clause| clause.has_label(&label.text))) {
            let message = format!("`{label}` is a clause of an `any_order`, so it has no fixed place to speak of");
            return Diagnostic::error(label.span, message)
                .note("make the clause a sort of its own, and put this there");
        }
        let labels: Vec<String> = symbols.iter().filter_map(|symbol| symbol.label.as_ref().map(name_of)).collect();
        let error = Diagnostic::error(label.span, format!("this production has no label `{}`", label.text));
        error.did_you_mean(nearest(&label.text, labels.iter().map(String::as_str)))
    })
}

/// Spells `#[no_skip]` out as a `~` in every gap.
fn tighten(symbols: &mut [Symbol]) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        symbol.tight = index > 0;
        match &mut symbol.kind {
            SymbolKind::Optional(inner) => tighten(std::slice::from_mut(inner)),
            SymbolKind::List(list) => {
                list.tight = true;
                tighten(std::slice::from_mut(&mut list.element));
            }
            SymbolKind::Group(symbols) => tighten(symbols),
            SymbolKind::AnyOrder(any) => {
                any.tight = true;
                any.clauses.chunks_mut(1).for_each(tighten);
            }
            SymbolKind::Either(groups) => groups.chunks_mut(1).for_each(tighten),
            _ => {}
        }
    }
}
