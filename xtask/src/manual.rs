//! Runs the `isotopy` commands that the README and the manual show.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::workspace::{program_under_test, scratch};

/// The contents of each fenced block of `language`.
pub fn blocks<'a>(markdown: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = markdown.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// The arguments of each `isotopy` or `cargo run --release --` line in a `sh` block.
fn commands(markdown: &str) -> Result<Vec<Vec<String>>> {
    let script = blocks(markdown, "sh").collect::<String>().replace("\\\n", "");
    let lines = script.lines().filter_map(|line| {
        line.strip_prefix("isotopy ").or_else(|| line.strip_prefix("cargo run --release -- "))
    });
    lines
        .map(|line| {
            let words =
                shlex::split(line).with_context(|| format!("unbalanced quotes in `{line}`"))?;
            Ok(words.into_iter().take_while(|word| word != ">" && word != "|").collect())
        })
        .collect()
}

pub fn check(sh: &Shell) -> Result<()> {
    let isotopy = program_under_test(sh, "isotopy")?;
    let mut pages: Vec<PathBuf> = sh.read_dir("docs")?;
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.extend(["README.md", "crates/cli/README.md"].map(PathBuf::from));
    let folder = scratch(sh, "manual")?;
    for page in pages {
        let commands = commands(&sh.read_file(&page)?)?;
        ensure!(
            !commands.is_empty() || !page.ends_with("README.md"),
            "{} shows no command",
            page.display()
        );
        let _inside = sh.push_dir(&folder);
        for arguments in commands {
            // `isotopy view` then opens no browser, and leaves its page in the scratch folder.
            let run =
                cmd!(sh, "{isotopy} {arguments...}").env("BROWSER", "true").env("TMPDIR", &folder);
            run.ignore_stdout()
                .run()
                .with_context(|| format!("a command in {} fails", page.display()))?;
        }
    }
    Ok(())
}

#[test]
fn finds_the_commands_of_shell_blocks() {
    let page = "isotopy no\n```sh\ncargo test\nisotopy mesh 'x + y' \\\n --json | jq # note\n```\n```text\nisotopy no\n```\n";
    assert_eq!(commands(page).unwrap(), [["mesh", "x + y", "--json"]]);
}
