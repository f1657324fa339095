use super::{Ledger, Tool};

const BOX: usize = 1000;

/// How often in 10,000 boxes a tool runs, if it costs ten boxes and gains so many bits.
fn uses(bits: f64) -> usize {
    let mut ledger = Ledger::default().divide(1, 0, BOX, 20);
    let mut runs =
        || ledger.affords(Tool::Relaxation, 0).then(|| ledger.enter(Tool::Relaxation, 0, 10 * BOX, bits));
    (0..10_000).filter_map(|_| runs()).count()
}

#[test]
fn a_tool_that_pays_always_runs_and_one_that_does_not_takes_a_small_share() {
    assert_eq!(uses(0.5), 10_000);
    assert!((10..=30).contains(&uses(0.0)));
}

#[test]
fn tasks_share_a_debt_and_hand_it_back() {
    let mut ledger = Ledger::default();
    ledger.enter(Tool::Shaving, 3, 4 * BOX, 0.0);
    let mut task = ledger.divide(4, 0, BOX, 20);
    assert!(task.is_in_debt(Tool::Shaving, 3) && !task.is_in_debt(Tool::Shaving, 2));
    (0..4).for_each(|_| ledger.absorb(&task));
    assert_eq!(*ledger.account(Tool::Shaving, 3), -4.0 * BOX as f32);
}

#[test]
fn the_plan_favours_the_splits_and_the_tool_that_have_gained() {
    let mut ledger = Ledger::default();
    (0..50).for_each(|i| ledger.enter_split(i % 2, 3, if i % 2 == 0 { 3.0 } else { 0.5 }));
    ledger.enter(Tool::Shaving, 1, BOX, 1.0);
    ledger.enter(Tool::Relaxation, 1, BOX, 2.0);
    let plan = ledger.divide(1, 0, BOX, 3).plan;
    assert!(plan.weights[0] > 1.0 && plan.weights[1] < 1.0 && plan.weights[2] == 1.0 && !plan.shaves_first);
}
