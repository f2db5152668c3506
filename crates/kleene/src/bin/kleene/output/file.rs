//! Gives a regular file new contents, whole or not at all, and keeps all else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::NamedTempFile;

/// The new contents of a file.
pub(super) struct Contents<'a> {
    /// In bytes.
    pub(super) len: u64,
    pub(super) write: &'a dyn Fn(&File) -> io::Result<()>,
}

/// Writes a temporary file beside `path`, and renames it. An `existing` file is overwritten in
/// place if a new one could not keep its owner, its permissions or its other names.
pub(super) fn write(
    contents: &Contents<'_>,
    path: &Path,
    existing: Option<&Metadata>,
) -> io::Result<()> {
    let Some(existing) = existing else { return replace(contents, temporary_beside(path)?, path) };
    if existing.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let stand_in = temporary_beside(path).and_then(|temporary| {
        copy_identity(path, existing, temporary.as_file())?;
        temporary.as_file().set_permissions(existing.permissions())?;
        Ok(temporary)
    });
    match stand_in.map(|temporary| replace(contents, temporary, path)) {
        // A file that is mounted on its own, as in a container, cannot be renamed over.
        Ok(Err(error)) if error.kind() == ErrorKind::ResourceBusy => overwrite(contents, path),
        Ok(result) => result,
        Err(error) if error.kind() == ErrorKind::StorageFull => Err(error),
        Err(_) => overwrite(contents, path),
    }
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut unfinished = unfinished();
    let folder = path.parent().unwrap_or(path);
    let temporary = tempfile::Builder::new().prefix(".kleene").make_in(folder, create)?;
    unfinished.push(temporary.path().to_owned());
    Ok(temporary)
}

fn replace(contents: &Contents<'_>, temporary: NamedTempFile, path: &Path) -> io::Result<()> {
    (contents.write)(temporary.as_file())?;
    // A full disk may show only when the data reaches it.
    temporary.as_file().sync_data()?;
    temporary.persist(path).map(drop).map_err(|error| error.error)
}

/// Writes into the file itself. It first grows to its new length, so that a full disk shows while
/// the old contents are whole, and an interrupt waits until the end.
fn overwrite(contents: &Contents<'_>, path: &Path) -> io::Result<()> {
    let _interrupts_wait = unfinished();
    let mut file = File::options().write(true).open(path)?;
    let old_len = file.seek(SeekFrom::End(0))?;
    let mut padding = io::repeat(b'\n').take(contents.len.saturating_sub(old_len));
    if let Err(error) = io::copy(&mut padding, &mut file).and_then(|_| file.sync_data()) {
        file.set_len(old_len)?;
        return Err(error);
    }
    file.rewind()?;
    (contents.write)(&file)?;
    file.set_len(contents.len)?;
    file.sync_data()
}

/// Gives `new` the owner, the group and the access lists of the file at `path`. It fails if that is
/// not allowed, or if the file has other names, which would keep the old contents.
#[cfg(unix)]
fn copy_identity(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if old.nlink() > 1 {
        return Err(ErrorKind::TooManyLinks.into());
    }
    let made = new.metadata()?;
    if (made.uid(), made.gid()) != (old.uid(), old.gid()) {
        fchown(new, Some(old.uid()), Some(old.gid()))?;
    }
    copy_attributes(path, new)
}

#[cfg(not(unix))]
fn copy_identity(path: &Path, _: &Metadata, new: &File) -> io::Result<()> {
    copy_attributes(path, new)
}

/// Copies the extended attributes, in which Linux keeps access lists and security labels.
#[cfg(target_os = "linux")]
fn copy_attributes(path: &Path, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr, listxattr};
    /// The kernel's bound on the list of names, and on a value.
    const LONGEST: usize = 1 << 16;
    // A list that the folder hands down is not the old file's. Mostly there is none to remove.
    _ = fremovexattr(new, "system.posix_acl_access");
    let (mut names, mut value) = (vec![0u8; LONGEST], vec![0u8; LONGEST]);
    let len = listxattr(path, &mut names[..]).unwrap_or(0);
    for name in names[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let len = getxattr(path, name, &mut value[..])?;
        fsetxattr(new, name, &value[..len], XattrFlags::empty())?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn copy_attributes(_: &Path, _: &File) -> io::Result<()> {
    Ok(())
}

/// The temporary files that an interrupt must remove.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    const INTERRUPTED: i32 = 130;
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // This fails if a signal is being ignored, as under `nohup`, which must stay so. Being ended
        // then leaves a stray temporary file, and still harms nothing.
        let _ = ctrlc::try_set_handler(|| {
            let paths = unfinished();
            paths.iter().for_each(|path| drop(fs::remove_file(path)));
            std::process::exit(INTERRUPTED);
        });
    });
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}
