//! Any text as Java.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| bindwise_fuzz::check!(bindwise_java::CompilationUnit, text));
