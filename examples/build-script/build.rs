fn main() {
    foresee_generator::build("src/json.foresee");
}
