//! `moonlet inspect`: queries a running game.

use super::Verdict;

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_options: &Options) -> Verdict {
    Ok(false)
}
