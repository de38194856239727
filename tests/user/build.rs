fn main() {
    foresee_generator::build("src/greeting.foresee");
}
