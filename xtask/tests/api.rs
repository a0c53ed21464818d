//! Runs `xtask api` and `xtask ci api` on a workspace of two small crates.

use std::path::Path;

use xshell::{Shell, cmd};

const LOW: &str = "
    mod inner {
        /// Moved here from `high`.
        #[derive(Clone)]
        pub struct Moved { count: std::sync::Arc<u8> }
        impl Moved {
            pub fn size(mut self, by: u8) -> Option<Moved> { None }
            pub(crate) fn internal() {}
        }
    }
    pub use inner::Moved;";

const HIGH: &str = r#"
    pub use low::Moved;
    #[doc(hidden)]
    pub use Error as OldError;

    macro_rules! id {
        ($name:ident) => {
            pub struct $name(u32);
            impl $name { pub fn index(self) -> usize { 0 } }
            impl std::ops::Neg for $name { type Output = i64; fn neg(self) -> i64 { 0 } }
        };
    }
    id!(VertexId);

    mod private {
        pub struct Poison;
    }
    #[non_exhaustive]
    pub enum Error { Stopped, At { line: u32 } }
    impl From<private::Poison> for Error { fn from(_: private::Poison) -> Self { Self::Stopped } }
    #[cfg(feature = "extra")]
    impl Default for Error { fn default() -> Self { Self::Stopped } }

    pub mod limits {
        pub const MOST: u8 = 3;
        #[doc(hidden)]
        pub struct Message(pub *const u8);
        #[doc(hidden)]
        pub fn protocol(_: &mut impl std::io::Write) {}
    }"#;

const LISTING_OF_HIGH: &str = "\
// Cargo features
extra = []

// Error
#[non_exhaustive] enum Error
    Stopped
    At { line: u32 }
    auto Send, Sync, Unpin, UnwindSafe, RefUnwindSafe
    impl Default for Error // optional

// Moved
use low::Moved
struct Moved { private fields }
    fn size(self, u8) -> Option<Moved>
    auto Send, Sync, Unpin, UnwindSafe, RefUnwindSafe
    impl Clone for Moved

// OldError
use Error // hidden

// VertexId
struct VertexId { private fields }
    fn index(self) -> usize
    auto Send, Sync, Unpin, UnwindSafe, RefUnwindSafe
    impl Neg for VertexId { type Output = i64 }

// limits
mod limits

// limits::MOST
const MOST: u8 = 3u8

// limits::Message
struct Message(*const u8) // hidden
    auto !Send, !Sync, Unpin, UnwindSafe, RefUnwindSafe

// limits::protocol
fn protocol(&mut impl io::Write) // hidden
";

/// A shell in a new workspace whose listings are fresh.
fn workspace(name: &str) -> Shell {
    let sh = Shell::new().unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    sh.remove_path(&folder).unwrap();
    sh.change_dir(sh.create_dir(&folder).unwrap());
    sh.set_var("CARGO_MANIFEST_DIR", folder.join("xtask"));
    sh.set_var("CARGO_TARGET_DIR", folder.join("target"));
    // A package with no version cannot be published, and so would be no library.
    let package = |name: &str| {
        format!("[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n")
    };
    let rest_of_high = "[features]\nextra = []\n[dependencies]\nlow.path = \"../low\"\n";
    for (path, text) in [
        ("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n"),
        ("crates/low/Cargo.toml", &package("low")),
        ("crates/low/src/lib.rs", LOW),
        ("crates/high/Cargo.toml", &(package("high") + rest_of_high)),
        ("crates/high/src/lib.rs", HIGH),
    ] {
        sh.write_file(path, text).unwrap();
    }
    cmd!(sh, "cargo generate-lockfile --quiet --offline").quiet().run().unwrap();
    xtask(&sh, &["api"]).unwrap();
    sh
}

/// The error is what xtask printed.
fn xtask(sh: &Shell, arguments: &[&str]) -> Result<(), String> {
    let output =
        sh.cmd(env!("CARGO_BIN_EXE_xtask")).args(arguments).ignore_status().output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

#[test]
fn a_listing_has_all_that_a_caller_can_use_and_nothing_else() {
    let sh = workspace("listing");
    assert_eq!(sh.read_file("tests/api/high.txt").unwrap(), LISTING_OF_HIGH);
    xtask(&sh, &["ci", "api"]).unwrap();
}

#[test]
fn losing_send_fails_the_check_of_a_crate_that_only_reexports_the_type() {
    let sh = workspace("send");
    sh.write_file("crates/low/src/lib.rs", LOW.replace("sync::Arc", "rc::Rc")).unwrap();
    let message = xtask(&sh, &["ci", "api"]).unwrap_err();
    let expected = "high.txt:\n  \
        - Moved: auto Send, Sync, Unpin, UnwindSafe, RefUnwindSafe\n  \
        + Moved: auto !Send, !Sync, Unpin, UnwindSafe, RefUnwindSafe\n";
    assert!(message.contains(expected), "{message}");
}

#[test]
fn changing_a_method_that_a_macro_defines_fails_the_check() {
    let sh = workspace("macro");
    sh.write_file("crates/high/src/lib.rs", HIGH.replace("-> usize", "-> u32")).unwrap();
    let message = xtask(&sh, &["ci", "api"]).unwrap_err();
    let expected = "- VertexId: fn index(self) -> usize\n  + VertexId: fn index(self) -> u32\n";
    assert!(message.contains(expected), "{message}");
}

#[test]
fn a_signature_may_not_expose_a_type_without_a_public_path() {
    let sh = workspace("unnamed");
    let leaky = format!("{HIGH} pub fn leak() -> private::Poison {{ private::Poison }}");
    sh.write_file("crates/high/src/lib.rs", leaky).unwrap();
    let message = xtask(&sh, &["api"]).unwrap_err();
    assert!(message.contains("high::leak exposes high::private::Poison"), "{message}");
}
