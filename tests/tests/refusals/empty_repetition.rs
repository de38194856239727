foresee::grammar! {
    pub s = maybe* ("b"?)+;
    maybe = "a"?;
}

fn main() {}
