//! The arrangement of `--help`: commands by job, and the common options first. The rarer options
//! are only named there, and `semigraph help COMMAND` explains them.

use std::fmt::Write;

use clap::builder::StyledStr;
use clap::{Arg, ArgAction, Command, CommandFactory};

use crate::Cli;
use crate::commands::JOBS;

/// The heading that puts an option first.
pub(crate) const COMMON: &str = "Common options";

/// The headings whose options are only named.
const RARE: [&str; 8] = [
    "Input",
    "Pairs",
    "Lengths",
    "Other paths",
    "Method",
    "Long runs",
    "With --mpi",
    "Any command",
];

const WIDTH: usize = 80;

/// The parser of the whole command line.
pub(crate) fn command() -> Command {
    let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort).global(true);
    let help = help.help("Print help").help_heading(COMMON).display_order(usize::MAX);
    let top = Cli::command().disable_help_flag(true).arg(help);
    let global: Vec<Arg> = top.get_arguments().filter(|arg| arg.is_global_set()).cloned().collect();
    let template = overview(&top);
    arrange(top.help_template(template), "semigraph help", &[], &global)
}

/// For a command that reads only lines. The options for those are then the common ones, and the
/// options for a table of edges are rare.
pub(crate) fn for_lines(arg: Arg) -> Arg {
    match arg.get_long() {
        Some("split" | "snap" | "crs") => arg.help_heading(COMMON),
        _ if arg.get_help_heading() == Some(COMMON) => arg.help_heading("Input"),
        _ => arg,
    }
}

fn arrange(command: Command, explainer: &str, inherited: &[Arg], global: &[Arg]) -> Command {
    let examples = command.get_after_help().cloned().unwrap_or_default();
    let mut ending = rare_options(&command, explainer, inherited);
    let _ = write!(ending, "\n{}", examples.ansi());
    (command.after_help(ending).after_long_help(examples).mut_args(place)).mut_subcommands(
        |inner| {
            let explainer = format!("{explainer} {}", inner.get_name());
            arrange(inner, &explainer, global, global)
        },
    )
}

/// Clap lists first what has no heading.
fn place(arg: Arg) -> Arg {
    match arg.get_help_heading() {
        _ if arg.is_positional() => arg.help_heading(None),
        Some(COMMON) => arg.help_heading(None),
        Some(heading) if RARE.contains(&heading) => arg.hide_short_help(true),
        Some(_) => arg,
        None if arg.is_required_set() => arg,
        None => arg.help_heading("For this command"),
    }
}

fn rare_options(command: &Command, explainer: &str, inherited: &[Arg]) -> StyledStr {
    let (bold, mut text) = (command.get_styles().get_header(), StyledStr::new());
    let _ = writeln!(text, "{bold}More options, which `{explainer}` explains:{bold:#}");
    for heading in RARE {
        let flags = (command.get_arguments().chain(inherited))
            .filter(|arg| arg.get_help_heading() == Some(heading))
            .filter_map(Arg::get_long);
        let (mut label, mut line) = (heading, String::new());
        for flag in flags {
            if line.len() + " --".len() + flag.len() > WIDTH {
                let _ = writeln!(text, "{}", std::mem::take(&mut line));
            }
            if line.is_empty() {
                line = format!("  {:<12}", std::mem::take(&mut label));
            }
            let _ = write!(line, " --{flag}");
        }
        if !line.is_empty() {
            let _ = writeln!(text, "{line}");
        }
    }
    text
}

/// A template for the top, since clap can list commands under one heading only.
fn overview(top: &Command) -> StyledStr {
    let (bold, literal) = (top.get_styles().get_header(), top.get_styles().get_literal());
    let mut text = StyledStr::from("{about}\n\n{usage-heading} {usage}\n");
    for command in top.get_subcommands() {
        let (name, about) = (command.get_name(), command.get_about().cloned().unwrap_or_default());
        if let Some((job, _)) = JOBS.iter().find(|(_, first)| first.eq_ignore_ascii_case(name)) {
            let _ = writeln!(text, "\n{bold}{job}:{bold:#}");
        }
        let _ = writeln!(text, "  {literal}{name:<16}{literal:#}  {about}");
    }
    let _ = write!(text, "\n{bold}Options:{bold:#}\n{{options}}{{after-help}}");
    text
}
