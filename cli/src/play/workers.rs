//! A thread for each page, which keeps that page's session. The page names its worker, and takes a new
//! name after it has stopped one, so no answer and no stop can reach the wrong work.

use foresee_generator::interrupt;
use foresee_workbench::play::Session;
use serde_json::Value;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Beyond this many, the idle worker that was asked longest ago ends.
const MOST_KEPT: usize = 8;
/// With those that are stopped, and have not yet noticed.
const MOST_THREADS: usize = 64;
/// As for the command itself.
const STACK_SIZE: usize = 128 << 20;

struct Worker {
    name: String,
    /// Each question comes with the way to send its answer.
    questions: Sender<(Value, Sender<String>)>,
    is_stopped: Arc<AtomicBool>,
}

#[derive(Default)]
pub struct Workers {
    /// The one that was asked last is last. A request that waits for an answer shares its worker.
    all: Mutex<Vec<Arc<Worker>>>,
    /// Each thread holds a clone.
    threads: Arc<()>,
}

impl Workers {
    /// The answer as JSON, or why there is none.
    pub fn ask(&self, name: &str, question: Value) -> Result<String, String> {
        let (worker, (sender, answer)) = (self.find_or_start(name)?, mpsc::channel());
        // If the thread has ended, the sender is dropped, and nothing is received.
        let _ = worker.questions.send((question, sender));
        answer.recv().map_err(|_| {
            self.all().retain(|other| !Arc::ptr_eq(other, &worker));
            match worker.is_stopped.load(Ordering::Relaxed) {
                true => "The work was stopped.".to_owned(),
                false => "The work failed. `foresee check` tells more.".to_owned(),
            }
        })
    }

    pub fn stop(&self, name: &str) {
        for worker in self.all().extract_if(.., |worker| worker.name == name) {
            worker.is_stopped.store(true, Ordering::Relaxed);
        }
    }

    fn find_or_start(&self, name: &str) -> Result<Arc<Worker>, String> {
        let mut all = self.all();
        let worker = match all.iter().position(|worker| worker.name == name) {
            Some(index) => all.remove(index),
            None => Arc::new(self.start(name)?),
        };
        let idle = all.iter().position(|worker| Arc::strong_count(worker) == 1);
        if let Some(index) = idle.filter(|_| all.len() >= MOST_KEPT) {
            all.remove(index);
        }
        all.push(Arc::clone(&worker));
        Ok(worker)
    }

    fn start(&self, name: &str) -> Result<Worker, String> {
        if Arc::strong_count(&self.threads) > MOST_THREADS {
            return Err("The workbench is busy with earlier questions.".to_owned());
        }
        let (questions, received) = mpsc::channel();
        let worker = Worker { name: name.to_owned(), questions, is_stopped: Arc::default() };
        let (is_stopped, counted) = (Arc::clone(&worker.is_stopped), Arc::clone(&self.threads));
        let work = move || {
            let (_counted, mut session) = (counted, Session::default());
            interrupt::heed(is_stopped);
            for (question, answer) in received {
                let _ = answer.send(session.answer(&question).to_string());
            }
        };
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(work);
        thread.map(|_| worker).map_err(|error| format!("The work cannot start: {error}."))
    }

    fn all(&self) -> MutexGuard<'_, Vec<Arc<Worker>>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
