use crate::console;
use crate::failure::{Failure, Outcome};
use crate::load::{self, NotationArgs};
use crate::play::question::Question;
use crate::play::{Workbench, answer};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A browser keeps the page's text for each port, so the same one is tried first.
const USUAL_PORT: u16 = 4747;

/// Serve a page on 127.0.0.1 that shows the sets, table, tree, parse and code of a grammar as you type
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee play expression.bnf")]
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
    /// The most tokens that a decision may use, or `any`
    #[arg(long, value_name = "N", value_parser = |text: &str| load::lookahead(text).map(|_| text.to_owned()))]
    lookahead: Option<String>,
    /// Answer the one question on standard input
    #[arg(long, hide = true, exclusive = true)]
    answer: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        if self.answer {
            let question = serde_json::from_reader(std::io::stdin().lock());
            let question = question.map_err(|error| Failure::Unable(error.to_string()))?;
            return console::print_json(&answer(&question));
        }
        let given = self.grammar.as_deref().map(|path| self.question(path)).transpose()?;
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
        let server =
            tiny_http::Server::from_listener(listener, None).map_err(|error| cannot(&error))?;
        let address = format!("http://127.0.0.1:{port}");
        console::print(&format!("{address}\n"))?;
        console::note("the workbench runs until you press Ctrl-C");
        if !self.no_open {
            open(address);
        }
        Workbench::new(port, given.as_ref()).serve(&server);
        Err(Failure::Unable("the server can take no more connections".to_owned()))
    }

    fn question(&self, path: &Path) -> Outcome<Question> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let own = ["foresee", "rs", "g4", "abnf", "pda"].into_iter().find(|&it| it == extension);
        Ok(Question {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            text: crate::load::read_definition(path)?.text,
            notation: own.or(self.notation.name()).unwrap_or_default().to_owned(),
            empty: self.notation.options().empty.unwrap_or_default(),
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
