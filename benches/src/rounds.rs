//! Samples that are taken in turns, so that a machine whose speed drifts slows all alike.

use fastrand::Rng;

use crate::Result;

/// One figure for each peer and round.
pub type Samples = Vec<Vec<f64>>;

/// Each round runs every peer once, in a new order, so that none always follows the same one.
pub fn interleave<T: Copy, const N: usize>(
    peers: &[T],
    rounds: usize,
    mut sample: impl FnMut(T) -> Result<[f64; N]>,
) -> Result<[Samples; N]> {
    let mut results: [Samples; N] = std::array::from_fn(|_| vec![Vec::new(); peers.len()]);
    let mut order: Vec<usize> = (0..peers.len()).collect();
    let mut random = Rng::with_seed(0);
    for _ in 0..rounds {
        random.shuffle(&mut order);
        for &index in &order {
            for (samples, figure) in results.iter_mut().zip(sample(peers[index])?) {
                samples[index].push(figure);
            }
        }
    }
    Ok(results)
}
