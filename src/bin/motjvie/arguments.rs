//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use motjvie::Start;

/// The scenario files, and what the command line adds to them.
pub struct Input {
    /// One, unless they are to be run.
    pub scenarios: Vec<PathBuf>,
    pub plugins: Vec<(String, PathBuf)>,
    pub threads: Option<usize>,
}

pub enum Action {
    New {
        path: Option<PathBuf>,
        is_march: bool,
    },
    Run {
        input: Input,
        out: Option<PathBuf>,
        start: Start,
    },
    Plan {
        input: Input,
        ranks: Option<usize>,
        stability: bool,
        order: Option<usize>,
        picture: Option<PathBuf>,
        march: Option<PathBuf>,
    },
}

fn named_path(text: &str) -> Result<(String, PathBuf), &'static str> {
    let pair = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
    pair.map(|(name, path)| (name.into(), path.into())).ok_or("give NAME=PATH, with the name that the scenario uses")
}

/// The ending keeps a slip of the hand from replacing the scenario.
fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_lowercase().ends_with(".svg") { Ok(text.into()) } else { Err("give a name that ends in .svg") }
}

fn command() -> Command {
    let flag = |name, help| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let option = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    let common = [
        Arg::new("scenario")
            .value_name("SCENARIO.toml")
            .required(true)
            .value_parser(value_parser!(PathBuf))
            .help("The scenario file"),
        option("plugin", "NAME=PATH", "Load a plugin, and so run its code; may be repeated")
            .action(ArgAction::Append)
            .value_parser(named_path),
        option("threads", "N", "The most threads to use, in place of the file's; 0 for all")
            .value_parser(value_parser!(usize)),
    ];
    let run = Command::new("run").about("Solve a scenario and write its results").args(&common).args([
        option("out", "DIR", "The folder for the results; by default SCENARIO_results")
            .short('o')
            .value_parser(value_parser!(PathBuf)),
        flag("overwrite", "Delete the earlier results and checkpoint in DIR"),
        flag("resume", "Go on from the checkpoint in DIR").conflicts_with("overwrite"),
    ]);
    let run = run.mut_arg("scenario", |file| {
        file.num_args(1..).help("The scenario file; or several, each with a folder of its own in DIR")
    });
    let plan =
        Command::new("plan").about("Draw a scenario's body, and estimate its memory and time").args(&common).args([
            option("picture", "FILE.svg", "Also draw the body's three cuts in this file").value_parser(svg_path),
            option("march", "FILE.toml", "Also create the file of a march with a study's choice of settings")
                .value_parser(value_parser!(PathBuf)),
            option("ranks", "N", "Estimate for this many ranks of motjvie-mpi")
                .value_parser(value_parser!(u32).range(1..=65536)),
            flag("stability", "Also analyse the stability of the galerkin march"),
            option("order", "N", "Analyse this matrix D_N in place of the last one")
                .requires("stability")
                .value_parser(value_parser!(usize)),
        ]);
    let new = Command::new("new").about("Write a commented scenario file to start from").args([
        Arg::new("scenario")
            .value_name("SCENARIO.toml")
            .value_parser(value_parser!(PathBuf))
            .help("The file to create; by default, standard output"),
        flag("march", "Describe a march, in place of a study"),
    ]);
    Command::new("motjvie")
        .version(env!("CARGO_PKG_VERSION"))
        .about("A time-domain Maxwell solver for high-permittivity bodies")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([new, plan, run])
}

impl Action {
    /// The error is also what help and the version come as.
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        command().try_get_matches_from(arguments).map(|matches| Self::of(&matches))
    }

    fn of(matches: &ArgMatches) -> Self {
        let (name, given) = matches.subcommand().expect("a subcommand is required");
        let path = |name| given.get_one::<PathBuf>(name).cloned();
        if name == "new" {
            return Self::New { path: path("scenario"), is_march: given.get_flag("march") };
        }
        let input = Input {
            scenarios: given.get_many("scenario").expect("the scenario is required").cloned().collect(),
            plugins: given.get_many("plugin").into_iter().flatten().cloned().collect(),
            threads: given.get_one("threads").copied(),
        };
        if name == "plan" {
            return Self::Plan {
                input,
                ranks: given.get_one::<u32>("ranks").map(|count| *count as usize),
                stability: given.get_flag("stability"),
                order: given.get_one("order").copied(),
                picture: path("picture"),
                march: path("march"),
            };
        }
        let start = match (given.get_flag("resume"), given.get_flag("overwrite")) {
            (true, _) => Start::Resume,
            (_, true) => Start::Overwrite,
            _ => Start::Fresh,
        };
        Self::Run { input, out: path("out"), start }
    }
}
