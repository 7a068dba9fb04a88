//! `--output` loses nothing that was there, and a report nothing that was asked for.
//!
//! A fault here replaces the path it is given, so every such path lies in a scratch folder.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

use serde_json::Value;

use super::scratch::Scratch;
use crate::run;

/// The command lacks only its path, and writes this.
const WRITE: &str = "secdom generate path:2 --format edges --output";
const WRITTEN: &str = "1 2\n";

#[test]
fn a_descriptor_is_written_where_it_stands() {
    for (number, mode) in [1, 2, 7].into_iter().flat_map(|number| [(number, ">"), (number, ">>")]) {
        let scratch = Scratch::new("descriptor");
        let script = format!(
            "ln -s /dev/fd descriptors; ln -s descriptors/{number} link; ln -s link far
            echo old >log
            {{ echo before >&{number}; {WRITE} link; {WRITE} far; {WRITE} descriptors/{number}
               echo after >&{number}; }} {number}{mode}log"
        );
        scratch.run(&script).assert(0, "");
        let old = if mode == ">>" { "old\n" } else { "" };
        assert_eq!(scratch.read("log"), format!("{old}before\n{}after\n", WRITTEN.repeat(3)));
        assert!(scratch.0.join("link").is_symlink() && scratch.0.join("far").is_symlink());
        assert_eq!(scratch.names(), ["descriptors", "far", "link", "log"]);
    }
}

#[test]
fn a_descriptor_may_be_a_pipe_but_must_be_open_for_writing() {
    let scratch = Scratch::new("descriptor-kinds");
    scratch.run("ln -s /dev/fd/7 link; echo old >input").assert(0, "");
    assert_eq!(scratch.run(&format!("{WRITE} link 7>&1")).out, WRITTEN);
    scratch.run(&format!("{WRITE} link 7<input")).assert(2, "cannot write");
    scratch.run(&format!("{WRITE} link 7>&-")).assert(2, "cannot write");
    assert!(scratch.0.join("link").is_symlink());
    assert_eq!(scratch.read("input"), "old\n");
}

#[test]
fn a_log_is_kept_when_it_is_named_another_way() {
    let scratch = Scratch::new("log");
    scratch.run(&format!("echo old >log; {WRITE} log >>log; {WRITE} log 2>>log")).assert(0, "");
    assert_eq!(scratch.read("log"), format!("old\n{WRITTEN}{WRITTEN}"));
    if cfg!(target_os = "linux") {
        let of_the_shell = format!("exec 7>>log; ln -s /proc/$$/fd/7 link; {WRITE} link; true");
        scratch.run(&of_the_shell).assert(0, "");
        assert_eq!(scratch.read("log"), format!("old\n{}", WRITTEN.repeat(3)));
    }
}

#[test]
fn a_link_stays_and_its_target_is_written() {
    let scratch = Scratch::new("links");
    let links = "mkdir in; ln -s ../target in/near; ln -s in/near far; ln -s circle circle
        ln -s absent/target nowhere";
    scratch.run(&format!("{links}; {WRITE} far")).assert(0, "");
    assert_eq!(scratch.read("target"), WRITTEN);
    scratch.run(&format!("echo old and longer >target; {WRITE} far")).assert(0, "");
    assert_eq!(scratch.read("target"), WRITTEN);
    for unwritable in ["circle", "nowhere", "in"] {
        scratch.run(&format!("{WRITE} {unwritable}")).assert(2, "cannot write");
    }
    assert!(["far", "in/near", "circle", "nowhere"].iter().all(|l| scratch.0.join(l).is_symlink()));
    assert_eq!(scratch.names(), ["circle", "far", "in", "nowhere", "target"]);
}

#[test]
fn a_named_pipe_stays_one() {
    let scratch = Scratch::new("pipe");
    assert_eq!(scratch.run(&format!("mkfifo pipe; cat pipe & {WRITE} pipe; wait")).out, WRITTEN);
    assert!(fs::metadata(scratch.0.join("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_file_keeps_its_permissions_and_owner() {
    let scratch = Scratch::new("permissions");
    let access =
        |name| fs::metadata(scratch.0.join(name)).map(|m| (m.mode() & 0o777, m.uid(), m.gid()));
    for mode in ["600", "664", "750"] {
        // Only root can give a file away.
        scratch
            .run(&format!("echo old >file; chmod {mode} file; chown 1:1 file || true"))
            .assert(0, "");
        let before = access("file").unwrap();
        scratch.run(&format!("umask 022; {WRITE} file")).assert(0, "");
        assert_eq!((access("file").unwrap(), scratch.read("file").as_str()), (before, WRITTEN));
    }
    scratch.run(&format!("umask 027; {WRITE} new")).assert(0, "");
    assert_eq!(access("new").unwrap().0, 0o640);

    let allowed = scratch.run("echo old >locked; chmod 444 locked; test -w locked").status == 0;
    scratch.run(&format!("{WRITE} locked")).assert(if allowed { 0 } else { 2 }, "");
    assert_eq!(scratch.read("locked"), if allowed { WRITTEN } else { "old\n" });
}

#[test]
fn a_failed_run_or_a_full_disk_leaves_the_old_file() {
    let scratch = Scratch::new("failure");
    scratch.run("echo old >file; secdom solve absent.txt --output file").assert(2, "no such file");
    let full = "trap '' XFSZ; ulimit -f 1; secdom generate grid:30";
    scratch.run(&format!("{full} --output file")).assert(2, "cannot write");
    assert_eq!((scratch.read("file").as_str(), scratch.names()), ("old\n", vec!["file".into()]));
    scratch.run(&format!("{full} >file")).assert(2, "cannot write");
}

#[test]
fn the_longest_file_name_can_be_written() {
    let (scratch, name) = (Scratch::new("long-name"), "n".repeat(255));
    scratch.run(&format!("{WRITE} {name}")).assert(0, "");
    assert_eq!(scratch.read(&name), WRITTEN);
}

#[test]
fn the_plan_is_the_last_column_of_a_table() {
    let scratch = Scratch::new("plan-column");
    fs::write(scratch.0.join("g.csv"), "source,target\n\"=a,\"\"b\",hub\nhub,c\n").unwrap();
    fs::write(scratch.0.join("costs"), "vertex,cost\n1,5\n2,1\n3,5\n").unwrap();
    for request in ["g.csv", "path:3 --costs costs", "path:3 --forbid 1,2"] {
        let solve = |flags| scratch.run(&format!("secdom solve {request} --threads 1 {flags}"));
        let rows = |flags| -> Vec<Vec<String>> {
            let text = solve(flags).out;
            let table = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
            table.into_records().map(|row| row.unwrap().iter().map(Into::into).collect()).collect()
        };
        let (plain, mut planned) = (rows("--format csv"), rows("--format csv --plan"));
        assert_eq!(planned[0].pop().unwrap(), "plan");
        let cell = planned[1].pop().unwrap();
        assert_eq!((&planned[0], &planned[1][..8]), (&plain[0], &plain[1][..8]));
        let plan = if cell.is_empty() { Value::Null } else { serde_json::from_str(&cell).unwrap() };
        assert_eq!(plan, solve("--format json --plan").reports()[0]["plan"]);
        assert_eq!(plan.is_null(), request.contains("--forbid"));
    }
}

#[test]
fn a_pace_solution_has_the_plan_in_comments_and_reads_back() {
    let scratch = Scratch::new("plan-comments");
    let solve = "secdom solve path:3 --forbid 2 --plan --format pace --output set";
    scratch.run(&format!("{solve}; secdom verify path:3 --solution set")).assert(0, "valid, 2");
    assert!(scratch.read("set").ends_with("\nc  an attack on 2 is met from 1\n2\n1\n3\n"));
}

#[test]
fn a_flag_whose_result_cannot_be_shown_gets_a_note() {
    let scratch = Scratch::new("unshown");
    scratch.run("secdom solve grid:4 --part 1/1 --plan --format json >part").assert(0, "");
    for (request, note) in [
        ("solve path:2..4 --stats --format csv", "csv cannot show the result of --stats"),
        ("solve path:4 --stats --format pace", "pace cannot show the result of --stats"),
        ("solve path:4 --part 1/2 --format csv", "csv cannot show the result of --part"),
        ("enumerate path:4 --stats --format json", "cannot show the result of --stats"),
        ("enumerate path:4 --count --stats --format csv", "cannot show the result of --stats"),
        ("merge part", "a merged report has no plan"),
        ("merge part --stats", "no techniques for --stats"),
        ("draw path:4 --guards 1 --plan", "--plan draws no arrows"),
        ("draw path:2 --guards 1 --forbid 1", "the forbidden vertex 1 has a guard"),
    ] {
        let errors = scratch.run(&format!("secdom {request}")).errors;
        assert_eq!(errors.matches(note).count(), 1, "{request}: {errors}");
    }
    for format in ["text", "json"] {
        assert_eq!(run(&format!("solve path:4 --stats --plan --format {format}")).errors, "");
    }
}

#[test]
fn a_long_report_ends_with_its_conclusion() {
    let last_line = |request| run(request).out.lines().last().unwrap().to_owned();
    assert!(last_line("solve path:7 --plan").starts_with("effort: "));
    assert!(last_line("solve path:70").starts_with("effort: "));
    assert_eq!(last_line("solve path:700"), "result: 300 guards, proved optimal");
    assert_eq!(last_line("solve path:70 --plan --stats"), "result: 30 guards, proved optimal");
    assert!(last_line("solve grid:40 --node-limit 1").contains("(node-limit); at least "));
    assert_eq!(last_line("verify complete:20 --guards 1 --plan"), "result: valid, 1 guard");
    assert!(last_line("verify complete:3 --guards 1 --plan").contains("an attack on 3"));
}
