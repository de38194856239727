foresee::grammar! {
    token EMPTY = r"x*";
    token NAME = r"[a-z]+";
    token HEX = r"[a-f]+";
    token OPEN = r"(a";
    token LAZY = r"<.*?>";
    pub s = EMPTY NAME HEX OPEN LAZY;
}

fn main() {}
