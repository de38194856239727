foresee::grammar! {
    token NUMBER = r"[0-9]+";
    pub inline -> u8 = digits:NUMBER => { digits.len() };
    pub fallible -> u8 = digits:NUMBER =>? { digits.parse::<u8>() };
    pub passed -> u8 = "(" NUMBER ")";
    pub grouped -> Vec<u8> = (inline | "-" NUMBER)*;
}

fn main() {}
