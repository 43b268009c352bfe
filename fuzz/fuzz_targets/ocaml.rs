//! Any text as an OCaml implementation, and as an interface.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    bindwise_fuzz::check!(bindwise_ocaml::Implementation, text);
    bindwise_fuzz::check!(bindwise_ocaml::Interface, text);
});
