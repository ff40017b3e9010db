//! The container of a checkpoint: a magic word, a version, named arrays of little-endian `f64`, and a CRC-32.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use crc32fast::Hasher;

use super::{io_error, open};
use crate::error::{Result, error, require};

const MAGIC: &[u8; 8] = b"MOTJVIE\x1a";
const VERSION: u32 = 2;

fn padded(name: &str) -> [u8; 8] {
    std::array::from_fn(|i| name.as_bytes().get(i).copied().unwrap_or(b' '))
}

pub(crate) struct Writer<W> {
    out: W,
    checksum: Hasher,
}

impl<W: Write> Writer<W> {
    pub(crate) fn new(out: W) -> io::Result<Self> {
        let mut writer = Self { out, checksum: Hasher::new() };
        writer.bytes(MAGIC)?;
        writer.bytes(&VERSION.to_le_bytes())?;
        Ok(writer)
    }

    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    /// Starts a section, whose `count` values must follow.
    pub(crate) fn begin(&mut self, name: &str, count: usize) -> io::Result<()> {
        self.bytes(&padded(name))?;
        self.bytes(&(count as u64).to_le_bytes())
    }

    pub(crate) fn values(&mut self, values: &[f64]) -> io::Result<()> {
        values.chunks(256).try_for_each(|values| {
            let mut bytes = [[0; 8]; 256];
            bytes.iter_mut().zip(values).for_each(|(bytes, value)| *bytes = value.to_le_bytes());
            self.bytes(bytes[..values.len()].as_flattened())
        })
    }

    pub(crate) fn section(&mut self, name: &str, values: &[f64]) -> io::Result<()> {
        self.begin(name, values.len())?;
        self.values(values)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.checksum.finalize().to_le_bytes())
    }
}

/// A file that has been read through once and found whole.
pub(crate) struct Reader<'a> {
    pub version: u32,
    pub checksum: u32,
    path: &'a Path,
    file: BufReader<File>,
    /// Each section's name, the position of its values, and their count.
    sections: Vec<([u8; 8], u64, usize)>,
}

impl<'a> Reader<'a> {
    /// Unless it `verifies`, it only finds the sections, and trusts that another reader of this checksum has.
    pub(crate) fn open(path: &'a Path, verifies: bool) -> Result<Self> {
        let (file, size) = open(path)?;
        let (mut file, mut checksum, name) = (BufReader::with_capacity(1 << 16, file), Hasher::new(), path.display());
        let mut read = |file: &mut BufReader<File>, bytes: &mut [u8], counts: bool| {
            file.read_exact(bytes).map_err(|cause| io_error("read", path, cause))?;
            checksum.update(if counts { bytes } else { &[] });
            Ok::<_, crate::Error>(())
        };
        let mut head = [0; 12];
        read(&mut file, &mut head[..size.min(12) as usize], true)?;
        require!(head.starts_with(MAGIC), Format: "{name} is not a checkpoint");
        let truncated = || {
            error!(
                Format,
                "the checkpoint {name} is truncated or corrupt: its sections do not add up to its {size} bytes"
            )
        };
        let end = size.checked_sub(16).ok_or_else(truncated)? + 12;
        let version = u32::from_le_bytes([head[8], head[9], head[10], head[11]]);
        require!(
            (1..=VERSION).contains(&version),
            Format: "the checkpoint {name} has format {version}, but this release reads formats 1 to {VERSION}; it \
                is corrupt, or needs a newer release"
        );

        let (mut sections, mut position, mut is_finite) = (Vec::new(), 12, true);
        let mut block = vec![[0; 8]; 8192];
        while position < end {
            let room = (end - position).checked_sub(16).filter(|_| sections.len() < 1 << 22).ok_or_else(truncated)? / 8;
            read(&mut file, block[..2].as_flattened_mut(), true)?;
            let count = Some(u64::from_le_bytes(block[1])).filter(|count| *count <= room).ok_or_else(truncated)?;
            sections.push((block[0], position + 16, count as usize));
            let skipped = if verifies { 0 } else { count };
            file.seek_relative(8 * skipped as i64).map_err(|cause| io_error("read", path, cause))?;
            for done in (skipped..count).step_by(block.len()) {
                let block = &mut block[..8192.min(count - done) as usize];
                read(&mut file, block.as_flattened_mut(), true)?;
                is_finite &= block.iter().all(|bytes| f64::from_le_bytes(*bytes).is_finite());
            }
            position += 16 + 8 * count;
        }
        let mut stored = [0; 4];
        read(&mut file, &mut stored, false)?;
        require!(
            !verifies || u32::from_le_bytes(stored) == checksum.finalize(),
            Format: "the checkpoint {name} is corrupt: its checksum does not match"
        );
        require!(is_finite, Format: "the checkpoint {name} is corrupt: it holds a value that is not finite");
        Ok(Self { version, checksum: u32::from_le_bytes(stored), path, file, sections })
    }

    /// The counts of all sections of a name, in order.
    pub(crate) fn counts(&self, name: &str) -> Vec<usize> {
        self.sections.iter().filter(|section| section.0 == padded(name)).map(|section| section.2).collect()
    }

    /// Moves to the values of the `nth` section of a name.
    pub(crate) fn seek(&mut self, name: &str, nth: usize) -> Result<()> {
        let section = self.sections.iter().filter(|section| section.0 == padded(name)).nth(nth);
        let position = section
            .ok_or_else(|| error!(Format, "the checkpoint {} lacks its section '{name}'", self.path.display()))?
            .1;
        self.file.seek(SeekFrom::Start(position)).map(drop).map_err(|cause| io_error("read", self.path, cause))
    }

    /// Passes over some values.
    pub(crate) fn skip(&mut self, count: usize) -> Result<()> {
        self.file.seek_relative(8 * count as i64).map_err(|cause| io_error("read", self.path, cause))
    }

    pub(crate) fn values(&mut self, out: &mut [f64]) -> Result<()> {
        self.file.read_exact(bytemuck::cast_slice_mut(out)).map_err(|cause| io_error("read", self.path, cause))?;
        out.iter_mut().for_each(|value| *value = f64::from_bits(u64::from_le(value.to_bits())));
        Ok(())
    }

    /// All values of the `nth` section of a name. One that the file lacks counts as empty.
    pub(crate) fn section(&mut self, name: &str, nth: usize) -> Result<Vec<f64>> {
        let Some(count) = self.counts(name).get(nth).copied() else { return Ok(Vec::new()) };
        self.seek(name, nth)?;
        let mut values = crate::machine::zeroed(count)?;
        self.values(&mut values)?;
        Ok(values)
    }
}
