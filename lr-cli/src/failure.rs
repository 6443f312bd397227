//! Takes what stopped a command, gives a message and an exit status.

use std::io;
use std::process::ExitCode;

use crate::terminal;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    Grammar(lr_compiler::Error),
    /// Faulty input, such as a name that the grammar lacks.
    Input(String),
    /// A fault that has been told already.
    Told,
    Output(io::Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        terminal::clear_progress();
        match self {
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Failure::Output(error) => terminal::error(&format!("cannot write: {error}")),
            Failure::Input(message) => terminal::error(&message),
            Failure::Grammar(error) => {
                let errors = error.diagnostics().iter().filter(|each| each.is_error());
                errors.for_each(terminal::diagnostic);
            }
            Failure::Told => {}
        }
        ExitCode::FAILURE
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl From<lr_compiler::Error> for Failure {
    fn from(error: lr_compiler::Error) -> Self {
        Failure::Grammar(error)
    }
}
