foresee::grammar! {
    token N = r"[a-z]+";
    pub letters -> impl Iterator<Item = char> = text:N => { text.chars() };
}

fn main() {
    println!("{}", parse_letters("a").unwrap().count());
}
