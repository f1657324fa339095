//! Which columns of a table hold the coordinates and the bounds.

/// The endings that name the bounds of a variable, as in `x_lower`.
const BOUNDS: [[&str; 2]; 3] = [["_lower", "_upper"], ["_lo", "_hi"], ["_min", "_max"]];
/// What tools call a first column that numbers the rows.
const ROW_LABELS: [&str; 6] = ["", "#", "index", "id", "row", "unnamed: 0"];

#[derive(Debug)]
pub(super) struct Columns {
    pub(super) point: Vec<usize>,
    pub(super) bounds: Option<Vec<[usize; 2]>>,
    /// How many fields a row may have.
    pub(super) width: usize,
    pub(super) are_named: bool,
}

impl Columns {
    /// The columns by name, if the header names every variable. Case counts only to break a tie.
    pub(super) fn named(header: &[String], variables: &[String]) -> Option<Self> {
        let find = |name: &str| {
            let in_any_case =
                |field: &String| !variables.contains(field) && field.to_lowercase() == name.to_lowercase();
            header.iter().position(|field| field == name).or_else(|| header.iter().position(in_any_case))
        };
        let point = variables.iter().map(|name| find(name)).collect::<Option<_>>()?;
        let bounds_of = |name: &String| {
            BOUNDS
                .iter()
                .find_map(|[lo, hi]| Some([find(&format!("{name}{lo}"))?, find(&format!("{name}{hi}"))?]))
        };
        Some(Self {
            point,
            bounds: variables.iter().map(bounds_of).collect(),
            width: header.len(),
            are_named: true,
        })
    }

    /// The columns in the problem's order, after the rows' labels if the header shows any.
    pub(super) fn in_order(header: &[String], n: usize) -> Self {
        let is_labelled = header.len() == n + 1 && ROW_LABELS.contains(&header[0].to_lowercase().as_str());
        let first = usize::from(is_labelled);
        Self { point: (first..first + n).collect(), bounds: None, width: first + n, are_named: false }
    }
}
