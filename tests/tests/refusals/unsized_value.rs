foresee::grammar! {
    token N = r"[a-z]+";
    pub count -> usize = word bytes any => { 3 };
    word -> str = N;
    bytes -> [u8] = text:N => { text.as_bytes() };
    any -> dyn Send = N => { 1 };
}

fn main() {}
