//! `bindwise generate`

use bindwise_compiler::Analysis;
use bindwise_compiler::check::Budget;
use bindwise_compiler::diagnostic::Diagnostic;
use bindwise_compiler::emit::Target;
use bindwise_compiler::grammar::{Pattern, Token};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::arguments::{GrammarOptions, OutputOptions};
use crate::load::{GENERATED, Loaded, refuse_fragment};
use crate::message::{Message, Severity};
use crate::output::{Console, Status, Stop};

/// Write the macro's expansion as a Rust file that needs only `bindwise-runtime`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  bindwise generate calc.grammar --output src/calc.rs")]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let loaded = Loaded::new(&options.grammar)?;
    if !loaded.is_generated() {
        loaded.protect_from(&options.output)?;
    }
    let analysis = Analysis::new(loaded.tokens.clone(), Budget::MACRO);
    let messages = loaded.messages(&analysis.diagnostics);
    if messages.iter().any(|message| message.severity == Severity::Error) {
        return Err(Stop::Failed(Status::Faulty, messages));
    }
    refuse_fragment(&analysis.grammar)?;
    console.tell(&messages)?;
    let has_rust = |token: &&Token| token.conversion.is_some() || matches!(token.pattern, Pattern::Extern(_));
    let grammar = &analysis.grammar;
    let of_tokens = grammar.tokens.iter().filter(has_rust).map(|token| token.origin);
    let of_productions = grammar.productions.iter().filter(|it| !it.context.is_empty()).map(|it| it.origin);
    if let Some(origin) = of_tokens.chain(of_productions).find(|origin| origin.fragment.is_some()) {
        let fragment = grammar.sources.describe(origin);
        let text = format!("the file refers to Rust items of {fragment}, which still needs the macro");
        console.tell(&[Message::new(Severity::Warning, text)])?;
    }
    let file = syn::parse2(with_line_docs(analysis.code(&Target::file()))).map_err(|error| {
        loaded.refuse(&[Diagnostic::error(error.span().into(), format!("this is not valid Rust: {error}"))])
    })?;
    let (name, version) = (options.grammar.grammar.file_name().unwrap_or_default(), env!("CARGO_PKG_VERSION"));
    let header = format!(
        "{GENERATED} from {name:?}. It needs `bindwise-runtime = \"={version}\"`.\n\
         ::bindwise_runtime::generated_by!({version:?});\n\n"
    );
    let copy = format!(
        "\n// The grammar, from which `bindwise generate` can write this file again.\n#[cfg(false)]\nbindwise::grammar! {{\n{}\n}}\n",
        loaded.text
    );
    console.deliver(&options.output, &(header + &prettyplease::unparse(&file) + &copy))
}

/// Gives each line of a doc attribute its own, so that they are written as `///` comments.
fn with_line_docs(code: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = Vec::new();
    for token in code {
        let TokenTree::Group(group) = &token else {
            tokens.push(token);
            continue;
        };
        if matches!(tokens.last(), Some(TokenTree::Punct(sign)) if sign.as_char() == '#')
            && let [name, _, text] = &Vec::from_iter(group.stream())[..]
            && name.to_string() == "doc"
            && let Ok(text) = syn::parse2::<syn::LitStr>(text.clone().into())
        {
            tokens.pop();
            let text = text.value();
            let lines = text.strip_prefix('\n').unwrap_or(&text).split('\n');
            tokens.extend(quote!(#(#[doc = #lines])*));
        } else {
            let mut inner = Group::new(group.delimiter(), with_line_docs(group.stream()));
            inner.set_span(group.span());
            tokens.push(inner.into());
        }
    }
    tokens.into_iter().collect()
}
