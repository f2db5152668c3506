//! The release archive.

use std::env::consts::{ARCH, OS};
use std::fs::{self, File};
use std::process::Command;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{build_kleene, target, workspace};

/// What the binary generates: the arguments, and the place in the archive.
const GENERATED: [(&[&str], &str); 5] = [
    (&["man"], "share/man/man1/kleene.1"),
    (&["completions", "bash"], "share/bash-completion/completions/kleene"),
    (&["completions", "zsh"], "share/zsh/site-functions/_kleene"),
    (&["completions", "fish"], "share/fish/vendor_completions.d/kleene.fish"),
    (&["completions", "powershell"], "share/powershell/kleene.ps1"),
];

pub(crate) fn run() -> Result<()> {
    let binary = build_kleene()?;
    let name = format!("kleene-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let folder = target()?.join("dist");
    fs::create_dir_all(&folder)?;
    let temporary = tempfile::Builder::new().make_in(&folder, |path| File::create_new(path))?;
    let mut archive = tar::Builder::new(GzEncoder::new(temporary.as_file(), Compression::best()));
    // No owner and no time, so that the same build gives the same archive.
    let mut add = |path: &str, mode: u32, bytes: &[u8]| {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        header.set_mode(mode);
        header.set_mtime(tar::DETERMINISTIC_TIMESTAMP);
        archive.append_data(&mut header, format!("{name}/{path}"), bytes)
    };
    add(&format!("bin/kleene{}", std::env::consts::EXE_SUFFIX), 0o755, &fs::read(&binary)?)?;
    for (arguments, path) in GENERATED {
        let output = Command::new(&binary).args(arguments).output()?;
        ensure!(output.status.success(), "`kleene {}` failed", arguments.join(" "));
        add(path, 0o644, &output.stdout)?;
    }
    for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        add(&format!("share/doc/kleene/{file}"), 0o644, &fs::read(workspace().join(file))?)?;
    }
    archive.into_inner()?.finish()?;
    let path = folder.join(format!("{name}.tar.gz"));
    temporary.persist(&path)?;
    println!("{}", path.display());
    Ok(())
}
