//! The `llp-tower` program.

fn main() -> std::process::ExitCode {
    llp_tower::internal::main()
}
