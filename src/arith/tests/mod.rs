//! Every enclosure holds the exact value, and is not needlessly wide.

mod ball;
mod ball_functions;
mod complex;
mod constant;
mod enclosure;
mod exact;
mod growth;
mod hazards;
mod interval;
mod kernels;
mod laurent;
mod preimage;
mod round;
mod scaled;
mod stored;
mod taylor;
