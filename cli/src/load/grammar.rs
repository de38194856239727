use super::*;
use crate::textbook::grammar::Grammar;
#[derive(clap::Args)]
pub struct GeneratorArgs {}
#[derive(clap::Args)]
pub struct GrammarArgs {
    grammar: std::path::PathBuf,
    #[arg(long)]
    compact: bool,
}
impl GrammarArgs {
    pub fn subject(&self, _: Option<&str>) -> Outcome<Subject> {
        let s = Source::read_definition(&self.grammar)?;
        let mut d = vec![];
        let b = foresee_generator::syntax::bnf::read(&s.text, self.compact, &mut d);
        s.report(&d)?;
        Ok(Subject::new(Grammar::from_bnf(&b.unwrap())))
    }
}
