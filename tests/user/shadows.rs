#[allow(dead_code, non_camel_case_types, unused_macros)]
#[macro_use]
mod shadows {
    pub struct Option;
    pub struct Some;
    pub struct None;
    pub struct u8;
    pub struct u32;
    pub mod core {}
    pub mod lr_runtime {}
    macro_rules! include_bytes {
        () => {};
    }
}
#[allow(unused_imports, clippy::wildcard_imports)]
use shadows::*;
