foresee::grammar! {
    pub s = a | b;
    a = "a" a "b" | "x";
    b = "a" b "c" | "y";
}

fn main() {}
