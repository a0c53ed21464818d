//! The value of `BROWSER`: a list of commands, in which `%s` stands for the page.
//!
//! The list is cut into words before the page is put in, and no shell reads the result. So nothing
//! in a page's name has any meaning.

use std::ffi::{OsStr, OsString};
use std::mem;
use std::path::Path;

/// The program and the arguments of each command. On Windows a backslash is part of a path and
/// quotes nothing, and semicolons separate commands too.
pub fn parse(list: &str, page: &OsStr, is_windows: bool) -> Vec<Vec<OsString>> {
    // The path of a program needs no quotes, whatever is in it.
    let as_program = |text: &str| {
        let is_program = text.contains(['/', '\\']) && Path::new(text).is_file();
        is_program.then(|| vec![text.into(), page.to_owned()])
    };
    if let Some(command) = as_program(list) {
        return vec![command];
    }
    let entries = split(list, is_windows).into_iter().filter(|entry| !entry.words.is_empty());
    entries
        .map(|entry| as_program(entry.text.trim()).unwrap_or_else(|| fill(&entry.words, page)))
        .collect()
}

/// One command of the list.
struct Entry<'a> {
    text: &'a str,
    /// Without their quotes.
    words: Vec<String>,
}

fn split(list: &str, is_windows: bool) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    let mut start = 0;
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut quote = None;
    let mut characters = list.char_indices();
    while let Some((at, character)) = characters.next() {
        let rest = &list[at + character.len_utf8()..];
        let separates = match character {
            ':' => !is_in_path(word.as_deref().unwrap_or_default(), rest, is_windows),
            ';' => is_windows,
            _ => false,
        };
        let escapes = match quote {
            _ if is_windows || character != '\\' => false,
            None => true,
            Some(mark) => mark == '"' && rest.starts_with(['"', '\\']),
        };
        if escapes {
            word.get_or_insert_default().extend(characters.next().map(|(_, next)| next));
        } else if quote == Some(character) {
            quote = None;
        } else if quote.is_some() {
            word.get_or_insert_default().push(character);
        } else if character == '"' || character == '\'' {
            quote = Some(character);
            word.get_or_insert_default();
        } else if separates {
            words.extend(word.take());
            entries.push(Entry { text: &list[start..at], words: mem::take(&mut words) });
            start = at + 1;
        } else if character.is_whitespace() {
            words.extend(word.take());
        } else {
            word.get_or_insert_default().push(character);
        }
    }
    words.extend(word);
    entries.push(Entry { text: &list[start..], words });
    entries
}

/// Whether a colon between these two is that of an address, as in `file://`, or of a drive, as in
/// `C:\` or `--profile=C:\`.
fn is_in_path(before: &str, after: &str, is_windows: bool) -> bool {
    let name = before.rsplit('=').next().unwrap_or(before);
    let is_letters = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_drive = is_windows && name.len() == 1 && after.starts_with(['\\', '/']);
    is_letters && (is_drive || after.starts_with("//"))
}

/// Puts the page for each `%s`, or else at the end, and `%` for each `%%`.
fn fill(words: &[String], page: &OsStr) -> Vec<OsString> {
    let mut has_page = false;
    let mut command = Vec::new();
    for word in words {
        let mut filled = OsString::new();
        let mut rest = word.as_str();
        while let Some((before, after)) = rest.split_once('%') {
            filled.push(before);
            if let Some(after) = after.strip_prefix('s') {
                has_page = true;
                filled.push(page);
                rest = after;
            } else {
                filled.push("%");
                rest = after.strip_prefix('%').unwrap_or(after);
            }
        }
        filled.push(rest);
        command.push(filled);
    }
    if !has_page {
        command.push(page.to_owned());
    }
    command
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(list: &str, is_windows: bool, expected: &[&[&str]]) {
        assert_eq!(super::parse(list, "a %s.html".as_ref(), is_windows), expected);
    }

    const PAGE: &str = "a %s.html";

    #[test]
    fn colons_separate_commands_unless_they_are_quoted_or_in_an_address() {
        check(" : ", false, &[]);
        check(
            "one::w:/bin/two -n",
            false,
            &[&["one", PAGE], &["w", PAGE], &["/bin/two", "-n", PAGE]],
        );
        check(
            r#"a\ b 'c:\d' "e\"\f" '' g\:h"#,
            false,
            &[&["a b", r"c:\d", r#"e"\f"#, "", "g:h", PAGE]],
        );
        check("one --app=file://%s", false, &[&["one", "--app=file://a %s.html"]]);
    }

    #[test]
    fn percent_signs_stand_for_the_page_or_for_themselves() {
        check("one %s -n", false, &[&["one", PAGE, "-n"]]);
        check("one %%s 5% %x", false, &[&["one", "%s", "5%", "%x", PAGE]]);
        check("one %%%s", false, &[&["one", "%a %s.html"]]);
    }

    #[test]
    fn windows_paths_keep_their_colons_and_backslashes() {
        let list = r#""C:\My Apps\one.exe" --in=D:\p %s;C:\two.exe:three"#;
        let first = [r"C:\My Apps\one.exe", r"--in=D:\p", PAGE];
        check(list, true, &[&first, &[r"C:\two.exe", PAGE], &["three", PAGE]]);
    }
}
