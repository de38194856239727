fn main() {
    foresee_generator::build("Calc.g4");
}
