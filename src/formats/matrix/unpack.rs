//! Unpacking compressed input, within one limit for the whole file.

use std::io::{self, Cursor, Read};

use flate2::bufread::{MultiGzDecoder, ZlibDecoder};
use zip::ZipArchive;

use crate::{Error, Result};

pub const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
pub const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

const LIMIT_MIB: u64 = 512;

pub type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The bytes that a file may still unpack to.
///
/// A header may understate a size, so each stream is first unpacked only to be counted.
pub struct Allowance(u64);

impl Allowance {
    pub fn new() -> Self {
        Self(LIMIT_MIB << 20)
    }

    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        let refusal = || Error::new(format!("it unpacks to more than the limit of {LIMIT_MIB} MiB"));
        self.0 = self.0.checked_sub(bytes).ok_or_else(refusal)?;
        Ok(())
    }

    pub fn gzip(&mut self, bytes: &[u8]) -> Result<Vec<u8>> {
        let size = self.count(MultiGzDecoder::new(bytes))?;
        collect(MultiGzDecoder::new(bytes), size)
    }

    pub fn zlib(&mut self, bytes: &[u8]) -> Result<Vec<u8>> {
        let size = self.count(ZlibDecoder::new(bytes))?;
        collect(ZlibDecoder::new(bytes), size)
    }

    /// Opens an archive whose members all fit, and gives their names.
    pub fn zip<'a>(&mut self, bytes: &'a [u8]) -> Result<(Zip<'a>, Vec<String>)> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| {
            Error::new(format!("{}; if it is a workbook, save the sheet as CSV", damaged(cause).message))
        })?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let member = archive.by_index(index).map_err(damaged)?;
            let claimed = member.size();
            names.push(String::from_utf8_lossy(member.name_raw()).into_owned());
            self.spend(claimed)?;
            if io::copy(&mut member.take(claimed + 1), &mut io::sink()).map_err(damaged)? != claimed {
                return Err(damaged("a member is not of its stated size"));
            }
        }
        Ok((archive, names))
    }

    fn count(&mut self, stream: impl Read) -> Result<u64> {
        let size = io::copy(&mut stream.take(self.0 + 1), &mut io::sink()).map_err(damaged)?;
        self.spend(size).map(|()| size)
    }
}

/// A member of an archive that [`Allowance::zip`] has opened.
pub fn member(archive: &mut Zip, index: usize) -> Result<Vec<u8>> {
    let member = archive.by_index(index).map_err(damaged)?;
    let size = member.size();
    collect(member, size)
}

fn collect(mut stream: impl Read, size: u64) -> Result<Vec<u8>> {
    let mut bytes = vec![0; size as usize];
    stream.read_exact(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("it cannot be unpacked, and may be cut off or damaged ({cause})"))
}
