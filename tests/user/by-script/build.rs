use lr_compiler::{Error, Options, build};

fn main() -> Result<(), Error> {
    build("../full/main.lr", "full.rs", &Options::new())?;
    build("../delphin/config.tdl", "delphin.rs", &Options::new())?;
    let options = Options::new().runtime_path("lr_runtime");
    build("../clauses.lr", "clauses.rs", &options)
}
