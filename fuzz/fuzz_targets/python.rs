//! Any text as Python.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| bindwise_fuzz::check!(bindwise_python::Module, text));
