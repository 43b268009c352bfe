//! rust-peg. Each token takes the layout after it, so that backtracking never reads layout twice.

use workload::json::Json;

pub fn parse(text: &str) -> Option<Json<'_>> {
    grammar::document(text).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare_value() _ { value }

        rule bare_value() -> Json<'input>
            = text:string() { Json::String(text) }
            / text:number() { Json::Number(text) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ elements:value() ** ("," _) "]" { Json::Array(elements) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (&'input str, Json<'input>) = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $("\"" unescaped() (escape() unescaped())* "\"")

        rule unescaped() = [^ '"' | '\\' | '\0'..='\x1f']*

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() -> &'input str = $("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)

        rule digits() = ['0'..='9']+

        rule _ = quiet! { [' ' | '\t' | '\n' | '\r']* }
    }
}
