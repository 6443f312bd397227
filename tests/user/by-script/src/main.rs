mod full {
    include!("../../shadows.rs");
    ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/full.rs"));
}
#[no_implicit_prelude]
mod delphin {
    ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/delphin.rs"));
}
mod clauses {
    include!(concat!(env!("OUT_DIR"), "/clauses.rs"));
}

include!("../../forms.rs");
