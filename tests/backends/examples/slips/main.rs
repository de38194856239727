//! `slips TRIES FILE...` measures recovery on Lua, JSON and preprocessed C files, with so many slips in each.

mod c;
mod tally;

use foresee_backends::{json, lua};
use foresee_tests::Random;
use std::{env, error::Error, fs};
use tally::Tally;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let tries = arguments.next().ok_or("usage: slips TRIES FILE...")?.parse()?;
    let (mut tally, mut random) = (Tally::default(), Random::new(1));
    for path in arguments {
        let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
        match path.rsplit('.').next() {
            Some("lua") => {
                let file = (&*path, lua::without_shebang(&text));
                tally.add(file, tries, &mut random, lua::table::parse_chunk_tree);
            }
            Some("c" | "i") => tally.add((&path, &text), tries, &mut random, c::parse_tree),
            Some("json") => {
                tally.add((&path, &text), tries, &mut random, json::table::parse_value_tree)
            }
            _ => Err(format!("{path} is of no language that this knows"))?,
        }
    }
    tally.costly.iter().for_each(|line| eprintln!("{line}"));
    println!("{tally}");
    Ok(())
}
