//! The ways in which a command ends early.

/// Why a command stopped. A message is printed after `error: `.
#[derive(Clone, Debug)]
pub enum Failure {
    /// The grammar or the input is rejected, and the reason is already printed.
    Reported,
    /// The same, with a rendered diagnostic that is still to be printed.
    Explained(String),
    /// The grammar or the input is rejected.
    Rejected(String),
    /// A wrong call, a file that cannot be read or written, or work past the limit: no answer.
    Unable(String),
    /// Nobody reads standard output any more.
    PipeClosed,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// The exit status of the command.
    pub fn status(&self) -> u8 {
        match self {
            Self::PipeClosed => 0,
            Self::Reported | Self::Explained(_) | Self::Rejected(_) => 1,
            Self::Unable(_) => 2,
        }
    }
}
