//! Recovery for a sink that runs the user's actions, and so must hear of each node only once.

use alloc::vec::Vec;

use super::Recovery;
use crate::diagnose;
use crate::engine::{Cursor, Language, Setup, Sink};
use crate::error::ParseError;
use crate::parse::offset::recover_from;

impl<'t> Language<'t> {
    /// As [`recover`](Self::recover), for any input. A parse without values finds out whether it needs repairs.
    pub fn recover_once<'i>(
        &self,
        entry: usize,
        input: &'i str,
        sink: &mut dyn Sink<'i>,
        setup: &dyn Fn() -> Setup,
        converts: fn(u16, &str) -> bool,
    ) -> (bool, Vec<ParseError>)
    where
        't: 'i,
    {
        if let Err(first) = self.parse_with(entry, input, &mut (), setup()) {
            return self.recover(entry, input, first, sink, setup(), converts);
        }
        let setup = setup();
        recover_from(setup.start, input, sink, |sink| {
            let cursor = Cursor::new(self, entry, input, setup);
            let mut recovery = Recovery::new(&self.tables, cursor, Some(sink), converts);
            let failure = recovery.cursor.run(self, &mut recovery.patcher).err();
            let has_tree = failure.is_none() && recovery.patcher.has_all_values();
            let mut errors = recovery.all_errors();
            errors.extend(failure.map(|failure| diagnose::explain(&mut recovery.cursor, failure, true)));
            (has_tree, errors)
        })
    }
}
