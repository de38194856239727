//! The flag that `#[cfg]` asks about.

use foresee_generator::files::CfgOptions;
use foresee_workbench::failure::{Failure, Outcome};

#[derive(Clone, clap::Args)]
pub struct CfgArgs {
    /// Set an option for #[cfg], spelt as for rustc: unix, or 'feature="extra"'
    #[arg(long, value_name = "OPTION")]
    cfg: Vec<String>,
}

impl CfgArgs {
    pub fn options(&self) -> Outcome<CfgOptions> {
        let mut options = CfgOptions::default();
        for option in &self.cfg {
            options
                .set(option)
                .map_err(|cause| Failure::Unable(format!("--cfg {option}: {cause}")))?;
        }
        Ok(options)
    }
}
