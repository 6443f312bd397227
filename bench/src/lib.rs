//! The code of the *subject*: a crate outside the workspace that holds one `lexicon!`.
//!
//! The subject includes these files by path, so that it depends on nothing of the benchmark's.

pub mod subject {
    pub mod answer;
    pub mod list;
    pub mod measure;
    pub mod scan;
}
