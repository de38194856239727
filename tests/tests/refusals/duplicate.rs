foresee::grammar! {
    token A = "a";
    token A = "b";
    pub s = x:A x:A;
    s = "c";
}

fn main() {}
