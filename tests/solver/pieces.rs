use vroots::rug::Rational;
use vroots::{Solution, Solver, Status, Stop};

use crate::support::{check_guarantee, count, problem};

/// The first cuts of [0, 2048] fall at 978 on both axes, where a root is.
const GRID: &str = "x in [0, 2048]; y in [0, 2048]; sin(pi*(x - 978)/500); sin(pi*(y - 978)/700)";

fn grid_roots() -> Vec<Vec<Rational>> {
    [478, 978, 1478, 1978].iter().flat_map(|&x| [278, 978, 1678].map(|y| vec![x.into(), y.into()])).collect()
}

fn solve_pieces(count: usize) -> Vec<Option<Solution>> {
    // Pieces travel between machines as JSON.
    let piece = |index| Solver::new().solve_piece(&problem(GRID), index, count).unwrap().to_json();
    (0..count).map(|index| Some(Solution::from_json(piece(index)).unwrap())).collect()
}

#[test]
fn a_root_on_a_cut_appears_once() {
    for pieces in [1, 2, 4, 7, 32].map(solve_pieces) {
        let found: usize = pieces.iter().flatten().map(|piece| piece.roots().len()).sum();
        assert!(pieces.len() == 1 || found > 12, "the test needs a root on a cut");
        let merged = Solver::new().merge(&problem(GRID), &pieces).unwrap();
        assert_eq!(
            (merged.is_complete(), count(&merged, Status::Unique), merged.roots().len()),
            (true, 12, 12)
        );
        assert_eq!(check_guarantee(&merged, &grid_roots()), Ok(()));
    }
}

#[test]
fn a_missing_piece_comes_back_pending() {
    let mut pieces = solve_pieces(5);
    pieces[3] = None;
    let merged = Solver::new().merge(&problem(GRID), &pieces).unwrap();
    assert_eq!((merged.stop(), count(&merged, Status::Pending)), (Some(Stop::MissingPiece), 1));
    assert_eq!(check_guarantee(&merged, &grid_roots()), Ok(()));
}

#[test]
fn pieces_that_do_not_fit_are_refused() {
    let solver = Solver::new();
    assert!(solver.solve_piece(&problem(GRID), 2, 2).is_err());
    assert!(solver.merge(&problem(GRID), &[]).is_err());
    assert!(solver.merge(&problem("z in [0, 1]; z"), &solve_pieces(2)).is_err());
}
