use super::plain;
use crate::{ErrorKind, Parser, decode, parse};

#[test]
fn every_encoding_gives_the_same_polynomial() {
    let text = "# Süß\r\na = 2\r\nx² – a·y³\r\n";
    let marked = format!("\u{feff}{text}");
    let mut files = vec![b"# S\xfc\xdf\ra = 2\rx\xb2 \x96 a\xb7y\xb3\r\x1a".to_vec()];
    for text in [text, &marked] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
    }
    for bytes in files {
        assert_eq!(parse(&decode(&bytes).unwrap()), Ok(plain("x^2-2*y^3")), "{bytes:?}");
    }
}

#[test]
fn binary_and_truncated_files_are_refused() {
    for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], b"\xff\xfex\0+"] {
        assert_eq!(decode(bytes).unwrap_err().kind(), ErrorKind::Encoding);
    }
}

#[test]
fn surfer_files_bring_their_parameters() {
    let file = "#jSurfer surface description\nsurface_parameter_b=1.0E-2\n#surface_parameter_b=7\n\
                scale_factor=0.6\nsurface_equation=x^2+a*y\\n\\\n   -b*z\\=0\nsurface_parameter_a=0.5\n\
                camera_type=ORTHOGRAPHIC_CAMERA\n";
    let text = decode(file.as_bytes()).unwrap();
    assert_eq!(parse(&text), Ok(plain("x^2+y/2-z/100")));
    assert_eq!(
        Parser::new().set("a", "3").parse(&text).unwrap().polynomial(),
        &plain("x^2+3*y-z/100")
    );
}
