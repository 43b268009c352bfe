//! Any text as JSON.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| bindwise_fuzz::check!(bindwise_json::Value, text));
