//! What a caller can choose about a parse.

/// When the lexical rules run. All modes find the same parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    /// At lookup
    Eager,
    /// Once the sentence has constrained the entry
    Delayed,
    /// For each entry as the compiler advises
    Advised,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Settings {
    /// The most lexical rules in one word
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_rules)]
    pub max_rules: usize,
    /// The most edges for one sentence
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_edges)]
    pub max_edges: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            max_rules: 20,
            max_edges: 100_000,
        }
    }
}
