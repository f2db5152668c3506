//! Benchmarks. Every comparison is a ratio of two measurements from the same run.

mod extraction;
mod growth;
mod patterns;
mod peer;
mod process;
mod scaling;
mod sizes;
mod words;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use process::Bench;
pub(crate) use process::measure;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder of automata, for sizes; its subfolders get a row each
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// A folder of right answers, for the widths of other converters and the pairs of the inclusion benchmark
    #[arg(long, value_name = "DIR")]
    keys: Option<PathBuf>,
    /// The `vata` program of libvata, to run side by side on the automata that the pairs name
    #[arg(long, value_name = "PATH", requires_all = ["corpus", "keys"])]
    vata: Option<PathBuf>,
    /// The program of extraction-gym, to run side by side on the e-graphs of the corpus
    #[arg(long, value_name = "PATH", requires = "corpus")]
    extraction_gym: Option<PathBuf>,
    /// An earlier release's `kleene`, to run `minimize` side by side on each folder of the corpus
    #[arg(long, value_name = "PATH", requires = "corpus")]
    earlier: Option<PathBuf>,
    /// The steps of the smaller member of each family, for growth
    #[arg(long, value_name = "N", default_value_t = 2_000)]
    steps: usize,
    /// Measure the growth of only these commands
    #[arg(long, value_name = "COMMAND", value_delimiter = ',')]
    commands: Vec<String>,
    /// Run only these parts
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    Scaling,
    Growth,
    Threads,
    Hard,
    Sizes,
    Patterns,
    Words,
    Peer,
    Minimize,
    Extraction,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let bench = Bench::new()?;
    for part in Part::value_variants()
        .iter()
        .filter(|part| args.only.is_empty() || args.only.contains(part))
    {
        match (part, &args.vata, args.corpus.as_deref().zip(args.keys.as_deref())) {
            (Part::Scaling, ..) => scaling::chain(&bench)?,
            (Part::Growth, ..) => growth::run(&bench, args.steps, &args.commands)?,
            (Part::Words, _, Some((corpus, keys))) => words::run(&bench, corpus, keys)?,
            (Part::Words, ..) => {
                println!("The widths of regular expressions need --corpus and --keys.")
            }
            (Part::Minimize, ..) => match args.earlier.as_deref().zip(args.corpus.as_deref()) {
                Some((earlier, corpus)) => peer::minimize(&bench, earlier, corpus)?,
                None => {
                    println!("The comparison with an earlier release needs --earlier and --corpus.")
                }
            },
            (Part::Extraction, ..) => {
                match args.extraction_gym.as_deref().zip(args.corpus.as_deref()) {
                    Some((gym, corpus)) => extraction::run(&bench, gym, corpus)?,
                    None => println!(
                        "The comparison of extraction needs --extraction-gym and --corpus."
                    ),
                }
            }
            (Part::Threads, ..) => scaling::threads()?,
            (Part::Patterns, ..) => patterns::run()?,
            (Part::Hard, ..) => sizes::hard(&bench)?,
            (Part::Sizes, ..) => sizes::efforts(&bench, args.corpus.as_deref())?,
            (Part::Peer, Some(vata), Some((corpus, keys))) => {
                peer::run(&bench, vata, corpus, keys)?
            }
            (Part::Peer, ..) => {
                println!("The comparison with libvata needs --vata, --corpus and --keys.")
            }
        }
    }
    Ok(())
}
