foresee::grammar! {
    pub s = "("expr ")" | ;
    expr = (x:"a");
}

fn main() {}
