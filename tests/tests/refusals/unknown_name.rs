foresee::grammar! {
    token NUMBER = r"[0-9]+";
    pub list -> u8 = "[" iten* "]" NUMBR => { 0 };
    item = NUMBER;
}

fn main() {
    // The signature is still there, so this is no second error.
    let _: Result<u8, foresee::Error> = parse_list("");
}
