//! The `secdom` command.

fn main() -> std::process::ExitCode {
    secdom::command::run(std::env::args_os()).into()
}
