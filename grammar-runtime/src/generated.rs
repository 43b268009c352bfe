//! Everything that generated code names, so that it needs one path. Not for use by hand.

pub use alloc::string::{String, ToString};
pub use alloc::vec::Vec;
pub use core::fmt::{Debug, Display, Formatter, Result as FmtResult};
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, u64, usize};
pub use core::result::Result::{self, Err, Ok};

#[cfg(feature = "serde")]
pub use crate::tree::stored;

pub use crate::actions::{Convert, DefaultContext, RecoveredValue, Stateful, attempt};
pub use crate::complete::{Completion, Templates};
pub use crate::engine::FinalState;
pub use crate::engine::{BadValue, Extern, Frame, Language, Sink, Step, Stepped};
pub use crate::engine::{Context, ExternToken, Length, Options, Setup};
pub use crate::error::cause::{Cause, Explanation, Owned, Ownership, Placed};
pub use crate::forest::{AllTrees, Forest};
pub use crate::fragment::{Arrived, Exports, ExportsState, Itself, Uses, Veils, arrived};
pub use crate::sample::{EntryPoint, Notes, Source};
pub use crate::syntax::{Lossless, Names, StaticReader};
pub use crate::tree::print::{PrintWith, Shown, display, look_alike, same};
pub use crate::tree::shape::{Child, Dismantle, Flag, List, Optional, Shape, Text, Typed};
pub use crate::tree::{
    Arena, Children, Copier, Dismantler, Held, Node, Parts, Shaped, Stack, TokenType, copy, debug, equal, no_grammar,
    no_parser,
};
pub use crate::tree::{Around, Attaching, Bytes, Marks, Numbered, Settings, Spanned, TextAs, TextType};
pub use crate::tree::{Choice2, Choice3, Choice4, Choice5, Choice6};
pub use crate::{Comment, ParseError, PrintError, Recovered};

/// Heads a file that `bindwise generate` wrote, and refuses one of another version. As a macro, it does so before rustc
/// complains of anything that has changed. Its name and its argument have to stay as they are.
#[doc(hidden)]
#[macro_export]
macro_rules! generated_by {
    ("0.1.1") => {};
    ($version:literal) => {
        ::core::compile_error!(::core::concat!(
            "this file was written by bindwise ",
            $version,
            ", which is not the version of bindwise-runtime\nrun `bindwise generate` on this file, or depend on ",
            "`bindwise-runtime = \"=",
            $version,
            "\"`"
        ));
    };
}
