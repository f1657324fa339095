//! Root lists as people export them.

use ndarray_npy::{WritableElement, WriteNpyExt};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vroots::ndarray::{Array, Array2, Dimension, arr0, array};
use vroots::{FloatSolver, Problem, RootList};

const POINTS: [[f64; 2]; 2] = [[0.5, -0.25], [-1.0, 0.0015]];

fn problem(n: usize) -> Problem {
    ["x in [-2, 2] \n x^2 = 2", "x in [-2, 2] \n y in [-2, 2] \n x^2 = 2 \n y = x/3"][n - 1].parse().unwrap()
}

#[track_caller]
fn read(n: usize, content: impl AsRef<[u8]>) -> RootList {
    RootList::parse(&content, &problem(n))
        .unwrap_or_else(|error| panic!("{error} in {:?}", String::from_utf8_lossy(content.as_ref())))
}

fn refusal(n: usize, content: impl AsRef<[u8]>) -> String {
    RootList::parse(content, &problem(n)).unwrap_err().to_string()
}

fn npy<T: WritableElement, D: Dimension>(array: Array<T, D>) -> Vec<u8> {
    let mut bytes = Vec::new();
    array.write_npy(&mut bytes).unwrap();
    bytes
}

#[test]
fn text_in_every_usual_form_reads_alike() {
    for text in [
        "0.5,-0.25\n-1,0.0015\n",
        "\u{feff}x,y\r\n0.5, -0.25\r\n\r\n-1, 1.5E-3,\r\n,\r\n",
        "y\tx\r-0.25\t.5\r0.0015\t-1",
        "   5.0000e-01  -2.5000e-01\n  -1.0000e+00   1.5000D-03\n",
        "sep=;\nX;Y\n0,5;\u{2212}0,25\n-1;0,0015\n",
        "0,5;-0,25\n-1;1,5e-3\n",
        "0,5 -0,25\n-1 0,0015\n",
        "\"0,5\",\"-0,25\"\n\"-1\",\"0,0015\"\n",
        "Roots of run 12\n\nfirst,second\n0.5,-0.25\n% a remark\n-1,1.5*^-3\n",
        "# y x\n-0.25 0.5\n0.0015 -1\n",
        ",0,1\n0,0.5,-0.25\n1,-1,0.0015\n",
        "\"\",\"V1\",\"V2\"\n\"1\",0.5,-0.25\n\"2\",-1,0.0015\n",
        "\"y\" \"x\"\n\"1\" -0.25 0.5\n\"2\" 0.0015 -1\n",
        "name,x,y,note\nA,0.5,-0.25,\"good, I think\"\nname,x,y,note\nB,-1,0.0015\n",
        "[[0.5, -0.25], [-1, 0.0015]]",
        r#"[{"y": -0.25, "x": 0.5}, {"x": "-1", "y": 0.0015}]"#,
        r#"{"roots": [{"point": [0.5, -0.25]}, {"point": [-1, 0.0015]}]}"#,
        r#"{"x": [0.5, -1], "y": {"0": -0.25, "1": 0.0015}}"#,
    ] {
        assert_eq!(read(2, text).points(), POINTS, "{text:?}");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(2, utf16).points(), POINTS, "{text:?}");
    }
}

#[test]
fn one_variable_needs_no_rows() {
    for text in
        ["0.5\n-1\n", "0,5\n-1\n", "x\n0,5\n-1\n", "root\n0.5\n-1", "x,residual\n0.5,0\n-1,0", "[0.5, -1]"]
    {
        assert_eq!(read(1, text).points(), [[0.5], [-1.0]], "{text:?}");
    }
    assert_eq!(read(1, npy(array![0.5, -1.0])).points(), [[0.5], [-1.0]]);
    assert_eq!(read(1, npy(arr0(0.5))).points(), [[0.5]]);
}

#[test]
fn a_list_may_be_empty() {
    for text in ["", "\n\n", "x,y\n", "a;b\n", "# none\n", "[]", r#"{"roots": []}"#] {
        assert_eq!(read(2, text), RootList::default(), "{text:?}");
    }
    assert_eq!(read(2, npy(Array2::<f64>::zeros((0, 2)))), RootList::default());
}

#[test]
fn numpy_arrays_read_in_either_order_and_several_types() {
    assert_eq!(read(2, npy(Array2::from(POINTS.to_vec()))).points(), POINTS);
    assert_eq!(read(2, npy(array![[0.5, -1.0], [-0.25, 0.0015]].reversed_axes())).points(), POINTS);
    assert_eq!(read(2, npy(array![0.5_f32, -0.25])).points(), &POINTS[..1]);
    assert_eq!(read(2, npy(array![[1_i64, -2]])).points(), [[1.0, -2.0]]);
}

#[test]
fn a_box_of_our_json_is_listed_once_for_each_root_that_it_must_hold() {
    let json = include_str!("data/format-1/counts.json");
    let list = read(1, json);
    assert_eq!(list.points().concat(), [-1.0, -0.5, 0.0, 0.125, 0.125, 0.75, 1.5, 2.0]);
    assert_eq!(list.boxes().unwrap()[3], list.boxes().unwrap()[4]);
    assert!(refusal(1, json.replace(r#""at_least":2"#, r#""at_least":4000000000"#)).contains("too large"));
    let csv = vroots::Solution::from_json(json).unwrap().to_csv();
    assert_eq!(read(1, csv).points().concat(), [-1.0, -0.5, 0.0, 0.125, 0.75, 1.5, 2.0]);
}

#[test]
fn our_own_answers_read_back_with_their_boxes() {
    let (float, proved) =
        (FloatSolver::new().solve(&problem(2)).unwrap(), vroots::solve(&problem(2)).unwrap());
    assert_eq!(read(2, float.to_json()), RootList::from(&float));
    assert_eq!(read(2, float.to_csv()), RootList::from(&float));
    assert_eq!(read(2, proved.to_csv()), read(2, proved.to_json()));
    let apart = read(1, r#"{"roots": [1], "boxes": [[0, "inf"]]}"#);
    assert_eq!(apart, RootList::from_points([[1.0]]).with_boxes([[[0.0, f64::INFINITY]]]));
}

#[test]
fn refusals_name_the_place_and_the_cause() {
    for (text, expected) in [
        ("x,y\n\n0.5,0.25\n0.5,oops\n", "line 4, column 5: `oops` is not a number"),
        ("0.5,oops\n1,2\n", "line 1, column 5: `oops` is not a number"),
        ("oops,0.5\n1,2\n", "line 1, column 1: `oops` is not a number"),
        ("1,2\n#N/A,0.5\n", "line 2, column 1: `#N/A` is not a number"),
        ("1,2\n,0.5\n", "line 2, column 1: a value is missing"),
        (",0.5\n1,2\n", "line 1, column 1: a value is missing"),
        ("1,2,3\n4,5,6\n", "line 1, column 1: 3 values for 2 variables; if each column is a root, transpose"),
        ("1,2\n3\n4,5", "line 2, column 1: 1 value for 2 variables"),
        ("x,y,z\n1,2,3,4\n", "line 2, column 1: 4 values under a header of 3 columns"),
        ("0.5;1,234\n", "line 1, column 5: decimal points and decimal commas are mixed"),
        ("1+2j,3\n", "line 1, column 1: `1+2j` is not a number; list only real roots"),
        ("Dear reader,\nhere are no roots.\n", "line 1, column 1: expected a header"),
        ("[[1, 2],\n [3 4]]", "line 2, column 5: this is not JSON"),
        ("[[1, 2], [3]]", "root 2: 1 value for 2 variables"),
        (r#"[{"x": 1}]"#, "root 1: it has neither `point` nor `y`"),
        (
            r#"{"variables": ["y", "x"], "roots": []}"#,
            "the list has the problem's variables in another order",
        ),
        ("PK\x03\x04", "this is a zip archive"),
    ] {
        let message = refusal(2, text);
        assert!(message.starts_with(expected), "{text:?}: {message}");
    }
    assert!(refusal(2, npy(Array2::<f64>::zeros((2, 5)))).contains("transpose"));
    assert!(refusal(2, npy(array![[true, false]])).contains("its type is '|b1'"));
    assert!(refusal(2, &npy(Array2::<f64>::zeros((500, 2)))[..200]).contains("too short"));
    assert!(refusal(2, [&b"\x93NUMPY\x01\x00\xff\x00"[..], &[b'('; 255]].concat()).contains("plain numbers"));
}

const ONE_COMPLEX: &str = "z in [-2, 2] + i*[-2, 2]; z";
const MIXED: &str = "t in [-2, 2]; z in [-2, 2] + i*[-2, 2]; z; t";

fn points(problem: &str, content: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    let list = RootList::parse(content, &problem.parse().unwrap());
    list.map(|list| list.points().concat()).map_err(|error| error.to_string())
}

#[test]
fn complex_numbers_in_every_usual_form_read_alike() {
    for text in [
        "0,1\n0.5,-0.25\n-1,0\n",
        "im(z),re(z)\n1,0\n-0.25,0.5\n0,-1\n",
        "real imag\n0 1\n0.5 -0.25\n-1 0\n",
        "1j\n(0.5-0.25j)\n(-1+0j)\n",
        ",z\n0,1j\n1,(0.5-0.25j)\n2,(-1+0j)\n",
        " (0.0e+00+1.0e+00j)\n (5.0e-01+-2.5e-01j)\n (-1.0e+00+0.0e+00j)\n",
        "   0.0000 + 1.0000i\n   0.5000 - 0.2500i\n  -1.0000 + 0.0000i\n",
        "\"x\"\n\"1\" 0+1i\n\"2\" 0.5-0.25i\n\"3\" -1+0i\n",
        "0.0 + 1.0im\n0.5 - 0.25im\n-1\n",
        "I\n0.5 - 0.25*I\n-1\n",
        "z;note\ni;a\n0,5\u{2212}0,25i;b\n-1;c\n",
        r#"["1j", "(0.5-0.25j)", -1]"#,
        r#"[[0, 1], [0.5, -0.25], [-1, 0]]"#,
        r#"[{"re": 0, "im": 1}, {"real": 0.5, "imag": -0.25}, {"z": "-1"}]"#,
        r#"{"z": ["1i", [0.5, -0.25], -1]}"#,
        r#"{"re(z)": [0, 0.5, -1], "im(z)": [1, -0.25, 0]}"#,
    ] {
        assert_eq!(points(ONE_COMPLEX, text), Ok(vec![0.0, 1.0, 0.5, -0.25, -1.0, 0.0]), "{text:?}");
    }
    for text in
        ["1,2,3", "1, 2+3j", "1+0j 2+3j", "z,t\n2 + 3i,1", r#"[1, "2+3j"]"#, "[[1, [2, 3]]]", "[1, 2, 3]"]
    {
        assert_eq!(points(MIXED, text), Ok(vec![1.0, 2.0, 3.0]), "{text:?}");
    }
}

#[test]
fn a_flat_list_for_one_complex_unknown_is_of_real_roots() {
    for content in
        [b"1\n-1\n".to_vec(), b",z\n0,1\n1,-1\n".to_vec(), b"[1, -1]".to_vec(), npy(array![1.0, -1.0])]
    {
        assert_eq!(points(ONE_COMPLEX, content), Ok(vec![1.0, 0.0, -1.0, 0.0]));
    }
    assert_eq!(points(ONE_COMPLEX, npy(array![[1.0, -1.0]])), Ok(vec![1.0, -1.0]));
}

#[test]
fn complex_arrays_are_read_and_a_real_unknown_takes_no_imaginary_part() {
    let complex = |shape: &str, parts: &[f64]| {
        let header = format!("{{'descr': '<c16', 'fortran_order': False, 'shape': {shape}}}\n");
        let data: Vec<u8> = parts.iter().flat_map(|part| part.to_le_bytes()).collect();
        [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), &data].concat()
    };
    assert_eq!(points(ONE_COMPLEX, complex("(2,)", &[1.0, 2.0, 3.0, 4.0])), Ok(vec![1.0, 2.0, 3.0, 4.0]));
    assert_eq!(points(MIXED, complex("(1, 2)", &[1.0, 0.0, 3.0, 4.0])), Ok(vec![1.0, 3.0, 4.0]));
    for (problem, content, cause) in [
        (MIXED, complex("(1, 2)", &[1.0, 2.0, 3.0, 4.0]), "root 1 has a complex value for `t`"),
        (ONE_COMPLEX, complex("(2,)", &[1.0, 2.0, 3.0]), "does not fit its shape"),
        (MIXED, b"1j,2j".to_vec(), "`1j` is not a real number, as `t` must be"),
        (ONE_COMPLEX, b"1j\n1+2+3j".to_vec(), "line 2, column 1: `1+2+3j` is not a number"),
    ] {
        let message = points(problem, content).unwrap_err();
        assert!(message.contains(cause) && !message.contains("only real roots"), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 512, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn doubles_survive_every_delimiter(
        points in prop::collection::vec(prop::array::uniform2(prop::num::f64::NORMAL), 0..4),
        delimiter in prop::sample::select(vec![",", ", ", ";", "\t", "  "]),
    ) {
        let text: String = points.iter().map(|[x, y]| format!("{x:?}{delimiter}{y:e}\n")).collect();
        prop_assert_eq!(read(2, text), RootList::from_points(points));
    }

    #[test]
    fn any_text_gives_points_of_the_right_length_or_a_message(text in "[xy01.,;\" \t\r\n#e\\[\\]-]{0,24}", n in 1..=2_usize) {
        match RootList::parse(text, &problem(n)) {
            Ok(list) => prop_assert!(list.points().iter().all(|point| point.len() == n)),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}

#[test]
fn units_and_markdown_are_skipped() {
    for text in [
        "x,y\nm,s\n0.5,-0.25\n-1,0.0015\n",
        "y;x\n(1/s);[°C]\n-0,25;0,5\n0,0015;-1\n",
        "x\ty\n-\t%\n0.5\t-0.25\n-1\t0.0015\n",
        "first,second\n(m),(m/s^2)\n0.5,-0.25\n-1,0.0015\n",
        "name,x,y\n,m,m\nA,0.5,-0.25\nB,-1,0.0015\n",
        "```csv\nx,y\n0.5,-0.25\n-1,0.0015\n```\n",
        "~~~\r\n0.5 -0.25\r\n-1 0.0015\r\n~~~",
        "``` json\n[[0.5, -0.25], [-1, 0.0015]]\n```\n",
        "| y | x |\n|---|--:|\n| -0.25 | 0.5 |\n| 0.0015 | -1 |\n",
    ] {
        assert_eq!(read(2, text).points(), POINTS, "{text:?}");
    }
}

#[test]
fn a_faulty_row_is_not_taken_for_units() {
    for (text, line) in
        [("x,y\n0.5,m\n", 2), ("x,y\n1x,2y\n", 2), ("x,y\npi,pi\n", 2), ("```\nx,y\n1,2\nm,s\n```", 4)]
    {
        let message = refusal(2, text);
        assert!(message.starts_with(&format!("line {line},")), "{text:?} gave {message}");
    }
}
