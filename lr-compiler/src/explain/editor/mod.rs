//! What an editor is told about a grammar, as plain data.
//!
//! Names and their places come from a lenient scan of the editor's own text, so they are right
//! even while it has errors. What names mean comes from a compilation, and is asked for by name.

mod document;
mod fit;
mod knowledge;
mod members;
mod notes;
mod outline;
mod places;
mod scan;
mod sketch;
mod tables;
mod text;
mod watch;

pub use document::{Document, Gap, Name};
pub use fit::{Fit, Fitting};
pub use knowledge::Knowledge;
pub use members::{Member, Members, linked_path};
pub(crate) use notes::notes;
pub use notes::{Fix, Note, Spot};
pub use outline::{Class, Content, Extent, Link, Mark, NameKind, Role, Statement};
pub(crate) use places::Places;
pub use places::Snapshot;
pub use scan::KEYWORDS;
pub use sketch::{Sketch, Wanted};
pub use tables::Table;
pub(crate) use tables::tables;
pub use text::{Position, Text};
pub(crate) use watch::{Stale, Watch};
