//! The names of sorts and tokens as parse errors say them.

use proc_macro2::Ident;

use super::name_of;

/// Short forms that are common in the names of sorts, with the words that a reader of messages knows.
const SHORT_FORMS: [(&str, &str); 12] = [
    ("arg", "argument"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("op", "operator"),
    ("param", "parameter"),
    ("pat", "pattern"),
    ("stat", "statement"),
    ("stm", "statement"),
    ("stmt", "statement"),
    ("ty", "type"),
];

/// `type argument` for `TypeArg`.
fn in_words(name: &str) -> String {
    let characters: Vec<char> = name.trim_start_matches("r#").chars().collect();
    let runs = characters.chunk_by(|a, b| *a != '_' && !(a.is_lowercase() && b.is_uppercase()));
    let words = runs.map(|run| run.iter().filter(|&&it| it != '_').collect::<String>()).map(|word| {
        let lower = word.to_lowercase();
        match SHORT_FORMS.iter().find(|(short, _)| *short == lower) {
            Some((_, long)) => (*long).to_owned(),
            None if word.chars().any(char::is_lowercase) => lower,
            None => word,
        }
    });
    words.collect::<Vec<_>>().join(" ")
}

/// What follows "this" or "the": a display name less its article, or the name in words, or `E` as it is.
pub fn noun_for(name: &Ident, display_name: Option<&str>) -> String {
    let name = name_of(name);
    match display_name.and_then(|phrase| phrase.strip_prefix("a ").or(phrase.strip_prefix("an "))) {
        Some(noun) => noun.to_owned(),
        None if name.contains(char::is_lowercase) => in_words(&name),
        None => format!("`{name}`"),
    }
}

/// `a type argument` for `TypeArg`.
pub fn phrase_for(name: &str) -> String {
    let words = in_words(name);
    let sounds_like_vowel = match words.starts_with(char::is_uppercase) {
        true => words.starts_with(['A', 'E', 'F', 'H', 'I', 'L', 'M', 'N', 'O', 'R', 'S', 'X']),
        false => {
            words.starts_with(['a', 'e', 'i', 'o', 'u']) && !["uni", "una", "us"].iter().any(|it| words.starts_with(it))
        }
    };
    let is_plural = words.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|it| words.ends_with(it));
    let article = if is_plural {
        ""
    } else if sounds_like_vowel {
        "an "
    } else {
        "a "
    };
    format!("{article}{words}")
}

#[cfg(test)]
mod tests {
    use super::phrase_for;

    #[test]
    fn a_name_becomes_words_with_an_article() {
        let phrases = ["Expr", "TypeArg", "E", "Unit", "Class", "Parameters"].map(phrase_for);
        assert_eq!(phrases, ["an expression", "a type argument", "an E", "a unit", "a class", "parameters"]);
    }
}
