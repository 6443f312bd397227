//! The REPP reader and its regular expressions, and the tokenizer that comes of them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Without a slash, a tokenizer can name no file outside its own folder.
    if !bytes.contains(&b'/') {
        lr_fuzz::text::tokenizer(bytes);
    }
});
