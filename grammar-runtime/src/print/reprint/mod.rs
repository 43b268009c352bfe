//! Prints a tree that was parsed and then changed, with the bytes of its source wherever it is as it was.
//!
//! A node finds its [`original`] by its span. The tree's outline then [`adopts`](adopt) what a tree does not keep, such
//! as brackets and spellings. Each token gets the [`gaps`] that it had, and [`write`] joins them. As for any printed
//! text, a parse confirms the result.

mod adopt;
mod gaps;
mod original;
mod write;

use alloc::string::String;

use super::choices::Job;
use super::{PrintError, Source, brackets, search, values};
use crate::engine::Language;
use crate::spell::Speller;
use gaps::Gaps;
pub(super) use original::Original;
use write::Liberty;

#[doc(hidden)]
impl Language<'_> {
    /// Prints a tree of a `pub` sort, whose nodes have their spans in `source` unless they are new.
    pub fn reprint<'t>(&self, sort: usize, source: &str, tree: &mut dyn Source<'t>) -> Result<String, PrintError> {
        let mut speller = Speller::new(self);
        let original = &Original::new(self.outline(sort, source)?, &mut speller);
        let (mut outline, error) = values::outline(&mut speller, sort, tree, Some(original));
        error.map_or(Ok(()), Err)?;
        let twins = adopt::adopt(&mut outline, original);
        let mut job = Job { speller, outline: &outline, remarks: None, width: usize::MAX };
        let mut error = None;
        // Nothing is added unless the text needs it: first no bracket, then those that masks ask for, then any change.
        for effort in 0..3 {
            let changes = if effort == 2 { search::changes(&mut job)? } else { alloc::vec::Vec::new() };
            let mut outline = job.apply(&changes);
            if effort > 0 {
                brackets::add(self.grammar(), &mut outline);
            }
            let (printed, gaps) = (job.write(&outline, &changes), Gaps::new(&outline, original, &twins));
            for liberty in &Liberty::ALL[..[1, 2, 3][effort]] {
                let page = write::write(&mut job.speller, &outline, &printed, &gaps, original, *liberty);
                match job.confirm(&outline, page) {
                    Ok(text) => return Ok(text),
                    Err(fault) => error = Some(fault),
                }
            }
        }
        Err(error.expect("every attempt has failed"))
    }
}
