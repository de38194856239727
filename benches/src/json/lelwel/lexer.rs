#![allow(clippy::upper_case_acronyms, reason = "lelwel's code says `EOF`")]

crate::json::tokens::json_tokens! {
    {
        #[regex(r"[ \t\r\n]+")] Blank,
        Error,
        EOF,
    }
}
