use zed_extension_api::{self as zed, Command, LanguageServerId, Result, Worktree};

struct Kblint;

impl zed::Extension for Kblint {
    fn new() -> Self {
        Kblint
    }

    fn language_server_command(&mut self, _: &LanguageServerId, worktree: &Worktree) -> Result<Command> {
        let command = worktree.which("kblint").ok_or("kblint is not on the PATH; install it, and restart Zed")?;
        Ok(Command { command, args: vec!["lsp".into()], env: worktree.shell_env() })
    }
}

zed::register_extension!(Kblint);
