use std::fs;

use serde_json::Value;

use crate::{SLOW, SPHERE, check_failure, names_in, run_in, stdout, text};

#[test]
fn the_extension_chooses_the_format_and_losses_are_told() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8], bool); 6] = [
        ("u.obj", b"\nf ", true),
        ("u.PLY", b"binary_little_endian", true),
        ("u.stl", b"", false),
        ("u.glb", b"glTF", false),
        ("u.png", b"IHDR\0\0\0\x40\0\0\0\x30", false),
        ("u.html", b"<canvas", false),
    ];
    let mut arguments =
        vec!["mesh", "x^2 = y^2 z", "--box", "1", "--eps", "0.5", "--json", "--size", "64x48"];
    arguments.extend(files.iter().flat_map(|file| ["-o", file.0]));
    let output = run_in(folder.path(), &arguments);
    assert!(text(&output.stderr).contains("u.stl, which is not certified:"), "the handle is lost");
    let report: Value = serde_json::from_str(&stdout(output)).unwrap();
    assert_eq!(names_in(folder.path()).len(), files.len());
    for (index, (name, mark, certified)) in files.into_iter().enumerate() {
        let bytes = fs::read(folder.path().join(name)).unwrap();
        assert!((0..bytes.len()).any(|start| bytes[start..].starts_with(mark)), "{name}");
        assert_eq!(report["files"][index]["certified"], certified, "{name}");
    }
    let obj = fs::read_to_string(folder.path().join("u.obj")).unwrap();
    assert_eq!(report["triangles"], obj.lines().filter(|line| line.starts_with("f ")).count());
    assert!(obj.contains("\nvn ") && obj.contains("\nl "));
}

#[test]
fn a_curve_is_drawn_as_svg() {
    let folder = tempfile::tempdir().unwrap();
    let report =
        stdout(run_in(folder.path(), &["mesh", "--example", "nodal-cubic", "-o", "c.svg"]));
    assert!(report.ends_with("wrote      c.svg\n"), "{report}");
    assert!(fs::read_to_string(folder.path().join("c.svg")).unwrap().contains("<svg"));
}

#[test]
fn a_bad_path_is_reported_before_the_work() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("folder.obj")).unwrap();
    for (path, cause) in [
        ("missing/a.obj", "cannot write missing/a.obj"),
        ("folder.obj", "cannot write"),
        ("a.xyz", ".obj"),
        ("a.svg", "cannot hold a surface"),
    ] {
        check_failure(
            run_in(folder.path(), &[&SLOW[..], &["-o", "fine.obj", "-o", path]].concat()),
            2,
            cause,
        );
    }
    assert_eq!(names_in(folder.path()), ["folder.obj"]);
}

#[test]
fn an_existing_file_survives_a_failed_run_and_not_a_good_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.obj");
    fs::write(&path, "precious").unwrap();
    check_failure(
        run_in(folder.path(), &[&SLOW[..], &["-o", "a.obj", "--time-limit", "0.2"]].concat()),
        3,
        "time limit",
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    stdout(run_in(folder.path(), &["topology", SPHERE, "-o", "a.obj"]));
    assert!(fs::read_to_string(&path).unwrap().contains("\nf "));
    assert_eq!(names_in(folder.path()), ["a.obj"]);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("target.obj"), folder.path().join("link.obj"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    stdout(run_in(folder.path(), &["topology", SPHERE, "-o", "link.obj"]));
    assert!(link.is_symlink() && fs::read_to_string(&target).unwrap().contains("\nf "));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_chain_of_links_to_nothing_is_followed_and_a_loop_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("inner")).unwrap();
    let links = [
        ("first.obj", "inner/second"),
        ("inner/second", "target"),
        ("lost.obj", "missing/a.obj"),
        ("loop.obj", "pool.obj"),
        ("pool.obj", "loop.obj"),
    ];
    for (link, target) in links {
        std::os::unix::fs::symlink(target, at(link)).unwrap();
    }
    let write = |path| run_in(folder.path(), &["topology", SPHERE, "-o", path]);
    stdout(write("first.obj"));
    assert!(fs::read_to_string(at("inner/target")).unwrap().contains("\nf "));
    check_failure(write("lost.obj"), 2, "it is a link to missing/a.obj");
    check_failure(write("loop.obj"), 2, "cannot write loop.obj");
    assert!(links.iter().all(|(link, _)| at(link).is_symlink()));
    assert_eq!(names_in(&at("inner")), ["second", "target"]);
}

#[test]
fn a_plain_file_has_only_vertices_and_faces() {
    let folder = tempfile::tempdir().unwrap();
    let cone = ["topology", "x^2 + y^2 = z^2", "--box", "1", "--plain", "-o", "a.obj"];
    let report = stdout(run_in(folder.path(), &cone));
    assert!(report.contains("the singular set is not marked"), "{report}");
    let obj = fs::read_to_string(folder.path().join("a.obj")).unwrap();
    let is_plain = |line: &str| ["#", "v ", "f "].iter().any(|start| line.starts_with(start));
    assert!(obj.contains("\nf ") && obj.lines().all(is_plain));
    assert!(crate::printed(&["mesh", "--help"]).contains("trimesh"));
}

#[test]
fn a_file_for_a_slicer_says_when_it_is_no_solid() {
    let folder = tempfile::tempdir().unwrap();
    let write = |shape, more: &[&str]| {
        let files = ["-o", "a.stl", "-o", "a.3mf", "-o", "a.obj"];
        run_in(folder.path(), &[&["topology", shape, "--box", "2"], &files[..], more].concat())
    };
    let report = stdout(write("z = x^2 + y^2", &[]));
    for name in ["a.stl", "a.3mf"] {
        assert!(report.contains(&format!("\nnote       {name}: the surface is open")), "{report}");
    }
    assert!(report.contains("<=") && report.contains("isotopy print"), "{report}");

    let open = write("z = x^2 + y^2", &["--json"]);
    assert!(text(&open.stderr).contains("a.stl: the surface is open"));
    let report: Value = serde_json::from_str(&stdout(open)).unwrap();
    let notes = |place: usize| report["files"][place]["notes"].as_array().unwrap().len();
    assert_eq!([0, 1, 2].map(notes), [1, 1, 0]);

    for solid in ["z >= x^2 + y^2", SPHERE] {
        assert!(!stdout(write(solid, &[])).contains("slicer"), "{solid}");
        assert!(fs::read(folder.path().join("a.3mf")).unwrap().starts_with(b"PK"));
    }
}
