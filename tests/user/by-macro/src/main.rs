mod full {
    include!("../../shadows.rs");
    lr_macros::lexicon!("../full/main.lr");
}
#[no_implicit_prelude]
mod delphin {
    ::lr_macros::lexicon!("../delphin/config.tdl");
}
mod clauses {
    use lr_runtime as renamed;
    lr_macros::lexicon!("../clauses.lr", crate = self::renamed);
}

include!("../../forms.rs");
