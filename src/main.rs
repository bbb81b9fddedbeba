fn main() -> std::process::ExitCode {
    oolam::run_command_line()
}
