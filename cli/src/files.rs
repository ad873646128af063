//! Writes results whole or not at all, and opens the input that an argument names.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use cmdwire_codegen::__private::syntax::decode_text;

use crate::error::Error;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;
/// The largest input in UTF-16, which is converted as a whole.
const MOST_CONVERTED: usize = 16 << 20;

/// Writes `text` to the file `output`, or else to standard output.
pub fn deliver(output: Option<&Path>, text: &str) -> Result<(), Error> {
    match output.filter(|path| *path != Path::new("-")) {
        Some(path) => replace(path, text).map_err(|error| unwritable(path, &error)),
        None => Ok(io::stdout().lock().write_all(text.as_bytes())?),
    }
}

pub fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::Failed(format!("cannot write {}: {error}", path.display()))
}

/// Puts `text` in place of what the file holds. If that fails, the old file is left whole.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A link stays a link: it is its target that is replaced or made.
    let path = match follow_links(path)? {
        Place::File(path) if old.as_ref().is_none_or(fs::Metadata::is_file) => path,
        // A device, a pipe or an open file is written to, not replaced.
        _ => return create(path)?.write_all(text.as_bytes()),
    };
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// Opens a file that is written bit by bit. One that the shell has opened, such as `/dev/stdout`, is not emptied.
pub fn create(path: &Path) -> io::Result<Box<dyn Write>> {
    Ok(match follow_links(path)? {
        Place::Descriptor(1) => Box::new(io::stdout()),
        Place::Descriptor(2) => Box::new(io::stderr()),
        Place::Descriptor(_) => Box::new(File::options().append(true).open(path)?),
        Place::File(_) => Box::new(File::create(path)?),
    })
}

/// Whether [`create`] would lose what a file holds.
pub fn would_lose_data(path: &Path) -> bool {
    matches!(follow_links(path), Ok(Place::File(_)))
        && fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0)
}

/// Where a path leads.
enum Place {
    /// A file that this process has open under this number.
    Descriptor(u32),
    /// An absolute path that is no link. There may be nothing there yet.
    File(PathBuf),
}

fn follow_links(path: &Path) -> io::Result<Place> {
    let own_descriptors: Vec<PathBuf> =
        ["/dev/fd", "/proc/self/fd"].into_iter().filter_map(|folder| fs::canonicalize(folder).ok()).collect();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(&path);
        let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
        if let Some(number) =
            number.filter(|_| folder.canonicalize().is_ok_and(|folder| own_descriptors.contains(&folder)))
        {
            return Ok(Place::Descriptor(number));
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Place::File(path)) };
        path = folder.join(target);
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Text from a file or from standard input, as UTF-8.
pub struct TextInput {
    /// The name of the input, for error messages.
    pub name: String,
    pub text: Box<dyn BufRead>,
}

impl TextInput {
    /// With no path or with `-`, it is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let text = open_text(path).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { name, text })
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::Failed(format!("cannot read {name}: {error}"))
}

/// Windows PowerShell saves redirected output as UTF-16.
fn open_text(path: Option<&Path>) -> io::Result<Box<dyn BufRead>> {
    let mut input: Box<dyn BufRead> = match path {
        Some(path) => Box::new(BufReader::new(File::open(path)?)),
        None => Box::new(io::stdin().lock()),
    };
    if !matches!(input.fill_buf()?, [0xFE | 0xFF | 0, ..] | [_, 0, ..]) {
        return Ok(input);
    }
    let mut bytes = Vec::new();
    if input.take(MOST_CONVERTED as u64).read_to_end(&mut bytes)? == MOST_CONVERTED {
        return Err(io::Error::other("it is not UTF-8, and too large to convert"));
    }
    Ok(Box::new(io::Cursor::new(decode_text(&bytes).map_err(io::Error::other)?)))
}
