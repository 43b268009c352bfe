//! Gives a file new contents, and keeps all else about it.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Leaves the old contents whole if the new ones cannot be written.
///
/// A new file takes the old one's place in one step, unless that would change its owner or part it from its other names.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut file = File::options().read(true).write(true).open(&path)?;
    let Some(mut twin) = twin(&path, &metadata) else { return overwrite(&mut file, bytes) };
    twin.write_all(bytes)?;
    twin.as_file().set_permissions(metadata.permissions())?;
    twin.persist(&path).map(drop).map_err(|error| error.error)
}

/// An empty file that can stand in for this one.
#[cfg(unix)]
fn twin(path: &Path, metadata: &Metadata) -> Option<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let twin = NamedTempFile::new_in(path.parent().filter(|_| metadata.nlink() == 1)?).ok()?;
    fchown(twin.as_file(), Some(metadata.uid()), Some(metadata.gid())).ok()?;
    Some(twin)
}

/// Only Unix tells a file's owner and the number of its names.
#[cfg(not(unix))]
fn twin(_: &Path, _: &Metadata) -> Option<NamedTempFile> {
    None
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    // The file is cut only afterwards, so the old contents still have their room on a full disk.
    let mut fill = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    };
    fill(bytes).inspect_err(|_| _ = fill(&old))
}
