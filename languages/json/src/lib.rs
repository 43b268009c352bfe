//! A parser of JSON, as RFC 8259 defines it.
//!
//! Strings and numbers borrow their source text, and are decoded only on request. Members keep their order, and
//! names may repeat. Depth and size have no limit of JSON's own, and a byte order mark at the start is ignored, as
//! the RFC allows.
//!
//! ```
//! use bindwise_json::Value;
//!
//! let menu = Value::parse(r#"{"dish": "cr\u00eape", "price": 4.50}"#)?;
//! let price = menu.get("price").unwrap();
//! assert_eq!(**price, Value::Number("4.50"));
//! assert_eq!(price.as_f64(), Some(4.5));
//! assert_eq!(price.span(), 32..36);
//! assert_eq!(menu.get("dish").unwrap().as_str().unwrap(), "crêpe");
//!
//! assert!(Value::parse("[1, 2,]").is_err());
//! # Ok::<(), bindwise::ParseError>(())
//! ```

mod decode;

pub use decode::{DecodeError, decode_string};

bindwise::grammar! {
    #![format(indent = 2)]

    /// The grammar of JSON, to extend or embed.
    export Json;

    skip r"[ \t\n\r]+";
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token String = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    /// A JSON value. A whole text is one of these.
    pub Value {
        /// `null`.
        Null = "null";
        /// `true`.
        True = "true";
        /// `false`.
        False = "false";
        /// A number as it is written.
        Number = Number;
        /// A string as it is written, with its quotes and escapes.
        String = String;
        /// An array's elements.
        Array = "[" Value ** "," "]";
        /// An object's members, in source order.
        Object = "{" Member ** "," "}";
    }

    /// A member of an object. Its name is as written, with its quotes and escapes.
    Member = name:String ":" value:Value;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
