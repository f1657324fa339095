//! SVG pictures, checked by the curves, marks and labels in them.

#![cfg(feature = "plot")]

use vroots::{Format, Problem, Solution, Solver, solve};

const FIRST_CURVE: &str = "#0072B2";
const SECOND_CURVE: &str = "#E69F00";
const SHADE: &str = "#E2E2E2";

fn picture(text: &str) -> String {
    let problem = Problem::parse(text, Format::Detect).unwrap();
    problem.plot(&Solver::new().max_boxes(2000).solve(&problem).unwrap()).unwrap()
}

fn elements<'a>(svg: &'a str, name: &str, colour: &str) -> Vec<&'a str> {
    svg.split('<').filter(|element| element.starts_with(name) && element.contains(colour)).collect()
}

fn numbers(element: &str, attribute: &str) -> Vec<f64> {
    let value = element.split_once(&format!(" {attribute}=\"")).unwrap().1.split('"').next().unwrap();
    value.split([' ', ',']).filter_map(|number| number.parse().ok()).collect()
}

fn labels(svg: &str) -> Vec<&str> {
    elements(svg, "text", "").into_iter().map(|element| element.split_once('>').unwrap().1.trim()).collect()
}

fn distance_to(curve: &str, [x, y]: [f64; 2]) -> f64 {
    let to_segment = |ends: &[f64]| {
        let (dx, dy) = (ends[2] - ends[0], ends[3] - ends[1]);
        let along = (((x - ends[0]) * dx + (y - ends[1]) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (ends[0] + along * dx - x).hypot(ends[1] + along * dy - y)
    };
    numbers(curve, "points").windows(4).step_by(2).map(to_segment).fold(f64::INFINITY, f64::min)
}

#[test]
fn roots_are_marked_where_the_curves_cross() {
    let svg = picture("x in [-2, 3]; y in [-1.5, 2]; x^2 + y^2 = 1; y = sin(x) + 0.3");
    // The legend is drawn last.
    let [first, second, _legend] = elements(&svg, "circle", "")[..] else { panic!("expected two roots") };
    for colour in [FIRST_CURVE, SECOND_CURVE] {
        let [curve, _legend] = elements(&svg, "polyline", colour)[..] else { panic!("expected one piece") };
        for mark in [first, second] {
            assert!(distance_to(curve, [numbers(mark, "cx")[0], numbers(mark, "cy")[0]]) < 3.0);
        }
    }
}

#[test]
fn a_curve_breaks_at_poles_and_jumps() {
    let pieces = |text| elements(&picture(text), "polyline", FIRST_CURVE).len();
    assert_eq!(pieces("x in [0, 10]; tan(x)"), 4);
    assert_eq!(pieces("x in [-1, 1.1]; atan(1/x)"), 2);
    // The hyperbola's two branches and the legend, with no line along x = 0.
    assert_eq!(pieces("x in [-2, 2.1]; y in [-2, 2]; y = 1/x; x = y"), 3);
}

#[test]
fn parts_that_can_hold_no_root_are_shaded() {
    for (text, label) in [
        ("x in [-2, 2]; log(x)", "undefined"),
        ("x in [-2, 2]; y in [0, 2]; x = y; y = 1; x > 0", "excluded"),
    ] {
        let svg = picture(text);
        assert!(labels(&svg).contains(&label));
        assert_eq!(elements(&svg, "rect", SHADE).len(), 2);
    }
    assert!(elements(&picture("x in [1, 2]; log(x)"), "rect", SHADE).is_empty());
}

#[test]
fn the_legend_names_each_status() {
    let problem: Problem = "x in [-inf, 2]; y in [-inf, inf]; x; y".parse().unwrap();
    let svg = problem.plot(&Solution::from_json(include_str!("data/format-1/answer.json")).unwrap()).unwrap();
    assert!(labels(&svg).ends_with(&["unique", "undecided", "pending", "boundary"]));
}

#[test]
fn axes_suit_any_scale() {
    for (text, tick) in [
        ("x in [-inf, inf]; x^2 - x", "0.8"),
        ("x in [-1e8, 1e8]; x^2 - x", "0.8"),
        ("x in [5, inf]; exp(-x) + 1", "10"),
        ("x in [-1e308, 1e308]; x/x", "0"),
        ("x in [0, 1e-200]; 1e200*x - 0.5", "5e-201"),
        ("x in [1, 1]; x - 1", "1"),
        ("x in [0, 800]; exp(x) - 2", "400"),
        ("x in [0, 1]; sqrt(-1 - x)", "0.4"),
        ("x in [0, 1]; 0*x", "0.4"),
        ("x in [0, 0]; y in [1e305, inf]; x; y", "0.5"),
    ] {
        let svg = picture(text);
        assert!(labels(&svg).contains(&tick), "{text}: {:?}", labels(&svg));
        assert!(svg.len() < 100_000 && !svg.contains("NaN"), "{text}");
    }
}

#[test]
fn names_stay_text() {
    let svg = picture(r#"{"variables": {"<script>&\u0001": [0, 1]}, "equations": [{"power": [-1, 2]}]}"#);
    assert!(labels(&svg).contains(&"&lt;script&gt;&amp;\\u{1}"), "{:?}", labels(&svg));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let three: Problem = "x in [0, 1]; y in [0, 1]; z in [0, 1]; x; y; z".parse().unwrap();
    let solution = solve(&three).unwrap();
    assert!(
        three.plot(&solution).unwrap_err().to_string().contains("1 or 2 variables, but the problem has 3")
    );
    let other: Problem = "x in [0, 1]; x".parse().unwrap();
    assert!(other.plot(&solution).unwrap_err().to_string().contains("other variables"));
}

#[test]
fn counts_stand_beside_their_marks_where_there_is_room() {
    let answer = Solution::from_json(include_str!("data/format-1/counts.json")).unwrap();
    let svg = |text: &str| text.parse::<Problem>().unwrap().plot(&answer).unwrap();
    let counts = ["×2", "≥1", "×5", "=2", "1–3", "≤2"];
    assert!(labels(&svg("x in [-1.2, 2.1]; x")).windows(6).any(|run| run == counts));
    let crowded = svg("x in [-200, 200]; x");
    assert_eq!(
        counts.map(|count| labels(&crowded).contains(&count)),
        [true, false, false, false, false, false]
    );
}

const BRANCH: &str = "#A6CEEA";
const UNDECIDED: &str = "#CC2529";

fn centres(svg: &str) -> Vec<[f64; 2]> {
    elements(svg, "circle", "").iter().map(|mark| [numbers(mark, "cx")[0], numbers(mark, "cy")[0]]).collect()
}

#[test]
fn the_complex_plane_is_to_scale() {
    for rectangle in ["[-6, 6] + i*[-2, 2]", "[-2, 2] + i*[-5, 3]"] {
        let svg = picture(&format!("z in {rectangle}; z^4 = 1"));
        let [left, bottom, top, right, _legend] = centres(&svg)[..] else { panic!("expected four roots") };
        assert!(((right[0] - left[0]) / (bottom[1] - top[1]).abs() - 1.0).abs() < 0.01, "{rectangle}");
        assert!(["Re z", "Im z", "Re f = 0", "Im f = 0"].iter().all(|label| labels(&svg).contains(label)));
    }
}

#[test]
fn a_cut_is_no_zero_curve_and_a_thicket_is_left_out() {
    // The real part is zero nowhere, and the imaginary part changes its sign only across the cut.
    let svg = picture("z in [-3, -1] + i*[-1, 1.1]; sqrt(z) + 5");
    let curves = elements(&svg, "polyline", "").into_iter().filter(|line| !line.contains("#000000"));
    assert_eq!(curves.count(), 2, "only the legend's");
    let crowded = picture("s in [-8, 2] + i*[-300, 300]; s + 1 + 2*exp(-s)");
    assert!(!labels(&crowded).contains(&"Re f = 0"));
}

#[test]
fn a_diagram_has_its_branches_and_folds() {
    let svg = picture("x in [-30, 30]; parameter p in [-1, 1]; x^3 - x = p");
    assert!(labels(&svg).starts_with(&["x", "p"]) && labels(&svg).ends_with(&["undecided", "branch"]));
    assert!(!labels(&svg).contains(&"10"), "it is not zoomed");
    // Two strokes for each fold, and for the legend.
    assert_eq!(elements(&svg, "line", UNDECIDED).len(), 6);
    let (boxes, curves) = (elements(&svg, "rect", BRANCH), elements(&svg, "polyline", FIRST_CURVE));
    for element in &boxes[..boxes.len() - 1] {
        let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| numbers(element, name)[0]);
        let centre = [x + width / 2.0, y + height / 2.0];
        assert!(curves.iter().any(|curve| distance_to(curve, centre) < 12.0), "{element}");
    }
}

#[test]
fn each_unknown_has_a_panel_and_further_parameters_give_lines_at_their_bounds() {
    let svg =
        picture("parameter p in [1, 2]; u in [0, 9]; v in [0, 9]; parameter q in [1, 2]; u = p*q; v = u + 1");
    let names: Vec<&str> =
        labels(&svg).into_iter().filter(|label| ["p", "q", "u", "v"].contains(label)).collect();
    assert_eq!(names, ["u", "v", "p"]);
    assert!(elements(&svg, "polyline", FIRST_CURVE).len() > 4);
}

#[test]
fn a_curve_has_its_boxes_and_a_surplus_equation_its_curve() {
    assert!(elements(&picture("x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1"), "rect", BRANCH).len() > 20);
    for text in ["x in [-1, 1]; x; x^3; sin(x)", "x in [-1, 1]; y in [-1, 2]; x; y; x + y"] {
        assert!(labels(&picture(text)).ends_with(&["equation 1", "equation 2", "equation 3", "unique"]));
    }
    assert!(labels(&picture("x in [-1, 1]; x; 2*x; 3*x; 4*x; 5*x; 6*x; 7*x")).contains(&"7 equations"));
}

#[test]
fn a_family_at_any_scale_has_a_picture() {
    for text in [
        "x in [-inf, inf]; parameter p in [0, 1]; x*p = 1",
        "x in [-1, 1]; parameter p in [-inf, inf]; x = p",
        "x in [0, 9]; parameter p in [2, 2]; x = p",
        "x in [0, 1]; parameter p in [2, 3]; x = p",
        "x in [-1, 1]; parameter p in [2, 3]; x*p",
        "x in [-1, 1]; y in [0, 1]; parameter p in [0, 1]; x + y = p",
        "x in [-1, 1]; parameter p in [0, 1]; x = p; x = 1 - p",
        "z in [-2, 2] + i*[-2, 2]; abs(z) = 1",
    ] {
        let svg = picture(text);
        assert!(svg.len() < 300_000 && !svg.contains("NaN"), "{text}");
    }
}

#[test]
fn a_problem_with_no_picture_is_refused_before_the_search() {
    let five = "a in [0, 1]; b in [0, 1]; c in [0, 1]; d in [0, 1]; f in [0, 1]; parameter p in [0, 1]; a; b; c; d; f = p";
    for (text, cause) in [
        ("z in [0, 1] + i*[0, 1]; w in [0, 1] + i*[0, 1]; z; w", "has 4; a complex unknown counts as two"),
        (five, "over a parameter shows at most 4 unknowns, but the problem has 5"),
    ] {
        assert!(text.parse::<Problem>().unwrap().check_plot().unwrap_err().to_string().contains(cause));
    }
}
