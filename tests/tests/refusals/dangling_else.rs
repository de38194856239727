foresee::grammar! {
    skip " ";
    token ID = r"[a-z]+";
    pub stmt =
        | "if" ID "then" stmt
        | "if" ID "then" stmt "else" stmt
        | ID;
}

fn main() {}
