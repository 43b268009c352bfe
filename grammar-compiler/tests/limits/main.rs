//! The limits of a parse and of the compiler.
//!
//! Nothing here is timed. Work is linear if a long input gets by on a few steps for each byte.

mod compiler;
mod readings;
mod scanning;

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::Action;
use bindwise_compiler::resolve::read_str;
use bindwise_compiler::{Compiled, compile};
use bindwise_runtime::engine::{BadValue, Extern, Frame, Setup, Sink};
use bindwise_runtime::{ErrorKind, Limits, Options, ParseError};

/// A grammar's first entry point.
struct Parser(Compiled, Vec<Extern>);

/// The number of nodes that were built.
struct Count<'a>(usize, &'a [Action]);

impl<'i> Sink<'i> for Count<'_> {
    fn build(&mut self, action: u16, _: &Frame<'_, 'i>) -> Result<(), BadValue> {
        self.0 += usize::from(matches!(self.1[usize::from(action)], Action::Node(_)));
        Ok(())
    }
}

impl Parser {
    fn new(text: &str) -> Self {
        let (grammar, diagnostics) = read_str(text);
        assert!(diagnostics.iter().all(|it| it.severity != Severity::Error), "{diagnostics:?}");
        Self(compile(&grammar).unwrap(), Vec::new())
    }

    /// The number of nodes.
    fn parse(&self, text: &str, limits: Limits) -> Result<usize, ParseError> {
        let mut count = Count(0, &self.0.actions);
        self.0.language(&self.1).parse_with(0, text, &mut count, Setup::new(Options::new().limits(limits)))?;
        Ok(count.0)
    }

    #[track_caller]
    fn assert_refused(&self, text: &str, limits: Limits, name: &str) {
        let error = self.parse(text, limits).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.to_string().contains(name), "{error}");
    }
}

fn work(per_byte: usize) -> Limits {
    let mut limits = Limits::DEFAULT;
    limits.work_per_byte = per_byte;
    limits
}

#[test]
fn the_input_has_a_size_limit() {
    let parser = Parser::new(r#"pub S = "+"*;"#);
    let mut limits = Limits::DEFAULT;
    limits.input_bytes = 3;
    assert_eq!(parser.parse("+++", limits), Ok(1));
    parser.assert_refused("++++", limits, "`input_bytes` of 3");
}
