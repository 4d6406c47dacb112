//! The `llp-simulator` program.

fn main() -> std::process::ExitCode {
    llp_tower::internal::main()
}
