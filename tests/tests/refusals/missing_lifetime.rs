pub struct Name<'a>(&'a str);

mod descent {
    use super::Name;

    foresee::grammar! {
        token N = r"[a-z]+";
        pub names -> usize = all:name* => { all.len() };
        name -> Name = text:N => { Name(text) } | "(" a:name b:name ")" => { drop(b); a };
    }
}

mod table {
    use super::Name;

    foresee::grammar! {
        #![backend(table)]
        #![state(u8)]
        token N = r"[a-z]+";
        pub name -> Name = text:N => { Name(text) } | "(" a:name b:name ")" => { drop(b); a };
    }
}

mod outside {
    use super::Name;

    foresee::grammar! {
        #![lexer(Name)]
        token N -> &str = Name(text) => { text };
        pub name -> &str = N;
    }
}

fn main() {}
