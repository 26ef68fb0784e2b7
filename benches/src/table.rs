//! Medians, and tables of them in Markdown.

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}

/// The median over the rounds of each round's own ratio, from which a drift in speed cancels out.
pub fn median_ratio(above: &[f64], below: &[f64]) -> f64 {
    median(above.iter().zip(below).map(|(above, below)| above / below))
}

pub fn column(heading: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    std::iter::once(heading.to_owned()).chain(cells).collect()
}

/// Prints a row for each of `names`, which has taken `seconds` for `bytes` in each round: its
/// speed, and how many times as fast as the first it is.
pub fn print_speeds(title: &str, names: &[&str], bytes: usize, seconds: &[Vec<f64>]) {
    let speed =
        |each: &Vec<f64>| format!("{:.0}", bytes as f64 / 1e6 / median(each.iter().copied()));
    let ratio = |each: &Vec<f64>| format!("{:.2}", median_ratio(&seconds[0], each));
    let columns: [Vec<String>; 3] = [
        column("", names.iter().map(|&name| name.to_owned())),
        column("MB/s", seconds.iter().map(speed)),
        column("ratio", seconds.iter().map(ratio)),
    ];
    print(
        &format!("{title} Medians of {} rounds.", seconds[0].len()),
        &columns,
    );
}

/// Prints columns of cells, each with its heading first.
pub fn print(title: &str, columns: &[Vec<String>]) {
    let widths: Vec<usize> = columns
        .iter()
        .map(|column| {
            column
                .iter()
                .map(|cell| cell.chars().count())
                .fold(3, usize::max)
        })
        .collect();
    println!("\n{title}\n");
    for row in 0..columns[0].len() {
        print!("| {:1$} |", columns[0][row], widths[0]);
        for (column, width) in columns.iter().zip(&widths).skip(1) {
            print!(" {:>width$} |", column[row]);
        }
        println!();
        if row == 0 {
            let rules: Vec<String> = widths.iter().map(|width| "-".repeat(width + 1)).collect();
            println!("|{}-|{}:|", rules[0], rules[1..].join(":|"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_taken_within_a_round() {
        assert_eq!(median([9.0, 1.0, 2.0, 4.0]), 3.0);
        assert_eq!(median_ratio(&[2.0, 8.0, 9.0], &[1.0, 4.0, 1.0]), 2.0);
    }
}
