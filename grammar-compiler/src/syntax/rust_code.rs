//! Reads the Rust code in a grammar as rustc would have, had it not passed through a macro.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// The words that start a statement or an item, which cannot stand in parentheses.
const STATEMENT_WORDS: [&str; 11] =
    ["let", "fn", "pub", "use", "mod", "struct", "enum", "type", "impl", "trait", "static"];

/// Puts visible brackets around what `macro_rules!` passed on as one piece, such as `$condition:expr`.
///
/// rustc ignores invisible ones once they come out of a procedural macro, so `a && $b` would fall apart.
pub(super) fn with_visible_groups(code: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let mut visible = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            visible.extend([token.clone()]);
            continue;
        };
        let inside = with_visible_groups(group.stream());
        let after = &tokens[at + 1..];
        visible.extend(if group.delimiter() != Delimiter::None {
            let mut same = Group::new(group.delimiter(), inside);
            same.set_span(group.span());
            TokenTree::from(same).into()
        } else if tokens.len() == 1 || needs_no_brackets(&Vec::from_iter(inside.clone()), after) {
            inside
        } else if after.len() > 1 && after[..2].iter().all(|token| is_sign(token, ':')) {
            quote!(<#inside>)
        } else {
            // With this span, lints do not take the parentheses for the user's.
            let mut parentheses = Group::new(Delimiter::Parenthesis, inside);
            parentheses.set_span(Span::call_site().located_at(group.span()));
            TokenTree::from(parentheses).into()
        });
    }
    visible
}

fn needs_no_brackets(piece: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_name = |token: &TokenTree| matches!(token, TokenTree::Ident(_));
    // Two names in a row are no path, as in `n as u8`.
    let is_path = piece.iter().all(|token| is_name(token) || is_sign(token, ':'))
        && !piece.windows(2).any(|pair| pair.iter().all(is_name));
    match piece {
        [] | [_] => true,
        [quote, _] if is_sign(quote, '\'') => true,
        [first, ..] if is_sign(first, '#') || STATEMENT_WORDS.contains(&&*first.to_string()) => true,
        [first, second, ..] if first.to_string() == "const" => is_name(second),
        // A path with arguments that names a struct or a variant.
        [.., last] if is_sign(last, '>') => matches!(after, [TokenTree::Group(_), ..]),
        _ => is_path,
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// The variables that a format string reads, as `"{n:>width$}"` does `n` and `width`.
pub(super) fn captured_names(format: &str, span: Span) -> Vec<Ident> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let (format, mut words) = (format.replace("{{", ""), Vec::new());
    for (inside, _) in format.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        let (argument, options) = inside.split_once(':').unwrap_or((inside, ""));
        words.push(argument.trim_end());
        let counts = options.split_inclusive('$').filter_map(|piece| piece.strip_suffix('$'));
        words.extend(
            counts.filter_map(|count| count.rsplit(|it| !is_in_name(it)).next()).map(|it| it.trim_start_matches('0')),
        );
    }
    let name = |word: &str| {
        if word.starts_with(char::is_numeric) || !word.chars().all(is_in_name) {
            return None;
        }
        let is_keyword =
            word.bytes().all(|it| it.is_ascii_lowercase()) && !["", "self", "super", "crate"].contains(&word);
        let mut name = syn::parse_str::<Ident>(word).ok().or_else(|| is_keyword.then(|| Ident::new_raw(word, span)))?;
        name.set_span(span);
        Some(name)
    };
    words.into_iter().filter_map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_gets_the_brackets_that_its_place_allows() {
        for (before, piece, after, expected) in [
            ("a &&", "b || c", "", "a && (b || c)"),
            ("", "-1", ".pow(2)", "(-1).pow(2)"),
            ("2 *", "n as u8", "", "2 * (n as u8)"),
            ("if", "a < b", "{}", "if (a < b) {}"),
            ("", "Vec<u8>", "::new()", "<Vec<u8>>::new()"),
            ("", "a::B", "{ c }", "a::B { c }"),
            ("", "B::<u8>", "{ c }", "B::<u8> { c }"),
            ("", "let a = 1", "; a", "let a = 1; a"),
            ("break", "'outer", "", "break 'outer"),
        ] {
            let [before, piece, after, expected] =
                [before, piece, after, expected].map(|it| it.parse::<TokenStream>().unwrap());
            let piece = Group::new(Delimiter::None, piece);
            let squeezed = |code: TokenStream| code.to_string().replace(' ', "");
            assert_eq!(squeezed(with_visible_groups(quote!(#before #piece #after))), squeezed(expected));
        }
    }

    #[test]
    fn a_format_string_reads_its_arguments_and_counts() {
        let names =
            captured_names("{a} {{b}} {{{c:?}}} {} {0} {type:>0d$.e$} {self} {not a name} {²}", Span::call_site());
        assert_eq!(names.iter().map(Ident::to_string).collect::<Vec<_>>(), ["a", "c", "r#type", "d", "e"]);
    }
}
