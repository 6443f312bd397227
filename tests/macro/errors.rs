// Each lexicon fails, and its uses add no errors of their own.
mod names {
    lr_macros::lexicon!("../messages/names.lr");
}
mod signature {
    lr_macros::lexicon!("../messages/signature.lr");
}
mod clashes {
    lr_macros::lexicon!("../messages/clashes.lr");
}
mod statements {
    lr_macros::lexicon!("../messages/statements.lr");
}
mod files {
    lr_macros::lexicon!("../messages/files.lr");
}
mod delphin {
    lr_macros::lexicon!("faulty/config.tdl");
}
mod no_path {
    lr_macros::lexicon!(grammar);
}
mod unknown_argument {
    lr_macros::lexicon!("../messages/warnings.lr", forbid(idle_rule));
}
mod unknown_warning {
    lr_macros::lexicon!("../messages/warnings.lr", allow(idle));
}

use names::{LEXICON, features::HEAD, types};

fn main() {
    for entry in LEXICON.lookup("cat") {
        let structure = entry.structure();
        assert_eq!(structure.get(&[HEAD]).unwrap().ty(), types::NOUN);
        assert!(structure.subsumes(&no_path::instances::ROOT.structure()));
        assert_eq!(entry.words().next().unwrap().rules(), [delphin::rules::PAST]);
    }
}
