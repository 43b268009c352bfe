//! Any text as Lua.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| bindwise_fuzz::check!(bindwise_lua::Chunk, text));
