//! `bindwise doc`

mod anchors;
mod diagram;

use std::fmt::Write;

use bindwise_compiler::grammar::text::{argument_text, production_text, symbol_text};
use bindwise_compiler::grammar::{
    Associativity, Extent, Flags, Grammar, OperatorRef, PriorityLine, SortId, TokenId, name_of,
};
use bindwise_compiler::lower::priorities;
use proc_macro2::TokenStream;
use syn::parse::Parser;

use crate::arguments::{GrammarOptions, OutputOptions};
use crate::load::Loaded;
use crate::output::{Console, Status, Stop};
use crate::patterns::Patterns;
use crate::text::printable;
use anchors::{production_anchor, sort_anchor, token_anchor};

/// Write one HTML page with the grammar's railroad diagrams and priority tables
#[derive(clap::Args)]
#[command(after_help = "Example:\n  bindwise doc src/grammar.rs --title Calc --output calc.html")]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The page's heading [default: the name that the block exports, or the file's]
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let loaded = Loaded::new(&options.grammar)?;
    loaded.protect_from(&options.output)?;
    let grammar = &loaded.grammar_or_fragment()?;
    let stem = options.grammar.grammar.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let title = escape(&options.title.clone().or(grammar.export.as_ref().map(|it| name_of(&it.name))).unwrap_or(stem));
    let link = |id| format!("<a href=\"#{}\">{}</a>\n", sort_anchor(grammar, id), sort_name(grammar, id));
    let links: String = grammar.sort_ids().map(link).collect();
    let about = grammar.export.as_ref().map(|export| prose(&export.docs)).unwrap_or_default();
    let sorts: String = grammar.sort_ids().map(|id| sort_section(grammar, id)).collect();
    let (style, tokens) = (include_str!("page.css"), token_section(grammar, &loaded.tokens));
    let page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n\
         <nav>\n{links}<a href=\"#tokens\">Tokens and layout</a>\n</nav>\n\
         <main>\n<h1>{title}</h1>\n{about}{sorts}{tokens}</main>\n</html>\n"
    );
    console.deliver(&options.output, &page)
}

fn sort_section(grammar: &Grammar, id: SortId) -> String {
    let sort = grammar.sort(id);
    let mark = if sort.public { " <small>entry point</small>" } else { "" };
    let mut html = format!("<h2 id=\"{}\">{}{mark}</h2>\n", sort_anchor(grammar, id), sort_name(grammar, id));
    html += &prose(&sort.attributes);
    html.extend(grammar.priorities.iter().filter(|line| line.sort == id).map(|line| priority_table(grammar, line)));
    for &id in &sort.productions {
        let (production, anchor) = (grammar.production(id), production_anchor(id));
        let Flags { set, unset } = production.condition;
        let when = format!("only with {}", escape(&grammar.flag_names(set)));
        let unless = format!("not with {}", escape(&grammar.flag_names(unset)));
        let marks = [
            (set != 0, when.as_str()),
            (unset != 0, unless.as_str()),
            (production.extent.is_some_and(|it| it.0 == Extent::Longest), "takes as much as it can"),
            (production.extent.is_some_and(|it| it.0 == Extent::Shortest), "takes as little as it can"),
            (production.preferred, "preferred"),
            (!production.layout.rules.is_empty(), "has layout rules"),
            (production.context.can_refuse(), "has a guard or a count"),
        ];
        let marks: String = marks.iter().filter(|it| it.0).map(|it| format!(" <small>{}</small>", it.1)).collect();
        let name = production.name.as_ref().map_or("Bracket".to_owned(), name_of);
        if sort.is_struct {
            _ = writeln!(html, "<p id=\"{anchor}\">{marks}</p>");
        } else {
            _ = writeln!(html, "<h3 id=\"{anchor}\">{name}{marks}</h3>{}", prose(&production.attributes));
        }
        let (svg, text) = (diagram::svg(grammar, &production.symbols), escape(&production_text(grammar, production)));
        _ = writeln!(html, "<figure>{svg}<figcaption><code>{text}</code></figcaption></figure>");
    }
    html
}

fn priority_table(grammar: &Grammar, line: &PriorityLine) -> String {
    let strict = if line.strict.is_some() { ". An operand of a looser level needs brackets" } else { "" };
    let mut html = format!(
        "<table>\n<caption>Priorities, tightest first{strict}</caption>\n\
         <tr><th>Level<th>Groups<th>Operators<th>Written\n"
    );
    for (index, level) in line.levels.iter().enumerate() {
        let groups = match level.associativity {
            None => "",
            Some(Associativity::Left) => "to the left",
            Some(Associativity::Right) => "to the right",
            Some(Associativity::NonAssoc) => "only with brackets",
            Some(Associativity::NonNested) => "nests only with brackets",
        };
        _ = write!(html, "<tr><td rowspan={0}>{1}<td rowspan={0}>{groups}", level.members.len(), index + 1);
        let cells = |OperatorRef { operator, left_side, .. }: &OperatorRef| {
            let mut symbols = grammar.production(operator.host(grammar)).symbols.clone();
            if let Some((at, sign)) = grammar.sign_position(operator.host(grammar)).zip(operator.sign(grammar)) {
                symbols.splice(at..=at, grammar.production(sign).symbols.iter().cloned());
            }
            let symbols = symbols.iter();
            let written = escape(&symbols.map(|symbol| symbol_text(grammar, symbol)).collect::<Vec<_>>().join(" "));
            let (anchor, name) = (production_anchor(operator.production()), priorities::name_of(grammar, operator));
            let side = if *left_side { " <small>on its left</small>" } else { "" };
            format!("<td><a href=\"#{anchor}\">{name}</a>{side}<td><code>{written}</code>\n")
        };
        html += &level.members.iter().map(cells).collect::<Vec<_>>().join("<tr>");
    }
    html + "</table>\n"
}

fn token_section(grammar: &Grammar, block: &TokenStream) -> String {
    let patterns = Patterns::new(grammar, block);
    let mut html = "<h2 id=\"tokens\">Tokens and layout</h2>\n<table>\n<tr><th>Name<th>Pattern\n".to_owned();
    for (index, token) in grammar.tokens.iter().enumerate() {
        let (anchor, pattern) = (token_anchor(grammar, TokenId(index)), escape(&patterns.text(&token.pattern)));
        _ = writeln!(html, "<tr id=\"{anchor}\"><td>{}<td><code>{pattern}</code>", escape(&name_of(&token.name)));
    }
    for skip in &grammar.skips {
        _ = writeln!(html, "<tr><td><small>layout</small><td><code>{}</code>", escape(&patterns.text(&skip.pattern)));
    }
    html + "</table>\n"
}

/// The doc comments among attributes, as paragraphs with code between backticks.
fn prose(attributes: &TokenStream) -> String {
    let line = |attribute: &syn::Attribute| match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) if attribute.path().is_ident("doc") => {
            Some(text.value().trim().to_owned())
        }
        _ => None,
    };
    let attributes = syn::Attribute::parse_outer.parse2(attributes.clone()).unwrap_or_default();
    let text = escape(&attributes.iter().filter_map(line).collect::<Vec<_>>().join("\n"));
    let paragraph = |text: &str| {
        let piece = |(index, piece): (usize, &str)| match index % 2 {
            0 => piece.replace('\n', " "),
            _ => format!("<code>{piece}</code>"),
        };
        format!("<p>{}</p>\n", text.split('`').enumerate().map(piece).collect::<String>())
    };
    text.split("\n\n").filter(|text| !text.is_empty()).map(paragraph).collect()
}

fn sort_name(grammar: &Grammar, id: SortId) -> String {
    let sort = grammar.sort(id);
    let arguments = sort.instance.iter().flat_map(|instance| &instance.arguments).map(|it| argument_text(grammar, it));
    let arguments = arguments.collect::<Vec<_>>().join(", ");
    escape(&if arguments.is_empty() { name_of(&sort.name) } else { format!("{}<{arguments}>", name_of(&sort.name)) })
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
