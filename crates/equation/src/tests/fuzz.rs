use crate::{Parser, decode, parse, parse_condition, print, print_condition};
use fastrand::Rng;
use isotopy_poly::{Poly, Rational, Var};

/// A random polynomial, and one of the ways to write it, in brackets unless it is an atom.
fn written(rng: &mut Rng, depth: u32) -> (Poly, String) {
    if depth == 0 {
        let (i, n) = (rng.usize(..3), rng.u32(..30));
        return match rng.u8(..4) {
            0 => (Poly::constant(n.into()), format!("({n})")),
            1 => (
                Poly::constant(Rational::from_unsigneds(n, 10)),
                format!("({}.{})", n / 10, n % 10),
            ),
            _ => (Poly::var(Var::ALL[i]), ["x", "y", "z"][i].to_owned()),
        };
    }
    let (depths, n) = ([rng.u32(..depth), depth - 1], rng.u32(1..4));
    let [(a, s), (b, t)] = depths.map(|depth| written(rng, depth));
    let superscript = ["¹", "²", "³"][n as usize - 1];
    let (value, spellings) = match rng.u8(..5) {
        0 => (a + b, [format!("{s}+{t}"), format!("{s} - -{t}"), format!("{s}\n + {t}")]),
        1 => (a - b, [format!("{s}-{t}"), format!("{s} − {t}"), format!("-{t} + {s}")]),
        2 => (a * b, [format!("{s}*{t}"), format!("{s} {t}"), format!("{s}\\cdot {t}")]),
        3 => (a.pow(n), [format!("{s}^{{{n}}}"), format!("{s}**{n}"), format!("{s}{superscript}")]),
        _ => (
            a.scale(&Rational::from_unsigneds(1, n)),
            [format!("{s}/{n}"), format!("\\frac{{{s}}}{{{n}}}"), format!("1/{n} {s}")],
        ),
    };
    let (open, close) = [("(", ")"), ("[", "]"), ("\\left(", "\\right)")][rng.usize(..3)];
    (value, format!("{open}{}{close}", spellings[rng.usize(..3)]))
}

#[test]
fn every_spelling_means_the_same_and_prints_back() {
    for seed in 0..1500 {
        let (value, text) = written(&mut Rng::with_seed(seed), 4);
        assert_eq!(parse(&text).as_ref(), Ok(&value), "seed {seed}: {text}");
        assert_eq!(parse(&print(&value)), Ok(value), "seed {seed}");
    }
}

#[test]
fn token_soup_is_read_back_or_refused_in_place() {
    let pieces: Vec<&str> = "x y z x y X a f t e 0 1 2 3 . 1e + - + - * / ^ ** // ( ) ( ) [ ] { } = := : ; , \n \r # ' _ ² ⁻ ₁ √ ½ φ 𝑥 ２ é \
         ＼ \\ \\frac \\sqrt \\left \\[ \\begin \\displaystyle sqrt( root( t^2-2, pow( Surd[ (* *) a=2; f(t)= cos pi ° x[0] np."
        .split(' ')
        .chain([" "])
        .collect();
    let mut accepted = 0;
    for seed in 0..60_000 {
        let mut rng = Rng::with_seed(seed);
        let text: String =
            (0..rng.usize(1..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match Parser::new().short_powers(rng.bool()).parse(&text) {
            Ok(equation) => {
                let printed = print(equation.polynomial());
                assert_eq!(parse(&printed).map(|again| print(&again)), Ok(printed), "{text:?}");
                accepted += 1;
            }
            Err(error) => assert!(
                error.location().is_none_or(|place| text.get(place.span()).is_some()),
                "{text:?}"
            ),
        }
    }
    assert!(accepted > 1000, "only {accepted} texts were equations");
}

/// Ways to paste `F`, a polynomial in x, y and z. The first four have the box [`BOX`].
const PASTES: [&str; 9] = [
    "ContourPlot3D[F == 0, {x, -1, 2}, {y, 0, 1/2}, {z, -3, 3}, Mesh -> None]",
    "var('x y z')\nf = F\nimplicit_plot3d(f, (x, -1, 2), (y, 0, .5), (z, -3, 3), color='red')",
    "g = @(x, y, z) F;\nfimplicit3(g, [-1 2 0 0.5 -3 3], 'EdgeColor', 'none')",
    "with(plots): implicitplot3d(F = 0, x = -1..2, y = 0..1/2, z = -3..3);",
    "lambda x, y, z: F",
    "def f(x, y, z, k=1):\n    w = F\n    return k*w",
    "(x, y, z) -> F",
    "F = a; a = cos(90°)",
    "a, b = 2, 1\nF = a - 2b",
];

const BOX: &str = "-1,2,0,1/2,-3,3";

#[test]
fn every_way_to_paste_a_polynomial_means_it() {
    for seed in 0..900 {
        let (value, text) = written(&mut Rng::with_seed(seed), 3);
        let way = seed as usize % PASTES.len();
        let text = PASTES[way].replace('F', &text);
        let read = Parser::new().parse_condition(&text);
        // A constant needs a call to be a plot.
        if value.is_constant() && way >= 4 {
            continue;
        }
        let parsed = read.unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(parsed.condition().as_equation(), Some(&value), "{text}");
        assert_eq!(parsed.bounds(), (way < 4).then(|| BOX.parse().unwrap()).as_ref(), "{text}");
    }
}

#[test]
fn damaged_pastes_are_read_back_or_refused_in_place() {
    let pieces: Vec<&str> =
        "x y u a 0 1 . .. , ; : \n ' \" # % & @ ( ) [ ] { } = := -> (* ° ² é \u{a0} \u{2028} \
         x[0] np. pi cos sin( lambda def return end sage: contour( levels=[0] region= Contours \\"
            .split(' ')
            .chain([" ", ""])
            .collect();
    let grid = "x = y = linspace(-1, 1)\nX, Y = meshgrid(x, y)\nplt.contour(X, Y, X*Y, [0])";
    let pastes: Vec<&str> = PASTES.into_iter().chain([grid]).collect();
    let mut accepted = 0;
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let mut text = pastes[rng.usize(..pastes.len())].replace('F', "x² − y*z");
        for _ in 0..rng.usize(1..4) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..4));
            text.replace_range(start..end, pieces[rng.usize(..pieces.len())]);
        }
        match parse_condition(&text) {
            Ok(condition) => {
                let printed = print_condition(&condition);
                let again = parse_condition(&printed).map(|again| print_condition(&again));
                assert_eq!(again, Ok(printed), "{text:?}");
                accepted += 1;
            }
            Err(error) => assert!(
                error.location().is_none_or(|place| text.get(place.span()).is_some()),
                "{text:?}"
            ),
        }
    }
    assert!(accepted > 150, "only {accepted} texts were read");
}

#[test]
fn arbitrary_bytes_decode_to_clean_text_or_are_refused() {
    for seed in 0..5000 {
        let mut rng = Rng::with_seed(seed);
        let start: &[u8] =
            [&b""[..], b"\xff\xfe", b"\xef\xbb\xbf", b"surface_equation=\\u"][rng.usize(..4)];
        let mut bytes = start.to_vec();
        bytes.extend((0..rng.usize(..12)).map(|_| if rng.u8(..4) == 0 { 0 } else { rng.u8(..) }));
        if let Ok(text) = decode(&bytes) {
            assert!(!text.contains(['\0', '\r']), "seed {seed}");
            assert!(parse(&text).err().is_none_or(|error| !error.message().is_empty()));
        }
    }
}
