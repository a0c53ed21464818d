//! Shows a folder on the loopback address. Browsers load no module or worker from a `file:` address.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result};

/// A browser may open a connection, and never use it.
const PATIENCE: Duration = Duration::from_secs(30);
/// No more of a request is read.
const REQUEST_BYTES: u64 = 64 << 10;

pub struct Server {
    listener: TcpListener,
    folder: PathBuf,
}

impl Server {
    /// With port 0 the system chooses one.
    pub fn new(folder: &Path, port: u16) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on port {port}"))?;
        Ok(Self { listener, folder: folder.to_owned() })
    }

    pub fn address(&self) -> Result<String> {
        Ok(format!("http://{}/", self.listener.local_addr()?))
    }

    /// Answers until the process ends.
    pub fn run(&self) {
        thread::scope(|scope| {
            for stream in self.listener.incoming().flatten() {
                // A browser that hangs up is no fault.
                scope.spawn(move || self.answer(&stream).ok());
            }
        });
    }

    fn answer(&self, mut stream: &TcpStream) -> io::Result<()> {
        stream.set_read_timeout(Some(PATIENCE))?;
        let lines = BufReader::new(stream.take(REQUEST_BYTES)).lines().map_while(Result::ok);
        let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let mut words = request.first().map_or("", String::as_str).split(' ');
        let (method, target) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
        let refusal = |status: &'static str| (status, "text/plain", status.as_bytes().to_vec());
        let found = file_of(target)
            .and_then(|file| Some((media_type(&file), fs::read(self.folder.join(file)).ok()?)));
        let (status, kind, body) = match (method, found) {
            ("GET" | "HEAD", Some((kind, body))) => ("200 OK", kind, body),
            ("GET" | "HEAD", None) => refusal("404 Not Found"),
            _ => refusal("501 Not Implemented"),
        };
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\n\
             Cache-Control: no-cache\r\nX-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n",
            body.len()
        );
        stream.write_all(head.as_bytes())?;
        stream.write_all(if method == "HEAD" { &[] } else { &body })
    }
}

/// The file that an address names. Each part must be a plain name, so it is inside the folder.
fn file_of(target: &str) -> Option<PathBuf> {
    let path = target.split('?').next()?.strip_prefix('/')?;
    let path = if path.is_empty() { "index.html" } else { path };
    let is_plain = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    path.split('/').all(is_plain).then(|| path.into())
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("json") => "application/json",
        Some("wasm") => "application/wasm",
        Some("png") => "image/png",
        Some("ttf") => "font/ttf",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_in_the_folder_are_served_and_no_others() -> Result<()> {
        let sh = xshell::Shell::new()?;
        let top = sh.create_temp_dir()?;
        sh.change_dir(top.path());
        sh.write_file("site/index.html", "page")?;
        sh.write_file("site/deep/a.wasm", "module")?;
        sh.write_file("outside.txt", "other")?;
        let server = Server::new(&top.path().join("site"), 0)?;
        let address = server.listener.local_addr()?;
        assert!(address.ip().is_loopback());

        let ask = |line: &str| -> Result<String> {
            let mut client = TcpStream::connect(address)?;
            write!(client, "{line} HTTP/1.1\r\nHost: {address}\r\n\r\n")?;
            server.answer(&server.listener.accept()?.0)?;
            Ok(io::read_to_string(client)?)
        };
        let page = ask("GET /?a=1")?;
        assert!(page.contains("text/html") && page.ends_with("\r\n\r\npage"), "{page}");
        assert!(ask("GET /deep/a.wasm")?.contains("Content-Type: application/wasm\r\n"));
        assert!(ask("HEAD /")?.ends_with("\r\n\r\n"));
        assert!(ask("POST /")?.starts_with("HTTP/1.1 501"));

        let absolute = format!("/{}", top.path().join("outside.txt").display());
        let escapes = ["/../outside.txt", "/deep/../../outside.txt", "/%2e%2e/outside.txt"];
        for target in escapes.into_iter().chain([&absolute, "/..\\outside.txt", "/deep", "/none"]) {
            assert!(ask(&format!("GET {target}"))?.starts_with("HTTP/1.1 404"), "{target}");
        }
        Ok(())
    }
}
