//! Resolves layout attributes: their selectors, and the comparisons of `#[layout(..)]`.

use super::productions::labelled;
use crate::collections::Sorting;
use crate::diagnostic::Diagnostic;
use crate::grammar::{LayoutRule, Lexeme, Operation, Production, RuleKind, Symbol, SymbolKind, WrittenLayout};
use crate::span::Span;
use crate::syntax::{Attribute, Cursor};

/// How deeply a comparison may nest.
const MAX_DEPTH: usize = 32;

/// A symbol that a selector names.
#[derive(Clone, Copy)]
struct Selected {
    index: usize,
    /// Whether the selector is only the literal that begins the symbol.
    only_start: bool,
    span: Span,
}

/// Adds one attribute to a production.
pub(super) fn add_rule(
    attribute: &Attribute,
    Production { symbols, layout, .. }: &mut Production,
) -> Result<(), Diagnostic> {
    if let Some(parts) = &attribute.parts {
        let selected = parts.iter().map(|&index| Selected { index, only_start: false, span: attribute.span });
        match attribute.name.as_str() {
            "ignore_layout" => layout.ignored = true,
            // An error has taken a symbol away.
            _ if parts.iter().any(|&index| index >= symbols.len()) => {}
            _ => layout.rules.push(rule_on(attribute, &selected.collect::<Vec<_>>(), symbols)?),
        }
        return Ok(());
    }
    let first = layout.rules.len();
    match (attribute.name.as_str(), attribute.arguments()) {
        ("ignore_layout", _) if attribute.rest.is_empty() => layout.ignored = true,
        ("ignore_layout", _) => {
            return Err(Diagnostic::error(attribute.rest.span(), "`#[ignore_layout]` takes no arguments"));
        }
        ("single_line", _) if attribute.rest.is_empty() => layout.rules.push(LayoutRule::SingleLine(Vec::new())),
        ("layout", Some(inside)) => {
            // Outside rustc, tokens print with a space on each side.
            let text = attribute.written_arguments().to_string().replace(" . ", ".");
            let mut comparison = Comparison { symbols, program: Vec::new() };
            comparison.whole(inside, 0)?;
            layout.rules.push(LayoutRule::Compare(comparison.program, text));
        }
        (_, inside) => {
            let mut selected = Vec::new();
            if let Some(mut inside) = inside {
                inside.take_list(&mut |inside| selector(inside, symbols).map(|part| selected.push(part)))?;
            }
            let rule = rule_on(attribute, &selected, symbols)?;
            if matches!(rule, LayoutRule::Align(_)) {
                let lists = selected.iter().filter(|it| it.only_start && is_list(&symbols[it.index]));
                layout.rules.extend(lists.map(|list| LayoutRule::AlignElements(list.index)));
            }
            layout.rules.push(rule);
        }
    }
    let (name, place) = (attribute.name.clone(), attribute.place);
    layout.written.push(WrittenLayout { name, place, rules: first..layout.rules.len() });
    Ok(())
}

fn is_list(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::List(_))
}

/// The rule of an attribute whose arguments are selectors.
fn rule_on(attribute: &Attribute, selected: &[Selected], symbols: &[Symbol]) -> Result<LayoutRule, Diagnostic> {
    use LayoutRule::Pair;
    let usage = |forms: &str| Err(attribute.error(format!("expected {forms}")));
    match (attribute.name.as_str(), selected) {
        ("align", [list]) if is_list(&symbols[list.index]) => Ok(LayoutRule::AlignElements(list.index)),
        ("align", [other]) => {
            Err(Diagnostic::error(other.span, "this is no list, so it needs a second part to align with"))
        }
        ("align", [_, _, ..]) => Ok(LayoutRule::Align(in_order(selected)?)),
        ("align", _) => usage("`#[align(list)]` or `#[align(a, b, ..)]`"),
        ("offside", [a, b] | [a @ b]) => Ok(Pair(RuleKind::Offside, a.index, whole(b)?)),
        ("offside", _) => usage("`#[offside(a)]` or `#[offside(a, b)]`"),
        ("indent", [a, b]) if a.index != b.index => Ok(Pair(RuleKind::Indent, a.index, b.index)),
        ("newline_indent", [a, _]) => Ok(Pair(RuleKind::NewlineIndent, whole(a)?, in_order(selected)?[1])),
        ("newline", [a, _]) => Ok(Pair(RuleKind::Newline, whole(a)?, in_order(selected)?[1])),
        ("same_line", [a, b]) if a.index != b.index => {
            Ok(Pair(RuleKind::SameLine, a.index.min(b.index), a.index.max(b.index)))
        }
        ("single_line", [_, ..]) => {
            let mut parts = selected.iter().map(whole).collect::<Result<Vec<_>, _>>()?;
            parts.order();
            Ok(LayoutRule::SingleLine(parts))
        }
        ("single_line", _) => usage("`#[single_line]` or `#[single_line(a, b, ..)]`"),
        ("layout", _) => usage("a comparison, as in `#[layout(a.first.col < b.first.col)]`"),
        (name, _) => usage(&format!("two different parts, as in `#[{name}(a, b)]`")),
    }
}

/// The position of a symbol, if the selector names all of it.
fn whole(selected: &Selected) -> Result<usize, Diagnostic> {
    let message = "this literal is inside an optional, a group or a list, so only its start can be used\n\
                   give that part a label, or a sort of its own";
    if selected.only_start { Err(Diagnostic::error(selected.span, message)) } else { Ok(selected.index) }
}

fn in_order(selected: &[Selected]) -> Result<Vec<usize>, Diagnostic> {
    let message = "this part does not come after the one before it, so it cannot be on a later line";
    match selected.windows(2).find(|pair| pair[0].index >= pair[1].index) {
        Some(pair) => Err(Diagnostic::error(pair[1].span, message)),
        None => Ok(selected.iter().map(|it| it.index).collect()),
    }
}

fn selector(cursor: &mut Cursor, symbols: &[Symbol]) -> Result<Selected, Diagnostic> {
    let span = cursor.span();
    if let Some(label) = cursor.take_name() {
        return Ok(Selected { index: labelled(&label, symbols)?, only_start: false, span });
    }
    let text = cursor.take_string().ok_or_else(|| cursor.expected("a label or a literal"))?;
    let is_it =
        |symbol: &Symbol| matches!(&symbol.kind, SymbolKind::Lexeme(Lexeme::Literal(literal)) if literal.text == text);
    let mut places = Vec::new();
    for (index, symbol) in symbols.iter().enumerate() {
        symbol.walk(&mut |inner| places.extend(is_it(inner).then_some(index)));
    }
    let fault = match places[..] {
        [] => format!("this production has no literal `{text:?}` that stands by itself"),
        [index] => {
            let mut start = &symbols[index];
            let is_whole = is_it(start) || matches!(&start.kind, SymbolKind::Optional(inner) if is_it(inner));
            while !matches!(start.kind, SymbolKind::Either(_) | SymbolKind::AnyOrder(_))
                && let Some(inner) = Symbol::parts(start.inner()).next()
            {
                start = inner;
            }
            if is_it(start) {
                return Ok(Selected { index, only_start: !is_whole, span });
            }
            format!("`{text:?}` is in the middle of a group; give it a sort of its own, and put the rule there")
        }
        _ => format!("`{text:?}` occurs more than once in this production; give the one you mean a label"),
    };
    Err(Diagnostic::error(span, fault))
}

/// Reads `a.left.col > b.first.col + 2 && ..` into postfix order.
struct Comparison<'a> {
    symbols: &'a [Symbol],
    program: Vec<(Operation, usize)>,
}

impl Comparison<'_> {
    fn whole(&mut self, mut cursor: Cursor, depth: usize) -> Result<(), Diagnostic> {
        if depth > MAX_DEPTH {
            return Err(Diagnostic::error(cursor.span(), format!("a comparison nests at most {MAX_DEPTH} deep")));
        }
        self.chain(&mut cursor, &[("||", Operation::Or)], &|this, cursor| {
            this.chain(cursor, &[("&&", Operation::And)], &|this, cursor| this.relation(cursor, depth))
        })?;
        if cursor.is_empty() { Ok(()) } else { Err(cursor.expected("`&&` or `||`")) }
    }

    fn chain(
        &mut self,
        cursor: &mut Cursor,
        operators: &[(&str, Operation)],
        operand: &dyn Fn(&mut Self, &mut Cursor) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        operand(self, cursor)?;
        while let Some(operation) = take_operator(cursor, operators) {
            operand(self, cursor)?;
            self.program.push((operation, 0));
        }
        Ok(())
    }

    fn relation(&mut self, cursor: &mut Cursor, depth: usize) -> Result<(), Diagnostic> {
        use Operation::{Add, AtLeast, AtMost, Equal, Greater, Less, Subtract, Unequal};
        if let Some(inside) = cursor.take_group("(") {
            return self.whole(inside, depth + 1);
        }
        let sum = [("+", Add), ("-", Subtract)];
        self.chain(cursor, &sum, &Self::number)?;
        let relations = [("==", Equal), ("!=", Unequal), ("<=", AtMost), (">=", AtLeast), ("<", Less), (">", Greater)];
        let relation =
            take_operator(cursor, &relations).ok_or_else(|| cursor.expected("`==`, `!=`, `<`, `<=`, `>` or `>=`"))?;
        self.chain(cursor, &sum, &Self::number)?;
        self.program.push((relation, 0));
        Ok(())
    }

    fn number(&mut self, cursor: &mut Cursor) -> Result<(), Diagnostic> {
        use Operation::{Column, First, Integer, Last, Left, Line, Right};
        if cursor.is_literal(0) && cursor.string(0).is_none() {
            let value: u16 = cursor.text(0).parse().map_err(|_| cursor.expected("an integer up to 65535"))?;
            cursor.take(1);
            self.program.push((Integer, value.into()));
            return Ok(());
        }
        let part = selector(cursor, self.symbols)?;
        let tokens = [("first", First), ("last", Last), ("left", Left), ("right", Right)];
        let token = field(cursor, &tokens, "`.first`, `.last`, `.left` or `.right`")?;
        let measure = field(cursor, &[("line", Line), ("col", Column)], "`.line` or `.col`")?;
        let index = if token == First { part.index } else { whole(&part)? };
        self.program.extend([(token, index), (measure, 0)]);
        Ok(())
    }
}

fn field(cursor: &mut Cursor, fields: &[(&str, Operation)], expected: &str) -> Result<Operation, Diagnostic> {
    cursor.eat(".").then(|| take_operator(cursor, fields)).flatten().ok_or_else(|| cursor.expected(expected))
}

fn take_operator(cursor: &mut Cursor, operators: &[(&str, Operation)]) -> Option<Operation> {
    operators.iter().find(|(text, _)| cursor.eat(text)).map(|&(_, operation)| operation)
}
