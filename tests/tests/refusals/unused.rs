#![deny(warnings)]

foresee::grammar! {
    token SPARE = "b";
    #[allow(unused)]
    token RESERVED = "c";
    pub s -> u8 = label:"a" => { 0 };
    forgotten = "d";
    #[allow(unused)]
    kept = "e";
}

fn main() {}
