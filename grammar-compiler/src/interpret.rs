//! Runs a grammar without generating code: the real tables and drivers, with an untyped tree.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use bindwise_runtime::engine::{BadValue, Extern, Frame, Language, Setup, Sink};
use bindwise_runtime::forest::Shared;
use bindwise_runtime::print::{self, Printed};
use bindwise_runtime::sample::{Sampler, Source};
use bindwise_runtime::{Comment, Completion, Limits, ParseError, PrintError, Syntax};

use crate::check::idle_externs;
use crate::collections::Map;
pub use crate::compile::Options;
use crate::compile::{Compiled, compile_with};
use crate::diagnostic::Diagnostic;
use crate::grammar::{
    Action, Alternative, AnyOrder, CHOICE_VARIANTS, FieldOf, Grammar, ProductionId, SortId, Symbol, SymbolKind,
    Tagging, TokenId, Value, name_of,
};
use crate::notes::Notes;
use crate::reader::SharedReader;
use crate::templates::Templates;

/// A parser for a grammar. Its `extern` tokens match nothing, and its typed tokens stay text.
///
/// The methods that take an `entry` panic if that sort is not `pub`.
pub struct Interpreter {
    grammar: Grammar,
    compiled: Compiled,
    externs: Vec<Extern>,
    templates: OnceLock<Templates>,
    reader: OnceLock<SharedReader>,
}

/// A parsed text. Its `Debug` is that of the generated types, and recurses.
pub struct Tree<'a> {
    /// The grammar that parsed it.
    pub grammar: &'a Grammar,
    /// The nodes, children before parents. The last is the root.
    pub nodes: Vec<TreeNode<'a>>,
}

/// One node of a [`Tree`].
#[derive(Debug)]
pub struct TreeNode<'a> {
    /// What made it.
    pub production: ProductionId,
    /// Its bytes.
    pub span: Range<usize>,
    /// Whether [`Interpreter::recover`] changed one of its own tokens, or the text between its parts.
    pub is_repaired: bool,
    /// Its values, in order.
    pub fields: Vec<Field<'a>>,
}

/// One value of a node.
#[derive(Debug, PartialEq, Eq)]
pub enum Field<'a> {
    /// An untyped token, a choice or a labelled literal.
    Text(&'a str),
    /// A typed token, and its text.
    Typed(TokenId, &'a str),
    /// Whether an optional literal is there.
    Flag(bool),
    /// The bytes of a `#[spanned]` literal. Any other such symbol has just its value.
    Span(Range<usize>),
    /// An index into [`Tree::nodes`].
    Node(usize),
    /// An optional.
    Optional(Option<Box<Field<'a>>>),
    /// A list.
    List(Vec<Field<'a>>),
    /// A group of several values.
    Tuple(Vec<Field<'a>>),
    /// The alternative with this index of a choice between different types. One without a value has an empty tuple.
    Alternative(usize, Box<Field<'a>>),
}

impl Interpreter {
    /// Compiles a grammar that was read without errors.
    ///
    /// # Errors
    ///
    /// As for [`compile`](crate::compile()).
    pub fn new(grammar: &Grammar, options: Options) -> Result<Self, Vec<Diagnostic>> {
        Ok(Self {
            grammar: grammar.clone(),
            compiled: compile_with(grammar, options)?,
            externs: idle_externs(grammar),
            templates: OnceLock::new(),
            reader: OnceLock::new(),
        })
    }

    /// What the grammar was compiled to.
    pub fn compiled(&self) -> &Compiled {
        &self.compiled
    }

    fn language(&self) -> Language<'_> {
        self.compiled.language(&self.externs)
    }

    /// The number by which the runtime knows an entry point.
    fn entry(&self, sort: SortId) -> usize {
        self.grammar.entries().position(|entry| entry == sort).expect("only a `pub` sort is an entry point")
    }

    fn builder(&self) -> TreeBuilder<'_> {
        let tree = Tree { grammar: &self.grammar, nodes: Vec::new() };
        TreeBuilder { tree, actions: &self.compiled.actions, stacks: Map::new(), clauses: Vec::new() }
    }

    /// What can be written at the offset `at` of `text`, as a part of the sort `entry`.
    pub fn complete(&self, entry: SortId, text: &str, at: usize) -> Vec<Completion> {
        let templates = self.templates.get_or_init(|| Templates::new(&self.grammar, &self.compiled.lowered));
        self.language().complete(self.entry(entry), text, at, templates.lend())
    }

    /// Calls `with` on a sampler of the sort `entry`.
    pub fn sample<T>(&self, entry: SortId, seed: u64, with: impl FnOnce(Sampler<'_>) -> T) -> T {
        let entry = self.entry(entry);
        let language = &self.language();
        let parse = &|entry, text: &str| language.parse(entry, text, &mut NoTree);
        let converts = |_, _: &str| true;
        Notes::new(&self.grammar, &self.compiled)
            .lend(|notes| with(Sampler::of(Source { language, entry, notes, parse, converts }, seed)))
    }

    /// Parses `text` as the sort `entry`.
    ///
    /// # Errors
    ///
    /// Unless the text has exactly one tree.
    pub fn parse<'a>(&'a self, entry: SortId, text: &'a str) -> Result<Tree<'a>, ParseError> {
        let mut builder = self.builder();
        self.language().parse(self.entry(entry), text, &mut builder)?;
        Ok(builder.tree)
    }

    /// Parses `text` as the sort `entry`, and goes on after errors. Returns the repaired tree and all errors.
    pub fn recover<'a>(&'a self, entry: SortId, text: &'a str) -> (Option<Tree<'a>>, Vec<ParseError>) {
        let first = match self.parse(entry, text) {
            Ok(tree) => return (Some(tree), Vec::new()),
            Err(error) => error,
        };
        let (mut builder, setup) = (self.builder(), Setup::new(Default::default()));
        let (has_tree, errors) =
            self.language().recover(self.entry(entry), text, first, &mut builder, setup, |_, _| true);
        (has_tree.then_some(builder.tree), errors)
    }

    /// All readings of `text` as the sort `entry`.
    ///
    /// # Errors
    ///
    /// If it has none.
    pub fn forest<'a>(&'a self, entry: SortId, text: &'a str) -> Result<Shared<'a, 'a>, ParseError> {
        Shared::new(&self.language(), self.entry(entry), text, Limits::DEFAULT.into())
    }

    /// The trees of a [`forest`](Self::forest), one by one.
    pub fn trees<'a>(&'a self, forest: &Shared<'a, 'a>) -> impl Iterator<Item = Tree<'a>> {
        (0..forest.count()).filter_map(|rank| {
            let mut builder = self.builder();
            forest.replay(rank, &mut builder).ok().map(|()| builder.tree)
        })
    }

    /// The lossless tree of `text`, as the sort `entry`.
    pub fn syntax(&self, entry: SortId, text: &str) -> Syntax {
        let reader = self.reader.get_or_init(|| SharedReader::new(&self.grammar, &self.compiled, &self.externs));
        Syntax::new(Box::new(reader.clone()), self.entry(entry), text, Limits::DEFAULT)
    }

    /// Prints the node with this index in lines of `width` characters.
    pub fn print(&self, tree: &Tree<'_>, node: usize, width: usize) -> Printed {
        let sort = self.grammar.production(tree.nodes[node].production).sort;
        self.language().print(sort.0, &mut Subtree(tree, node), width)
    }

    /// Formats `text` as the sort `entry`.
    ///
    /// # Errors
    ///
    /// If it does not parse, or no layout has the same tree.
    pub fn format(&self, entry: SortId, text: &str, width: usize) -> Result<String, PrintError> {
        assert!(self.grammar.sort(entry).public, "only a `pub` sort can be formatted");
        self.language().format(entry.0, text, width)
    }

    /// The same for the tokens that touch a range.
    ///
    /// # Errors
    ///
    /// Also if the text has no such range.
    pub fn format_range(
        &self,
        entry: SortId,
        text: &str,
        range: Range<usize>,
        width: usize,
    ) -> Result<String, PrintError> {
        assert!(self.grammar.sort(entry).public, "only a `pub` sort can be formatted");
        self.language().format_range(entry.0, text, range, width)
    }

    /// Prints a tree of a `pub` sort that was parsed from `text` and then changed, and keeps what was not.
    ///
    /// # Errors
    ///
    /// If `text` does not parse, or no text that was tried reads as the tree.
    pub fn reprint(&self, text: &str, tree: &Tree<'_>, root: usize) -> Result<String, PrintError> {
        let sort = self.grammar.production(tree.nodes[root].production).sort;
        self.language().reprint(sort.0, text, &mut Subtree(tree, root))
    }

    /// The comments in `text`.
    ///
    /// # Errors
    ///
    /// If it does not parse as the sort `entry`.
    pub fn comments<'a>(&self, entry: SortId, text: &'a str) -> Result<Vec<Comment<'a>>, ParseError> {
        assert!(self.grammar.sort(entry).public, "only a `pub` sort can be parsed");
        self.language().comments(entry.0, text)
    }
}

/// A tree with the node to print. The printer knows that as node 0, and any other by its index plus 1.
struct Subtree<'t, 'a>(&'t Tree<'a>, usize);

impl<'t> print::Source<'t> for Subtree<'t, '_> {
    fn open(&mut self, node: usize, values: &mut Vec<print::Value<'t>>) -> (usize, Range<usize>) {
        let (grammar, node) = (self.0.grammar, &self.0.nodes[node.checked_sub(1).unwrap_or(self.1)]);
        node.fields.iter().for_each(|field| field.list_values(values));
        let siblings = &grammar.sort(grammar.production(node.production).sort).productions;
        let earlier = siblings.iter().take_while(|&&id| id != node.production);
        (earlier.filter(|&&id| grammar.production(id).name.is_some()).count(), node.span.clone())
    }
}

impl Field<'_> {
    /// The one value or the tuple of a group.
    fn of_group(mut fields: Vec<Self>) -> Self {
        if fields.len() == 1 { fields.remove(0) } else { Self::Tuple(fields) }
    }

    /// The values directly inside an optional, a list, a tuple or a choice.
    pub fn members(&self) -> &[Self] {
        match self {
            Self::Optional(Some(inner)) | Self::Alternative(_, inner) => std::slice::from_ref(inner),
            Self::List(members) | Self::Tuple(members) => members,
            _ => &[],
        }
    }

    fn list_values<'t>(&'t self, values: &mut Vec<print::Value<'t>>) {
        values.extend(match self {
            Self::Text(text) | Self::Typed(_, text) => Some(print::Value::Text(text)),
            Self::Span(_) => Some(print::Value::Literal),
            Self::Flag(flag) => Some(print::Value::Present(*flag)),
            Self::Node(index) => Some(print::Value::Node(index + 1)),
            Self::Optional(inner) => Some(print::Value::Present(inner.is_some())),
            Self::List(elements) => Some(print::Value::List(elements.len())),
            Self::Alternative(index, _) => Some(print::Value::Alternative(*index)),
            Self::Tuple(_) => None,
        });
        self.members().iter().for_each(|member| member.list_values(values));
    }
}

struct NoTree;

impl<'a> Sink<'a> for NoTree {
    fn build(&mut self, _: u16, _: &Frame<'_, 'a>) -> Result<(), BadValue> {
        Ok(())
    }
}

/// Follows the contract of [`Action`], as generated code does.
struct TreeBuilder<'a> {
    tree: Tree<'a>,
    actions: &'a [Action],
    stacks: Map<Value, Vec<Field<'a>>>,
    /// The clauses that each open `any_order` has had.
    clauses: Vec<usize>,
}

impl<'a> Sink<'a> for TreeBuilder<'a> {
    fn build(&mut self, action: u16, frame: &Frame<'_, 'a>) -> Result<(), BadValue> {
        let grammar = self.tree.grammar;
        let (kind, field) = match &self.actions[usize::from(action)] {
            &Action::Clause(index) => {
                self.clauses.push(index);
                return Ok(());
            }
            Action::AnyOrder(any) => {
                self.sort_clauses(any, frame.count(0));
                return Ok(());
            }
            Action::Text => (Value::Text, Field::Text(frame.whole_text())),
            Action::Group(symbols) => {
                (grammar.group_value(symbols).unwrap_or(Value::Text), Field::of_group(self.fields(symbols, frame)))
            }
            Action::Alternative(Alternative { symbols, index, choice, tagging }) => {
                let fields = self.fields(symbols, frame);
                let field = match tagging {
                    Tagging::Bare => Field::of_group(fields),
                    Tagging::Optional => Field::Optional((!fields.is_empty()).then(|| Field::of_group(fields).into())),
                    Tagging::Numbered => Field::Alternative(*index, Field::of_group(fields).into()),
                };
                (choice.clone(), field)
            }
            &Action::Node(production) => {
                let fields = self.fields(&grammar.production(production).symbols, frame);
                let span = frame.start() as usize..frame.end() as usize;
                self.move_empty_nodes(&fields, span.start);
                self.tree.nodes.push(TreeNode { production, span, is_repaired: frame.is_repaired(), fields });
                (grammar.sort_value(grammar.production(production).sort), Field::Node(self.tree.nodes.len() - 1))
            }
        };
        self.stacks.get_or_default(kind).push(field);
        Ok(())
    }
}

impl<'a> TreeBuilder<'a> {
    /// An empty node lies at the end of the token before it. This moves those that begin a parent to its `start`.
    fn move_empty_nodes(&mut self, fields: &[Field<'a>], start: usize) {
        let (mut pending, mut moved): (Vec<&Field<'a>>, _) = (fields.iter().collect(), Vec::new());
        while let Some(field) = pending.pop() {
            match *field {
                Field::Node(index) if self.tree.nodes[index].span.start < start => {
                    moved.push(index);
                    pending.extend(&self.tree.nodes[index].fields);
                }
                _ => pending.extend(field.members()),
            }
        }
        moved.into_iter().for_each(|index| self.tree.nodes[index].span = start..start);
    }

    fn fields(&mut self, symbols: &[Symbol], frame: &Frame<'_, 'a>) -> Vec<Field<'a>> {
        let all = self.tree.grammar.fields(symbols);
        let read = |it: &FieldOf<'_>| self.field(it.holder, &it.value, it.part, frame);
        let mut fields: Vec<Field<'a>> = all.iter().rev().map(read).collect();
        fields.reverse();
        fields
    }

    /// Turns the last `count` clauses into the values of their `any_order`.
    fn sort_clauses(&mut self, any: &AnyOrder, count: usize) {
        let grammar = self.tree.grammar;
        let mut found: Vec<Option<Field<'a>>> = any.clauses.iter().map(|_| None).collect();
        for index in self.clauses.split_off(self.clauses.len() - count).into_iter().rev() {
            let own = grammar.value(any.clauses[index].when_present());
            found[index] = Some(own.map_or(Field::Flag(true), |value| self.take(&value, 1).remove(0)));
        }
        let field = |(clause, found): (&Symbol, Option<Field<'a>>)| {
            let value = grammar.clause_value(clause)?;
            let field = match value {
                Value::Flag => Field::Flag(found.is_some()),
                _ if clause.is_optional() => Field::Optional(found.map(Box::new)),
                _ => found?,
            };
            Some((value, field))
        };
        let (mut values, mut fields): (Vec<_>, Vec<_>) = any.clauses.iter().zip(found).filter_map(field).unzip();
        if !any.has_labels() && values.len() > 1 {
            (values, fields) = (vec![Value::Tuple(values)], vec![Field::Tuple(fields)]);
        }
        values.into_iter().zip(fields).for_each(|(value, field)| self.stacks.get_or_default(value).push(field));
    }

    fn field(&mut self, symbol: &Symbol, value: &Value, part: usize, frame: &Frame<'_, 'a>) -> Field<'a> {
        let value = symbol.inside_own_span(value).unwrap_or(value);
        match (&symbol.kind, value) {
            (SymbolKind::Lexeme(_), Value::Span) => Field::Span(frame.span_of(part)),
            (SymbolKind::Lexeme(_), Value::Converted(token)) => Field::Typed(*token, frame.text(part)),
            (SymbolKind::Lexeme(_) | SymbolKind::Choice(_), _) => Field::Text(frame.text(part)),
            (SymbolKind::Optional(_), Value::Flag) => Field::Flag(frame.present(part)),
            (SymbolKind::Optional(_), _) if !frame.present(part) => Field::Optional(None),
            (SymbolKind::Optional(inner), Value::Optional(value)) => {
                Field::Optional(Some(Box::new(match inner.kind {
                    SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => self.field(inner, value, part, frame),
                    _ => self.take(value, 1).remove(0),
                })))
            }
            (SymbolKind::List(_), Value::List(element)) => Field::List(self.take(element, frame.count(part))),
            _ => self.take(value, 1).remove(0),
        }
    }

    fn take(&mut self, value: &Value, count: usize) -> Vec<Field<'a>> {
        self.stacks.get_mut(value).map_or(Vec::new(), |stack| stack.split_off(stack.len() - count))
    }
}

struct Shown<'t, 'a>(&'t Tree<'a>, &'t Field<'a>);

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Shown(self, &Field::Node(self.nodes.len() - 1)).fmt(f)
    }
}

impl fmt::Debug for Shown<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(tree, field) = *self;
        let show = |field| Shown(tree, field);
        let tuple = |f: &mut fmt::Formatter<'_>, name: &str, fields: &[Field<'_>]| {
            fields.iter().fold(&mut f.debug_tuple(name), |tuple, field| tuple.field(&Shown(tree, field))).finish()
        };
        match field {
            Field::Text(text) => text.fmt(f),
            Field::Typed(_, text) => f.write_str(text),
            Field::Span(span) => span.fmt(f),
            Field::Flag(flag) => flag.fmt(f),
            Field::Optional(inner) => inner.as_deref().map(show).fmt(f),
            Field::List(elements) => f.debug_list().entries(elements.iter().map(show)).finish(),
            Field::Tuple(fields) if fields.is_empty() => f.write_str("()"),
            Field::Tuple(fields) => tuple(f, "", fields),
            Field::Alternative(index, _) => tuple(f, CHOICE_VARIANTS[*index], field.members()),
            Field::Node(index) => {
                let node = &tree.nodes[*index];
                let production = tree.grammar.production(node.production);
                let name = production.name.as_ref().map(name_of).unwrap_or_default();
                let labels: Vec<String> = production.labels().collect();
                if labels.is_empty() {
                    return tuple(f, &name, &node.fields);
                }
                let fields = labels.iter().zip(&node.fields);
                fields.fold(&mut f.debug_struct(&name), |record, (label, it)| record.field(label, &show(it))).finish()
            }
        }
    }
}
