foresee::grammar! {
    pub s = "a" list;
    list = "b" list;
}

fn main() {}
