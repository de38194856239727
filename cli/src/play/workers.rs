//! Each question is answered by a process of its own. That can be ended when it is slow or outdated,
//! and takes with it the tables that the interpreter never frees.

use serde_json::Value;
use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(10);
/// Pages that wait for an answer at one time.
const MOST_PAGES: usize = 8;
const LARGEST_ANSWER: u64 = 32 << 20;

/// An answer, or why there is none.
type Reply = Result<String, String>;

#[derive(Default)]
pub struct Workers {
    /// For each page that waits, the number of its newest question, and the way to end its wait.
    waiting: Mutex<HashMap<String, (u64, Sender<Reply>)>>,
}

impl Workers {
    pub fn ask(&self, question: &Value) -> Reply {
        let (page, number) =
            (question["page"].to_string(), question["number"].as_u64().unwrap_or(0));
        let (sender, receiver) = mpsc::channel();
        let outdated = || Err("A newer question has taken the place of this one.".to_owned());
        {
            let mut waiting = self.waiting();
            match waiting.get(&page) {
                Some((newest, _)) if *newest > number => return outdated(),
                Some((newest, older)) if *newest < number => _ = older.send(outdated()),
                None if waiting.len() >= MOST_PAGES => {
                    return Err("The workbench is busy with other pages.".to_owned());
                }
                _ => {}
            }
            waiting.insert(page.clone(), (number, sender.clone()));
        }
        let reply = start(question.to_string(), sender).map_err(|error| format!("The work cannot start: {error}.")).and_then(|mut child| {
            let reply = receiver.recv_timeout(PATIENCE);
            let _ = (child.kill(), child.wait());
            let seconds = PATIENCE.as_secs();
            reply.unwrap_or_else(|_| Err(format!("This is too slow for the workbench, which waits {seconds} seconds. The command has no such limit.")))
        });
        self.waiting().retain(|other, (newest, _)| (other, *newest) != (&page, number));
        reply
    }

    fn waiting(&self) -> MutexGuard<'_, HashMap<String, (u64, Sender<Reply>)>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn start(question: String, sender: Sender<Reply>) -> io::Result<Child> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .args(["play", "--answer"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn()?;
    let pipes = child.stdin.take().zip(child.stdout.take());
    let talk = move || {
        let (mut stdin, stdout) = pipes?;
        stdin.write_all(question.as_bytes()).ok()?;
        drop(stdin);
        let mut answer = String::new();
        stdout.take(LARGEST_ANSWER).read_to_string(&mut answer).ok()?;
        answer.ends_with('\n').then_some(answer)
    };
    let failed =
        "This is too large for the workbench, or the work failed. `foresee check` tells more.";
    std::thread::spawn(move || sender.send(talk().ok_or_else(|| failed.to_owned())));
    Ok(child)
}
