use crate::console;
use crate::load::{self, NotationArgs, Source};
use crate::play::Workbench;
use foresee_generator::notations;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::play::question::{EXTENSIONS, Question};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Tried first, so that a page that is still open finds the server again after a restart.
const USUAL_PORT: u16 = 4747;

/// Serve a page on 127.0.0.1 that shows the sets, table, tree, parse and code of a grammar as you type
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee play expression.bnf --text 'id + id'")]
pub struct Args {
    /// A grammar or an automaton to start from. The file is never written
    grammar: Option<PathBuf>,
    /// The port, or 0 for any free one [default: 4747, if that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    notation: NotationArgs,
    /// The k of the sets and tables, which is also the most tokens that a decision may use; or `any`
    #[arg(long, value_name = "N", value_parser = |text: &str| load::lookahead(text).map(|_| text.to_owned()))]
    lookahead: Option<String>,
    /// The input to start with
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Args {
    pub fn run(self) -> Outcome {
        let given = self.question()?;
        let wanted = self.port.unwrap_or(USUAL_PORT);
        let cannot = |error: &dyn std::fmt::Display| {
            Failure::Unable(format!(
                "cannot listen on port {wanted}: {error}\nhelp: --port 0 takes any free one"
            ))
        };
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener =
            bind(wanted).or_else(|error| if self.port.is_none() { bind(0) } else { Err(error) });
        let listener = listener.map_err(|error| cannot(&error))?;
        let port = listener.local_addr().map_err(|error| cannot(&error))?.port();
        let address = format!("http://127.0.0.1:{port}");
        console::print(&format!("{address}\n"))?;
        console::note("the workbench runs until you press Ctrl-C");
        if !self.no_open {
            open(address);
        }
        Workbench::new(port, self.grammar.is_some(), &given).serve(&listener)
    }

    /// What the file's name says of its notation. The page has only the text.
    fn notation_of(&self, path: &Path, extension: &str, source: &Source) -> Outcome<Option<&str>> {
        Ok(match extension {
            "pest" => return Err(source.reject(notations::refuse_pest(&source.text))),
            "lalrpop" => return Err(source.reject(notations::refuse_lalrpop(path, &source.text))),
            "ebnf" if self.notation.name().is_none() => {
                let reading = |path| {
                    let options = self.notation.options();
                    notations::read_detected(path, &source.text, &options, &mut Vec::new())?.reading
                };
                let own =
                    reading(path).filter(|it| Some(it) != reading(Path::new("a.bnf")).as_ref());
                own.and_then(|it| {
                    let kinds = [("as W3C", "w3c"), ("as EBNF", "ebnf")];
                    kinds.into_iter().find(|kind| it.starts_with(kind.0)).map(|kind| kind.1)
                })
            }
            _ => EXTENSIONS.into_iter().find(|&it| it == extension),
        })
    }

    fn question(&self) -> Outcome<Question> {
        let source = self.grammar.as_deref().map(load::read_definition).transpose()?;
        let path = self.grammar.as_deref().unwrap_or(Path::new(""));
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let own = match &source {
            Some(source) => self.notation_of(path, &extension, source)?,
            None => None,
        };
        Ok(Question {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            text: source.map(|it| it.text).unwrap_or_default(),
            input: self.text.clone().unwrap_or_default(),
            notation: own.or(self.notation.name()).unwrap_or_default().to_owned(),
            empty: self.notation.options().empty.unwrap_or_default(),
            bar: self.notation.options().bar.unwrap_or_default(),
            lookahead: self.lookahead.clone().unwrap_or_default(),
            ..Question::default()
        })
    }
}

fn open(address: String) {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    std::thread::spawn(move || {
        let mut command = Command::new(opener);
        if command.arg(address).stdout(Stdio::null()).stderr(Stdio::null()).status().is_err() {
            console::note("no browser could be started; open the address in one");
        }
    });
}
