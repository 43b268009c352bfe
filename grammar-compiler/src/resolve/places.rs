//! Records where those items stand that only a fix needs to find again.

use super::Resolver;
use crate::diagnostic::Place;

impl Resolver<'_> {
    pub(super) fn record_places(&mut self) {
        let sources = &mut self.grammar.sources;
        sources.aliases = self.block.aliases.iter().map(|alias| (alias.name.ident.clone(), alias.name.span)).collect();
        sources.soft = self.block.soft.iter().map(|soft| (soft.word.clone(), soft.place)).collect();
        let place = |terms: &[crate::syntax::Term]| {
            Some(Place { first: terms.first()?.place?.first, last: terms.last()?.place?.last })
        };
        sources.patterns = self.declared.tokens.iter().map(|token| place(&token.syntax.body.inner)).collect();
    }
}
