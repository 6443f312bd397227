use lr_compiler::{Error, Options, build};

fn main() -> Result<(), Error> {
    build("../full/main.lr", "full.rs", &Options::new())?;
    build("../delphin/config.tdl", "delphin.rs", &Options::new())?;
    build("../clauses.lr", "clauses.rs", &Options::new())
}
