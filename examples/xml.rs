//! XML elements, whose closing tags have to match.
//!
//! ```text
//! printf '<p class="note">Hello, <b>you</b><br/></p>' | cargo run --example xml
//! ```

mod support;

// There is no `skip`, since space is content between tags.
bindwise::grammar! {
    token Space = r"[ \t\r\n]+";
    token Name = r"[\p{L}_:][\p{L}\p{N}_:.-]*";
    token Quoted = r#""[^"<]*"|'[^'<]*'"#;
    token Text = r"[^<]+";
    token Comment = r"(?s)<!--.*?-->";

    pub Document = Space? Element Space?;

    Element {
        Empty = "<" name:Name attributes:Attribute* space:Space? "/>";
        #[guard(name == closing, "this element's closing tag has another name")]
        Full = "<" name:Name attributes:Attribute* space:Space? ">" content:Content* "</" closing:Name end:Space? ">";
    }

    Attribute = space:Space name:Name "=" value:Quoted;

    Content {
        Element = Element;
        Text = Text;
        Comment = Comment;
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Document::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elements_nest() {
        let tree = Document::parse("<a x='1' >one<b/><!-- </a> --><a>two</a ></a>\n").unwrap();
        let elements = tree.walk().filter(|node| node.get::<Element>().is_some());
        assert_eq!(elements.map(|node| node.span()).collect::<Vec<_>>(), [0..45, 13..17, 30..41]);
    }

    #[test]
    fn tags_that_cross_are_an_error_at_the_inner_element() {
        let error = Document::parse("<a><b>text</a></b>").unwrap_err();
        assert_eq!((error.span(), error.message()), (3..14, "this element's closing tag has another name"));
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Document>();
    }
}
