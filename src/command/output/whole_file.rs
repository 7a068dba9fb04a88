//! A file that appears whole or not at all.
//!
//! While the command runs, the text gathers in a file that has no name, so that nothing is left
//! behind however the process ends. It has a name only for the moment before it takes the file's
//! place, and signals wait for that.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use crate::command::signals;

pub struct WholeFile {
    path: PathBuf,
    unnamed: File,
}

impl WholeFile {
    pub fn begin(path: PathBuf) -> io::Result<Self> {
        // A rename would go past a file's protection against writing.
        if path.exists() {
            File::options().append(true).open(&path)?;
        }
        let (name, unnamed) = create_beside(&path, true)?;
        fs::remove_file(name)?;
        Ok(Self { path, unnamed })
    }

    pub fn writer(&self) -> io::Result<File> {
        self.unnamed.try_clone()
    }

    pub fn finish(mut self) -> io::Result<()> {
        signals::ignore();
        let earlier = fs::metadata(&self.path).ok();
        let (name, mut draft) = create_beside(&self.path, earlier.is_some())?;
        let mut replace = || {
            self.unnamed.rewind()?;
            io::copy(&mut self.unnamed, &mut draft)?;
            earlier.iter().try_for_each(|earlier| keep_access(&draft, earlier))?;
            draft.sync_all()?;
            fs::rename(&name, &self.path)
        };
        replace().inspect_err(|_| _ = fs::remove_file(&name))
    }
}

/// A new file in the folder of `path`. Machines that share a disk may share a process number.
fn create_beside(path: &Path, is_private: bool) -> io::Result<(PathBuf, File)> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let mut attempt = 0;
    loop {
        let name = path.with_file_name(format!(".secdom-{}-{attempt}.tmp", std::process::id()));
        match options.open(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            opened => return Ok((name, opened?)),
        }
    }
}

/// Gives `draft` the earlier file's permissions and, as far as this user may, its owner and group.
fn keep_access(draft: &File, earlier: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        let _ = fchown(draft, Some(earlier.uid()), None);
        if draft.metadata()?.gid() != earlier.gid()
            && fchown(draft, None, Some(earlier.gid())).is_err()
        {
            // What one group was allowed must not pass to another.
            return draft.set_permissions(PermissionsExt::from_mode(earlier.mode() & 0o707));
        }
    }
    draft.set_permissions(earlier.permissions())
}
