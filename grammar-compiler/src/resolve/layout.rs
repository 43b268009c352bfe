//! Resolves layout attributes: their selectors, and the comparisons of `#[layout(..)]`.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::Resolver;
use crate::collections::Sorting;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Layout, LayoutRule, Lexeme, Operation, RuleKind, Symbol, SymbolKind};
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{Attribute, Cursor, name_of, string_of};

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

impl Resolver<'_> {
    pub(super) fn layout(&mut self, attributes: &[Attribute], symbols: &[Symbol]) -> Layout {
        let mut layout = Layout::default();
        for attribute in attributes {
            match read(attribute, symbols, &mut layout) {
                Err(error) if !self.broken => self.error(error.span, error.message()),
                _ => {}
            }
        }
        layout
    }
}

fn read(attribute: &Attribute, symbols: &[Symbol], layout: &mut Layout) -> Result<(), Diagnostic> {
    let (name, span) = (attribute.name.as_str(), attribute.span);
    let usage = |forms: &str| Diagnostic::error(span, format!("expected {forms}"));
    let inside = attribute.rest.group(0, Delimiter::Parenthesis).filter(|_| attribute.rest.len() == 1);
    match (name, inside) {
        ("ignore_layout", _) if attribute.rest.is_empty() => layout.ignored = true,
        ("ignore_layout", _) => {
            return Err(Diagnostic::error(attribute.rest.span(), "`#[ignore_layout]` takes no arguments"));
        }
        ("single_line", _) if attribute.rest.is_empty() => layout.rules.push(LayoutRule::SingleLine(Vec::new())),
        ("layout", Some(group)) => {
            let mut comparison = Comparison { symbols, program: Vec::new() };
            comparison.whole(Cursor::inside(group), 0)?;
            // Outside rustc, tokens print with a space on each side.
            let text = group.stream().to_string().replace(" . ", ".");
            layout.rules.push(LayoutRule::Compare(comparison.program, text));
        }
        ("layout", None) => return Err(usage("a comparison, as in `#[layout(a.first.col < b.first.col)]`")),
        (_, inside) => {
            let selected = inside.map_or(Ok(Vec::new()), |group| selectors(Cursor::inside(group), symbols))?;
            let is_list = |it: &&Selected| matches!(symbols[it.index].kind, SymbolKind::List(_));
            let rule = match (name, &selected[..]) {
                ("align", [list]) if is_list(&list) => LayoutRule::AlignElements(list.index),
                ("align", [other]) => {
                    return Err(Diagnostic::error(
                        other.span,
                        "this is no list, so it needs a second part to align with",
                    ));
                }
                ("align", [_, _, ..]) => {
                    let repeated = selected.iter().filter(is_list).filter(|it| it.only_start);
                    layout.rules.extend(repeated.map(|list| LayoutRule::AlignElements(list.index)));
                    LayoutRule::Align(in_order(&selected)?)
                }
                ("offside", [a]) => LayoutRule::Pair(RuleKind::Offside, a.index, whole(a)?),
                ("offside", [a, b]) => LayoutRule::Pair(RuleKind::Offside, a.index, whole(b)?),
                ("indent", [a, b]) if a.index != b.index => LayoutRule::Pair(RuleKind::Indent, a.index, b.index),
                ("newline_indent", [a, b]) => {
                    LayoutRule::Pair(RuleKind::NewlineIndent, whole(a)?, in_order(&[*a, *b])?[1])
                }
                ("newline", [a, b]) => LayoutRule::Pair(RuleKind::Newline, whole(a)?, in_order(&[*a, *b])?[1]),
                ("same_line", [a, b]) if a.index != b.index => {
                    LayoutRule::Pair(RuleKind::SameLine, a.index.min(b.index), a.index.max(b.index))
                }
                ("single_line", [_, ..]) => {
                    let mut parts = selected.iter().map(whole).collect::<Result<Vec<_>, _>>()?;
                    parts.order();
                    LayoutRule::SingleLine(parts)
                }
                ("align", _) => return Err(usage("`#[align(list)]` or `#[align(a, b, ..)]`")),
                ("offside", _) => return Err(usage("`#[offside(a)]` or `#[offside(a, b)]`")),
                ("single_line", _) => return Err(usage("`#[single_line]` or `#[single_line(a, b, ..)]`")),
                _ => return Err(usage(&format!("two different parts, as in `#[{name}(a, b)]`"))),
            };
            layout.rules.push(rule);
        }
    }
    Ok(())
}

fn whole(selected: &Selected) -> Result<usize, Diagnostic> {
    let message = "this literal is inside an optional, a group or a list, so only its start can be used\n\
                   give that part a label, or a sort of its own";
    if selected.only_start { Err(Diagnostic::error(selected.span, message)) } else { Ok(selected.index) }
}

fn in_order(selected: &[Selected]) -> Result<Vec<usize>, Diagnostic> {
    match selected.windows(2).find(|pair| pair[0].index >= pair[1].index) {
        Some(pair) => Err(Diagnostic::error(
            pair[1].span,
            "this part does not come after the one before it, so it cannot be on a later line",
        )),
        None => Ok(selected.iter().map(|it| it.index).collect()),
    }
}

fn selectors(mut cursor: Cursor, symbols: &[Symbol]) -> Result<Vec<Selected>, Diagnostic> {
    let mut selected = Vec::new();
    while !cursor.is_empty() {
        selected.push(selector(&mut cursor, symbols)?);
        if !cursor.is_empty() && !cursor.take_punct(',') {
            return Err(Diagnostic::error(cursor.span(), format!("expected `,`, found {}", cursor.describe())));
        }
    }
    Ok(selected)
}

fn selector(cursor: &mut Cursor, symbols: &[Symbol]) -> Result<Selected, Diagnostic> {
    let span = cursor.span();
    if let Some(name) = cursor.take_ident().as_ref().map(name_of) {
        let labels: Vec<String> =
            symbols.iter().map(|symbol| symbol.label.as_ref().map(name_of).unwrap_or_default()).collect();
        let index = labels.iter().position(|label| *label == name).ok_or_else(|| {
            let meant =
                did_you_mean(nearest(&name, labels.iter().map(String::as_str).filter(|label| !label.is_empty())));
            Diagnostic::error(span, format!("this production has no label `{name}`{meant}"))
        })?;
        return Ok(Selected { index, only_start: false, span });
    }
    let Some(text) = cursor.peek(0).and_then(string_of).map(|text| text.value()) else {
        return Err(Diagnostic::error(span, format!("expected a label or a literal, found {}", cursor.describe())));
    };
    cursor.take();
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
            while let Some(inner) = first_inside(start) {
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

fn first_inside(symbol: &Symbol) -> Option<&Symbol> {
    match &symbol.kind {
        SymbolKind::Optional(inner) => Some(inner),
        SymbolKind::List(list) => Some(&list.element),
        SymbolKind::Group(symbols) => Symbol::parts(symbols).next(),
        _ => None,
    }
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
        if cursor.is_empty() { Ok(()) } else { Err(expected("`&&` or `||`", &cursor)) }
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
        if let Some(group) = cursor.take_group(Delimiter::Parenthesis) {
            return self.whole(Cursor::inside(&group), depth + 1);
        }
        let sum = [("+", Add), ("-", Subtract)];
        self.chain(cursor, &sum, &Self::number)?;
        let relations = [("==", Equal), ("!=", Unequal), ("<=", AtMost), (">=", AtLeast), ("<", Less), (">", Greater)];
        let relation =
            take_operator(cursor, &relations).ok_or_else(|| expected("`==`, `!=`, `<`, `<=`, `>` or `>=`", cursor))?;
        self.chain(cursor, &sum, &Self::number)?;
        self.program.push((relation, 0));
        Ok(())
    }

    fn number(&mut self, cursor: &mut Cursor) -> Result<(), Diagnostic> {
        if let Some(token @ TokenTree::Literal(literal)) = cursor.peek(0)
            && string_of(token).is_none()
        {
            let value: u16 = literal.to_string().parse().map_err(|_| expected("an integer up to 65535", cursor))?;
            cursor.take();
            self.program.push((Operation::Integer, value.into()));
            return Ok(());
        }
        let part = selector(cursor, self.symbols)?;
        let tokens = [
            ("first", Operation::First),
            ("last", Operation::Last),
            ("left", Operation::Left),
            ("right", Operation::Right),
        ];
        let token = field(cursor, &tokens).ok_or_else(|| expected("`.first`, `.last`, `.left` or `.right`", cursor))?;
        let measure = field(cursor, &[("line", Operation::Line), ("col", Operation::Column)])
            .ok_or_else(|| expected("`.line` or `.col`", cursor))?;
        let index = if token == Operation::First { part.index } else { whole(&part)? };
        self.program.extend([(token, index), (measure, 0)]);
        Ok(())
    }
}

fn field(cursor: &mut Cursor, fields: &[(&str, Operation)]) -> Option<Operation> {
    cursor
        .take_punct('.')
        .then(|| fields.iter().find(|(name, _)| cursor.take_word(name)))?
        .map(|&(_, operation)| operation)
}

fn take_operator(cursor: &mut Cursor, operators: &[(&str, Operation)]) -> Option<Operation> {
    let is_next = |text: &str| text.chars().enumerate().all(|(ahead, character)| cursor.is_punct(ahead, character));
    let &(text, operation) = operators.iter().find(|(text, _)| is_next(text))?;
    text.chars().for_each(|character| _ = cursor.take_punct(character));
    Some(operation)
}

fn expected(what: &str, cursor: &Cursor) -> Diagnostic {
    Diagnostic::error(cursor.span(), format!("expected {what}, found {}", cursor.describe()))
}
