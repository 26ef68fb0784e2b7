fn main() {
    llpt_gen::Config::new().deny_warnings(true).build();
}
