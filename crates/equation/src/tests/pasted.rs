use crate::{ErrorKind, ParsedCondition, Parser, parse, parse_condition, print_condition};

#[track_caller]
fn read(text: &str) -> ParsedCondition {
    Parser::new().parse_condition(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Checks each paste against its set as a plain condition, and its box or else its dimension.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (text, meant, frame) in cases {
        let parsed = read(text);
        let meant = print_condition(&parse_condition(meant).unwrap());
        assert_eq!(print_condition(parsed.condition()), meant, "{text}");
        let dimension = || parsed.dimension().unwrap().to_string();
        assert_eq!(parsed.bounds().map_or_else(dimension, ToString::to_string), *frame, "{text}");
    }
}

#[test]
fn mathematica() {
    check(&[
        ("In[1]:= ContourPlot[y == x^2, {y, 0, 1}, {x, 2, -2}]", "y = x^2", "-2,2,0,1"),
        ("ContourPlot[{u == 1, u v == 2}, {u, 0, 3}, {v, 0, 4}]", "x = 1 or xy = 2", "0,3,0,4"),
        (
            "ContourPlot3D[x y z, {x, 0, 1}, {y, 0, 2}, {z, 0, 3}, Contours -> {1, 1/2},
               MeshFunctions -> {#3 &}, RegionFunction -> Function[{a, b, c, f}, a < c]]",
            "(xyz = 1 or xyz = 1/2) and x < z",
            "0,1,0,2,0,3",
        ),
        (
            "f[x_, y_] := x^2 + y^2 (* round *)
             With[{a = 2}, Show[RegionPlot3D[Evaluate[f[x, y] < a], {x, -a, a}, {y, -a, a}, {z, 0, 3}],
               PlotRange -> {{-1, 1}, {-5, 5}, {-5, 1}}]]",
            "x^2 + y^2 < 2",
            "-1,1,-2,2,0,1",
        ),
        ("ImplicitRegion[x[1] < x[2], {x[1], x[2]}]", "x < y", "2"),
        ("ContourPlot[x == y, {x, -Pi, Pi}, {y, 0, Sqrt[2]}]", "x = y", "-3927/1250,3927/1250,0,70711/50000"),
    ]);
}

#[test]
fn sage_and_sympy() {
    check(&[
        (
            "sage: var('x y z')\nsage: implicit_plot3d(x*y, (x,0,1), (y,0,2), (z,0,3), contour=4,
               region=lambda x, y, z: x - z).show(viewer='threejs')",
            "xy = 4 and x - z > 0",
            "0,1,0,2,0,3",
        ),
        ("f(x,y) = x - 2*y\nimplicit_plot(f, (y,0,1), (x,0,2))", "x - 2y", "0,2,0,1"),
        ("f = lambda x, y: x - 2*y\nimplicit_plot(f, (y,0,1), (x,0,2))", "y - 2x", "0,2,0,1"),
        ("f(x,y) = x*y\np = implicit_plot(f == 1, (0,1), (0,2))\nshow(p)", "xy = 1", "0,1,0,2"),
        ("region_plot([x > 0, x < y], (x,0,1), (y,0,2))", "x > 0 and x < y", "0,1,0,2"),
        ("R.<v,u> = QQ[]\nimplicit_plot(u^2 - v, (0,1), (0,2))", "x^2 - y", "0,1,0,2"),
        (
            "from sympy import *\nx, y = symbols('x y', real=True)
             plot_implicit(And(y > x, Or(x > 0, Eq(y, 1))), (x, -4, 4))",
            "y > x and (x > 0 or y = 1)",
            "-4,4,-5,5",
        ),
        (
            ">>> sp.plot_implicit(sp.Eq(s**2, t), x_var=(t, 0, 1), y_var=(s, 0, 2))",
            "y^2 = x",
            "0,1,0,2",
        ),
        ("plot_implicit(x**2 - 1)", "x^2 - 1", "2"),
    ]);
}

#[test]
fn python_and_numpy() {
    check(&[
        ("lambda u, v, w: u**2 - v", "x^2 - y", "3"),
        ("f = lambda p: p[0] - p[1]**2", "x - y^2", "2"),
        (
            "import numpy as np\ndef f(x, y, z, R=2):\n  \"\"\"A cone.\"\"\"\n  q = x*y  # inner
             a, b = 1, 3\n  return np.sqrt(q) - R*z + a*b",
            "sqrt(xy) - 2z + 3",
            "3",
        ),
        ("def f(p: np.ndarray) -> float:\n  u, v = p\n  return u - v**2", "x - y^2", "2"),
        ("def g(x, y):\n  r = x - 1\n  return r*y\nlambda x, y: g(y, x + 5)", "(y - 1)(x + 5)", "2"),
        (
            "s = np.linspace(0, 1, 99)\nt = np.arange(0, 2, .1)\nX, Y = np.meshgrid(s, t)\nF = X**2 - Y
             fig, ax = plt.subplots()\nax.contour(s, t, F, levels=[0], colors='k')\nplt.show()",
            "x^2 - y",
            "0,1,0,2",
        ),
        (
            "y, x = np.ogrid[0:2:9j, 0:1:9j]\nplt.contour(x.ravel(), y.ravel(), x**2 - y, [3])",
            "x^2 - y = 3",
            "0,1,0,2",
        ),
    ]);
}

#[test]
fn matlab_maple_and_julia() {
    check(&[
        (
            "f = @(a,b,c) a.^2 - c; % a trough\nb = [-1 1 -2 -1 0 3 - 1];\nfimplicit3(f, b)",
            "x^2 - z",
            "-1,1,-2,-1,0,2",
        ),
        (
            "syms x z\nfimplicit([x^2 - 1 x == z], [0 1], '--r', 'LineWidth', 2)",
            "x^2 - 1 or x = y",
            "0,1,0,1",
        ),
        ("ezplot('x^2 - y^4', [-2, 2])", "x^2 - y^4", "-2,2,-2,2"),
        (
            "[X,Y,Z] = meshgrid(-2:0.1:2);\nV = X.*Y ...\n - Z;\npatch(isosurface(X,Y,Z,V,1));\naxis equal",
            "xy - z = 1",
            "-2,2,-2,2,-2,2",
        ),
        ("function v = f(x,y)\n  r = x.^2;\n  v = r - y;\nend", "x^2 - y", "2"),
        (
            "restart: with(plots):\nf := x^2 = z:\nimplicitplot3d(f, x = -1.5 .. 1, y=0..2, z=0..3, style=surface);",
            "x^2 = z",
            "-3/2,1,0,2,0,3",
        ),
        (
            "> plots[implicitplot]({y = x, y = 1}, x=0..4, y=0..4, view=[0..1, 0..2]);",
            "y = x or y = 1",
            "0,1,0,2",
        ),
        ("f := (u, v) -> u^2 - v; plots:-implicitplot(f, 0..1, 0..2)", "x^2 - y", "0,1,0,2"),
        (
            "using Plots\nf(x,y) = x - 1//2 * y\nimplicit_plot(f; xlims=(0,1), ylims=(0,2))",
            "x - y/2",
            "0,1,0,2",
        ),
        (
            "t = range(0, 1, length=9)\ncontour(t, t, (a, b) -> a - 2b, levels=[0])",
            "x - 2y",
            "0,1,0,1",
        ),
        ("R.<x,y>=QQ[]\nimplicit_plot(x-y,(0,1),(0,1))", "x - y", "0,1,0,1"),
        ("@polyvar a b c\ng = a^2 - b*c", "x^2 - yz", "3"),
    ]);
}

#[test]
fn ignored_options_and_guessed_axes_are_told() {
    let messages = |text| -> Vec<String> {
        read(text).warnings().iter().map(|warning| warning.message().to_owned()).collect()
    };
    assert_eq!(
        messages("syms v u; fimplicit(u - v, 'Color', [1 0 0]); title('a, b')"),
        [
            "these options were ignored: `Color`, `title`",
            "the axes are taken to be u, v, in that order"
        ]
    );
    assert!(messages("implicit_plot(x - y, (x, 0, 1), (y, 0, 1))").is_empty());
}

#[test]
fn parameters_reach_into_a_call() {
    let parser = Parser::new().set("a", "1").set("b", "3");
    let parsed =
        parser.parse_condition("b = 9; ContourPlot[x == b, {x, a, b}, {y, 0, 1}]").unwrap();
    assert_eq!(print_condition(parsed.condition()), "x - 3 = 0");
    assert_eq!(parsed.bounds().unwrap().to_string(), "1,3,0,1");
    assert_eq!(parse("fimplicit([x, y])").unwrap_err().kind(), ErrorKind::NotPolynomial);
}

#[test]
fn what_would_draw_another_set_is_refused_in_place() {
    for (text, place) in [
        ("ContourPlot[x y, {x, 0, 1}, {y, 0, 1}]", "x y"),
        ("ContourPlot[x y, {x, 0, 1}, {y, 0, 1}, Contours -> 5]", "5"),
        ("ContourPlot[x == y, {x, 0, 1}, {y, 0, 1}, Exclusions -> {x == 0}]", "Exclusions"),
        ("ContourPlot[x == z, {x, 0, 1}, {y, 0, 1}]", "z"),
        ("ContourPlot[x == y, {x, 0, 1}, {y, 0, x}]", "x"),
        ("ContourPlot[x == y, {x, y} ∈ Disk[]]", "{x, y} ∈ Disk[]"),
        ("ContourPlot[x == y, {x, 0, 1}]", "ContourPlot"),
        ("ContourPlot[x == y, {x, 0, 1}, {y, 0, 1}", "["),
        ("RegionPlot[x y, {x, 0, 1}, {y, 0, 1}]", "x y"),
        ("Plot3D[x y, {x, 0, 1}, {y, 0, 1}]", "Plot3D"),
        ("implicit_plot(x - y, (0, 1), (0, 1), fill=True)", "fill"),
        ("implicit_plot3d(x == y, (0, 1), (0, 1), (0, 1), contour=2)", "x == y"),
        ("implicitplot(r = 1, r=0..2, t=0..7, coords=polar)", "coords"),
        ("implicitplot(root(x, 3) = y, x=0..1, y=0..1)", "root(x, 3) = y"),
        ("implicitplot(x = y, x=0..1, y=0..1, rational, filled)", "filled"),
        ("ezplot('x^2 - 1')", "x^2 - 1"),
        ("fimplicit(@(x,y) x.^2.^3 - y)", "^"),
        ("fimplicit(x); hold on; fimplicit(y)", "fimplicit(y)"),
        ("f = x - y\nf -= 1\nplot_implicit(f)", "f -= 1"),
        ("f = x - y\nf = f**2\nplot_implicit(f)", "f"),
        ("X, Y = meshgrid(0:1)\nX = X/2\ncontour(X, Y, X - Y, [0 0])", "X"),
        ("x=0:1;y=x;[X,Y]=meshgrid(x,y);X=X-1;contour(x,y,X-Y,[1 1])", "x"),
        ("x,y=np.ogrid[0:1:9j,0:2:9j]\nplt.contour(x.ravel(),y.ravel(),x-y,[0])", "x.ravel()"),
        ("[X,Y]=meshgrid(0:1); contour(X,Y,X-Y,[4])", "[4]"),
        ("[X,Y]=ndgrid(0:1); contour(X,Y,X.^2^3-Y,[1 1])", "^"),
        ("var('x y')\nf=x^2+y^2-1\ny=2*x\nimplicit_plot(f,(0,1),(0,1))", "y"),
        ("inequal([{x>0},{y>0}],x=-1..1,y=-1..1);", "{x>0}"),
        ("ContourPlot[x y,{x,0,1},{y,0,1},Contours->{1},Contours->{2}]", "Contours"),
        ("f(x,y)=y-1/2x\nimplicit_plot(f;xlims=(0,1),ylims=(0,1))", "2"),
        ("(x,y)->x+y-1÷2", "÷"),
        ("lambda x, y: x//2 - y", "//"),
        ("lambda x, y: 2.*x % 2 - y", "%"),
        ("lambda x: x**2", "x**2"),
        ("def f(x, y):\n  x = x - 1\n  return x*y", "x = x - 1"),
        ("def f(x, y):\n  if x > 0:\n    return y\n  return x", "if x > 0"),
        ("var('x y a')\nx + y - a", "a"),
    ] {
        let error = parse_condition(text).expect_err(text);
        assert_eq!(&text[error.location().expect(text).span()], place, "{text}: {error}");
    }
}

#[test]
fn huge_programs_meet_a_limit() {
    let chain: String = (0..500).map(|i| format!("a{i} = a{}\n", i + 1)).collect();
    for text in [
        "a = 1\n".repeat(5000) + "fimplicit(x)",
        format!("{chain}fimplicit(x + a0)"),
        format!("fimplicit([{}x])", "x, ".repeat(5000)),
        format!("fimplicit(x{})", ", 'r'".repeat(5000)),
        format!("fimplicit({}x{})", "(".repeat(5000), ")".repeat(5000)),
    ] {
        assert_eq!(parse_condition(&text).unwrap_err().kind(), ErrorKind::Limit, "{text:.40}");
    }
}
