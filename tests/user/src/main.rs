fn main() {
    assert_eq!(user::sum::parse_sum("1 + 2").unwrap(), 3);
    assert_eq!(user::words::parse_words("a b").unwrap(), 2);
    let mut names = 0;
    assert_eq!(
        user::greeting::parse_greeting("hello Zoë, Al!", &mut names).unwrap(),
        ["Zoë", "Al"]
    );
    assert_eq!(names, 2);
}
