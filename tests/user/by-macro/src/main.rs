mod full {
    include!("../../shadows.rs");
    lr_macros::lexicon!("../full/main.lr");
}
#[no_implicit_prelude]
mod delphin {
    ::lr_macros::lexicon!("../delphin/config.tdl");
}
mod clauses {
    lr_macros::lexicon!("../clauses.lr");
}

include!("../../forms.rs");
