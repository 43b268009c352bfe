//! What a `Layout` error says, and that layout rules scale.

use bindwise::ErrorKind;

bindwise::grammar! {
    skip r"\s+";
    #[ignore_layout]
    skip "\\\n";
    token Name = r"[a-z]+" - keywords;
    token Text = r"'[^']*'";

    #[align(body)]
    pub Block = body:Statement+;

    Statement {
        Word = Name;
        #[newline_indent("do", body)]
        Do = "do" body:Block;
        #[indent("not", operand)]
        Not = "not" operand:Statement;
        #[offside("say", words)]
        Say = "say" words:Name+ ".";
        #[single_line]
        Assignment = "set" Name (Name | Text) ".";
        #[same_line("on", body)]
        On = "on" name:Name body:Group;
        #[newline("title", text)]
        Title = "title" text:Name;
        #[layout(b.first.col == a.last.col + 2)]
        Pair = "pair" a:Name b:Name;
        #[align("begin", "end")]
        Begin = "begin" Group "end";
        #[single_line]
        Call = "call" Group;
    }

    #[ignore_layout]
    Group = "(" Name* ")";
}

#[test]
fn a_message_names_the_rule_and_both_places() {
    for (text, message) in [
        ("a\nb\n c", "3:2: this statement starts in column 2, but the one on line 1 starts in column 1"),
        ("a b", "1:3: this statement must start a new line, in column 1 like the one on line 1"),
        ("do a", "1:4: this block must start on a new line, right of the `do` on line 1, which is in column 1"),
        (
            " do\n a",
            "2:2: this block starts in column 2, but must be indented past the `do` on line 1, which starts in column 2",
        ),
        (
            " not\na",
            "2:1: this statement starts in column 1, but must be indented past the `not` on line 1, which starts in column 2",
        ),
        (
            "say a\n b\nc.",
            "3:1: this line starts in column 1, but must be indented past the `say` on line 1, which starts in column 1",
        ),
        ("set a\n b.", "2:2: this must be on the same line as the statement that starts on line 1, in column 1"),
        ("on a\n (b)", "2:2: this must be on the same line as the `on` that starts on line 1, in column 1"),
        ("title a", "1:7: this name must start on a new line, below the `title` on line 1, in column 1"),
        ("begin ()\n end", "2:2: this `end` starts in column 2, but the `begin` on line 1 starts in column 1"),
        (
            "pair a  b",
            "1:9: this statement breaks the layout rule `b.first.col == a.last.col + 2`: here is column 9, and its part on line 1 \
             starts in column 6",
        ),
    ] {
        let error = Block::parse(text).unwrap_err();
        assert_eq!((error.kind(), format!("{error:#}").as_str()), (ErrorKind::Layout, message));
    }
}

#[test]
fn only_line_breaks_in_plain_layout_count() {
    for text in ["set a \\\nb.", "set a 'b\nc'.", "call (\na\n)", "on a (\nb)", "begin (\na\n)\nend", "a\n  \x0Cb"] {
        assert!(Block::parse(text).is_ok(), "{text:?}");
    }
    for text in ["a \\\nb", "begin () \\\nend", "title \\\na"] {
        assert_eq!(Block::parse(text).unwrap_err().kind(), ErrorKind::Layout, "{text:?}");
    }
}

#[test]
fn deep_nesting_parses_within_the_default_limits() {
    let depth = 1500;
    let down: String = (0..depth).map(|level| " ".repeat(level) + "do\n").collect();
    let up: String = (0..=depth).rev().map(|level| " ".repeat(level) + "a\n").collect();
    assert_eq!(Block::parse(&(down + &up)).unwrap().walk().count(), 3 * depth + 2);
    assert_eq!(Block::parse(&("not ".repeat(50_000) + "a\nb")).unwrap().body.len(), 2);
}

#[test]
fn a_long_file_parses_within_the_default_limits() {
    assert_eq!(Block::parse(&"do\n  say a\n    b.\n  c\n".repeat(8000)).unwrap().body.len(), 8000);
}

#[test]
fn a_long_block_inside_another_parses_within_the_default_limits() {
    let method = "  do\n    a\n    do\n      b\n      c\n    d\n";
    assert_eq!(Block::parse(&format!("do\n{}", method.repeat(5000))).unwrap().walk().count(), 3 + 8 * 5000);
}

#[test]
fn a_line_that_starts_too_far_right_is_a_limit_error() {
    let at_column = |column: usize| format!("do\n{}a", " ".repeat(column - 1));
    assert!(Block::parse(&at_column(65_534)).is_ok());
    assert_eq!(Block::parse(&at_column(65_535)).unwrap_err().kind(), ErrorKind::Limit);
}
